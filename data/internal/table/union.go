package table

// Union is a union-find structure: it has some indices in disjoint sets, which can be joined.
type Union[I ~int32] []I

// NewUnion returns a Union of n indices, each in a set of its own.
func NewUnion[I ~int32](n int) Union[I] {
	u := make(Union[I], n)
	for i := range u {
		u[i] = I(i)
	}
	return u
}

// Root returns the least index of the set that i is in.
func (u Union[I]) Root(i I) I {
	for u[i] != i {
		u[i] = u[u[i]]
		i = u[i]
	}
	return i
}

// Join merges the sets that a and b are in.
func (u Union[I]) Join(a, b I) {
	a, b = u.Root(a), u.Root(b)
	u[max(a, b)] = min(a, b)
}

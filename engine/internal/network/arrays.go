package network

// Fill returns n copies of a value, in the room of an old slice if that is large enough.
func Fill[V any](values []V, n int, v V) []V {
	if cap(values) < n {
		values = Large[V](n)
	}
	if values = values[:n]; n > 0 {
		values[0] = v
	}
	for done := 1; done < n; done *= 2 {
		copy(values[done:], values[:done])
	}
	return values
}

// Zeroed returns n zero values, in the room of an old slice if that is large enough.
func Zeroed[V any](values []V, n int) []V {
	if cap(values) < n {
		return Large[V](n)
	}
	clear(values[:n])
	return values[:n]
}

// Copied returns a copy of some values, in the room of an old slice if that is large enough.
func Copied[V any](old, values []V) []V {
	if cap(old) < len(values) {
		old = Large[V](len(values))
	}
	return append(old[:0], values...)
}

// Room returns at least n values, which are those of an old slice if that will do. It is for what may
// need them all and mostly needs few: only the part that is written to takes memory. The room for a
// whole day is not kept.
func Room[V any](values []V, n int) []V {
	const keptLength = 4 << 20
	if len(values) < n || len(values) > max(keptLength, 4*n) {
		return Large[V](2 * n)
	}
	return values
}

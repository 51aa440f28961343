package table

// Grown returns a slice with room for n more items. Unlike append and slices.Grow, Grown at least doubles the capacity,
// which leaves less garbage. It does not write to the new room, so that room costs no memory until it is used.
func Grown[V any](s []V, n int) []V {
	if len(s)+n <= cap(s) {
		return s
	}
	grown := make([]V, len(s), max(len(s)+n, 2*cap(s)))
	copy(grown, s)
	return grown
}

// Reserve makes room for some more lists, with so many items in all.
func (l *Lists[I, V]) Reserve(lists, items int) {
	l.starts, l.items = Grown(l.starts, lists+1), Grown(l.items, items)
}

// AddDoubling is Add for lists that may become large. Their arrays grow as Grown makes them.
func (l *Lists[I, V]) AddDoubling(items []V) I {
	l.Reserve(1, len(items))
	return l.Add(items...)
}

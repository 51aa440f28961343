package lists

import "context"

// A Note is the path of a File with one item, which one perron leaves for another. Losing a note costs no more than
// a request, so a note that cannot be read counts as missing. The empty Note keeps nothing.
type Note[V any] string

func (n Note[V]) file() File[V] { return File[V]{string(n), 1} }

// Read returns the note's item, and whether there is an item.
func (n Note[V]) Read() (item V, ok bool) {
	if n != "" {
		if items, _ := n.file().Read(); len(items) > 0 {
			return items[0], true
		}
	}
	return item, false
}

// Write replaces the note's item, and reports whether it could. No other perron may be writing the note.
func (n Note[V]) Write(item V) bool { return n != "" && n.file().Write([]V{item}) == nil }

// Locked runs an action under the note's lock, and reports whether it could get the lock before ctx ended.
func (n Note[V]) Locked(ctx context.Context, action func()) bool {
	return n != "" && locked(ctx, string(n), func() {}, func() error {
		action()
		return nil
	}) == nil
}

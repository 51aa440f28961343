package cache

import (
	"bufio"
	"io"
	"slices"

	"perron/data/memory"
)

const hugePage = memory.HugePage

// hugeWriter writes a file a huge page at a time. Linux then keeps it in memory in such pages, if the file
// system can, and mapping those takes a tenth as long as mapping small ones.
type hugeWriter struct{ buffer *bufio.Writer }

func newHugeWriter(w io.Writer) hugeWriter { return hugeWriter{bufio.NewWriterSize(w, hugePage)} }

func (w hugeWriter) Write(b []byte) (written int, err error) {
	for part := range slices.Chunk(b, hugePage) { // anything larger would bypass the buffer
		n, err := w.buffer.Write(part)
		written += n
		if err != nil {
			return written, err
		}
	}
	return written, nil
}

func (w hugeWriter) flush() error { return w.buffer.Flush() }

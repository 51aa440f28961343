package cache

import (
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"
	"runtime"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"perron/data/internal/fault"
)

// A file that is checked whole ends in the CRC-32 of each piece of what comes before, so that all cores can
// share the check.
const pieceBytes = hugePage

// mostCheckers is enough goroutines to keep a machine's memory busy.
const mostCheckers = 8

var errDamaged = errors.New("the entry is damaged")

// summer notes the checksums of what is written to it.
type summer struct {
	sums    []uint32
	written int
}

func (s *summer) Write(b []byte) (int, error) {
	for rest := b; len(rest) > 0; {
		filled := s.written % pieceBytes
		if filled == 0 {
			s.sums = append(s.sums, 0)
		}
		n := min(len(rest), pieceBytes-filled)
		last := &s.sums[len(s.sums)-1]
		*last = crc32.Update(*last, crc32.IEEETable, rest[:n])
		s.written += n
		rest = rest[n:]
	}
	return len(b), nil
}

// writeSummed writes some content, and then its checksums.
func writeSummed(w io.Writer, content func(io.Writer) error) error {
	var s summer
	if err := content(io.MultiWriter(w, &s)); err != nil {
		return err
	}
	return binary.Write(w, binary.NativeEndian, s.sums)
}

// checkSummed returns the content of what writeSummed wrote, if all of it is sound.
func checkSummed(b []byte) (content []byte, err error) {
	const pieceAndSum = pieceBytes + crc32.Size
	pieces := (len(b) + pieceAndSum - 1) / pieceAndSum
	size := len(b) - crc32.Size*pieces
	if size <= (pieces-1)*pieceBytes {
		return nil, errDamaged
	}
	c := &check{content: b[:size], sums: b[size:]}
	var others errgroup.Group
	for range min(runtime.GOMAXPROCS(0), pieces, mostCheckers) - 1 {
		others.Go(c.run)
	}
	return c.content, errors.Join(c.run(), others.Wait())
}

// check is that of one file, by any number of goroutines.
type check struct {
	content, sums []byte
	taken         atomic.Int32 // how many of the pieces
}

// run checks pieces until none is left, or one is damaged.
func (c *check) run() error {
	return fault.Guard(func() error {
		for piece := c.take(); piece < len(c.sums)/crc32.Size; piece = c.take() {
			if !c.isSound(piece) {
				return errDamaged
			}
		}
		return nil
	})
}

func (c *check) take() (piece int) { return int(c.taken.Add(1)) - 1 }

func (c *check) isSound(piece int) bool {
	rest := c.content[piece*pieceBytes:]
	sum := binary.NativeEndian.Uint32(c.sums[piece*crc32.Size:])
	return crc32.ChecksumIEEE(rest[:min(len(rest), pieceBytes)]) == sum
}

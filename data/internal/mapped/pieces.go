package mapped

import (
	"hash/crc32"
	"slices"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"perron/data/internal/fault"
	"perron/data/memory"
)

const pieceBytes = 16 << 10

// checksum is the CRC-32 of a piece. It takes a whole word, so that a file has no byte that goes unchecked.
type checksum uint64

// checksums returns the checksum of each piece of an array. The last piece includes the array's padding.
func checksums(array []byte) (sums []checksum) {
	for piece := range slices.Chunk(array, pieceBytes) {
		sums = append(sums, checksum(crc32.Update(crc32.ChecksumIEEE(piece), crc32.IEEETable, padding(len(piece)))))
	}
	return sums
}

// pieces is the bytes of an array in a mapped file, cut into pieces that each have a checksum.
// It is safe for concurrent use.
type pieces struct {
	content []byte // its capacity includes the padding
	sums    []checksum
	checked []atomic.Bool // by piece: it has been found sound
	discard func()        // removes the file
}

// cutArray takes an array of some size off the front of a file's bytes, unless they are too few.
func cutArray(b []byte, size uint64, discard func()) (array *pieces, rest []byte, ok bool) {
	if size > uint64(len(b)) {
		return nil, nil, false
	}
	count := (int(size) + pieceBytes - 1) / pieceBytes
	start := wordBytes * count
	end := start + int(size) + len(padding(int(size)))
	if end > len(b) {
		return nil, nil, false
	}
	return &pieces{b[start:end:end][:size], valuesIn[checksum](b[:start]), make([]atomic.Bool, count), discard}, b[end:], true
}

// areSound reports whether the pieces from one index up to another match their checksums.
func (p *pieces) areSound(from, to int) bool {
	for i := from; i < to; i++ {
		if p.checked[i].Load() {
			continue
		}
		piece := p.content[i*pieceBytes : min((i+1)*pieceBytes, cap(p.content))]
		if checksum(crc32.ChecksumIEEE(piece)) != p.sums[i] {
			return false
		}
		p.checked[i].Store(true)
	}
	return true
}

// use checks the pieces that hold the bytes from one offset up to another. Damage is a fault.
func (p *pieces) use(from, to int) {
	first, last := int(uint(from)/pieceBytes), int(uint(to-1)/pieceBytes)
	if first == last && p.checked[first].Load() {
		return
	}
	if !p.areSound(first, last+1) {
		p.discard()
		fault.Stop("a file in the cache was damaged; start again, and it will be rebuilt")
	}
}

// allAreSound checks every piece of some arrays. The cores share the work, a huge page at a time.
func allAreSound(arrays []*pieces) bool {
	const (
		share        = memory.HugePage / pieceBytes
		mostCheckers = 8 // enough to keep a machine's memory busy
	)
	var checkers errgroup.Group
	checkers.SetLimit(mostCheckers)
	for _, array := range arrays {
		for from := 0; from < len(array.sums); from += share {
			check := func() error {
				if !array.areSound(from, min(from+share, len(array.sums))) {
					return errDamaged
				}
				return nil
			}
			checkers.Go(func() error { return fault.Guard(check) })
		}
	}
	return checkers.Wait() == nil
}

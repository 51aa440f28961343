// Package mapped writes flat arrays to a file, and maps that file into memory to use the arrays as they lie.
//
// Each 16 KiB piece of an array has a checksum, and nothing is read from a piece before it has been checked.
// The type of an array says when that happens. A plain Slice is checked whole when the file is opened. An Array or
// Lists checks a piece at its first use, so that a command which needs a few streets does not wait for a country.
//
// A file is its stamp and then its arrays, the first of which lists the sizes of the others. Each array is the
// checksums of its pieces, and then its bytes as they lie in this machine's memory, padded to whole words.
package mapped

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"os"
	"runtime"
	"slices"
	"sync"

	"perron/data/internal/fault"
	"perron/data/memory"
)

const (
	wordBytes = 8
	// smallFile is the size up to which a file is checked whole when it is opened, in a millisecond or two.
	smallFile = 8 << 20
)

var (
	errStale   = errors.New("the file has another stamp")
	errDamaged = errors.New("the file is damaged")
)

// Stamp says what a file was made from. A file opens only with the stamp that it was written with.
type Stamp [32]byte

// Value is a pointer to a T that can lie in a file.
type Value[T any] interface {
	*T
	Parts() Parts
}

// Write writes the file of some parts.
//
// It writes a huge page at a time. Linux then keeps the file in huge pages, if the file system can, and mapping
// huge pages takes a tenth as long as mapping small pages.
func Write(w io.Writer, stamp Stamp, parts Parts) error {
	var (
		arrays [][]byte
		sizes  []uint64
	)
	for _, s := range parts.sections() {
		array := s.get()
		arrays, sizes = append(arrays, array), append(sizes, uint64(len(array)))
	}
	output := [][]byte{stamp[:]}
	for _, array := range slices.Insert(arrays, 0, Bytes(sizes)) {
		output = append(output, Bytes(checksums(array)), array, padding(len(array)))
	}
	buffer := bufio.NewWriterSize(w, memory.HugePage)
	for _, b := range output {
		for page := range slices.Chunk(b, memory.HugePage) { // anything larger would bypass the buffer
			_, _ = buffer.Write(page) // Flush returns the first error
		}
	}
	return buffer.Flush()
}

func padding(size int) []byte { return make([]byte, -size&(wordBytes-1)) }

// Open maps a file, and returns the value that lies in it. If a piece proves damaged later, the file is removed
// and the use of that piece is a fault: see fault.Guard.
//
// Calling release gives the memory back. The value goes on working, and is unmapped once nothing refers to it.
func Open[T any, V Value[T]](path string, stamp Stamp) (value *T, release func() error, err error) {
	file, err := mapFile(path)
	if err != nil {
		return nil, nil, err
	}
	value = new(T)
	discard := func() { _ = os.Remove(path) } // another perron may have removed it
	if err := fault.Guard(func() error { return read(file, stamp, V(value).Parts(), discard) }); err != nil {
		file.unmap()
		return nil, nil, err
	}
	return value, sync.OnceValue(func() error {
		err := file.dropPages()
		runtime.AddCleanup(value, mapping.unmap, file)
		return err
	}), nil
}

// read points some parts at their arrays in a file, and checks what cannot wait for its first use.
func read(file []byte, stamp Stamp, parts Parts, discard func()) error {
	sections := parts.sections()
	if slices.ContainsFunc(sections, func(s section) bool { return !s.lazy }) {
		memory.PreferHugePages(file) // huge pages pay for an array that is read whole; the hint must precede any read
	}
	rest, isCurrent := bytes.CutPrefix(file, stamp[:])
	if !isCurrent {
		return errStale
	}
	head, rest, ok := cutArray(rest, uint64(wordBytes*len(sections)), discard)
	if !ok || !head.areSound(0, len(head.sums)) {
		return errDamaged
	}
	var arrays, checkedNow []*pieces
	for i, size := range valuesIn[uint64](head.content) {
		var array *pieces
		if array, rest, ok = cutArray(rest, size, discard); !ok {
			return errDamaged
		}
		arrays = append(arrays, array)
		if !sections[i].lazy || len(file) <= smallFile {
			checkedNow = append(checkedNow, array)
		}
	}
	if len(rest) > 0 || !allAreSound(checkedNow) {
		return errDamaged
	}
	for i, s := range sections {
		if !s.set(arrays[i]) {
			return errDamaged
		}
	}
	return nil
}

package paged

import (
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"
	"sync/atomic"
	"unsafe"

	"perron/data/internal/fault"
	"perron/data/internal/table"
)

// A file is a head and a body. The head has the size of each array, the CRC-32 of each page of the body,
// and its own. The body has the arrays as they lie in this machine's memory. Each part is padded to a
// multiple of alignment.
const (
	alignment = 8
	pageBytes = 16 << 10
	sizeBytes = 8
	// smallFile is the size up to which all pages are checked at once, in a millisecond or two.
	smallFile = 8 << 20
)

var errDamaged = errors.New("the file is damaged")

// Part is an Array or a Lists.
type Part interface{ sections() []section }

// section is one array, seen as bytes.
type section interface {
	bytes() []byte
	attach(f *file, offset, size int) bool
}

func (a *Array[I, V]) sections() []section { return []section{a} }
func (l *Lists[I, V]) sections() []section { return []section{&l.starts, &l.items} }

func (a *Array[I, V]) bytes() []byte { return table.Bytes(a.All()) }

func (a *Array[I, V]) attach(f *file, offset, size int) bool {
	var v V
	each := int(unsafe.Sizeof(v))
	if size >= each {
		*a = Array[I, V]{unsafe.Slice((*V)(unsafe.Pointer(&f.body[offset])), size/each), f, offset}
	}
	return size%each == 0
}

func sectionsOf(parts []Part) (all []section) {
	for _, part := range parts {
		all = append(all, part.sections()...)
	}
	return all
}

func padded(size int) int { return (size + alignment - 1) &^ (alignment - 1) }

// Encode writes some parts in the form that Decode reads.
func Encode(w io.Writer, parts ...Part) error {
	var (
		head []byte
		body [][]byte
	)
	for _, s := range sectionsOf(parts) {
		b := s.bytes()
		head = binary.NativeEndian.AppendUint64(head, uint64(len(b)))
		body = append(body, b, make([]byte, padded(len(b))-len(b)))
	}
	head = appendPageSums(head, body)
	head = binary.NativeEndian.AppendUint32(head, crc32.ChecksumIEEE(head))
	for _, b := range append([][]byte{head, make([]byte, padded(len(head))-len(head))}, body...) {
		if _, err := w.Write(b); err != nil {
			return err
		}
	}
	return nil
}

func appendPageSums(head []byte, body [][]byte) []byte {
	var (
		sum    uint32
		filled int
	)
	for _, b := range body {
		for len(b) > 0 {
			n := min(len(b), pageBytes-filled)
			sum, filled, b = crc32.Update(sum, crc32.IEEETable, b[:n]), filled+n, b[n:]
			if filled == pageBytes {
				head, sum, filled = binary.NativeEndian.AppendUint32(head, sum), 0, 0
			}
		}
	}
	if filled > 0 {
		head = binary.NativeEndian.AppendUint32(head, sum)
	}
	return head
}

// file is the body that some arrays lie in.
type file struct {
	body    []byte
	sums    []byte
	sound   []atomic.Bool // by page
	discard func()
}

// Decode sets some parts to what b holds, which they go on using. If a page later proves damaged, discard
// is called, and the use of that page is a fault.
func Decode(b []byte, discard func(), parts ...Part) error {
	sections := sectionsOf(parts)
	if len(b) < sizeBytes*len(sections) || uintptr(unsafe.Pointer(unsafe.SliceData(b)))%alignment != 0 {
		return errDamaged
	}
	sizes, bodySize := make([]int, len(sections)), 0
	for i := range sizes {
		sizes[i] = int(min(binary.NativeEndian.Uint64(b[sizeBytes*i:]), uint64(len(b))))
		bodySize += padded(sizes[i])
	}
	pages := (bodySize + pageBytes - 1) / pageBytes
	sums, end := sizeBytes*len(sections), sizeBytes*len(sections)+crc32.Size*pages
	if padded(end+crc32.Size)+bodySize != len(b) || crc32.ChecksumIEEE(b[:end]) != binary.NativeEndian.Uint32(b[end:]) {
		return errDamaged
	}
	f := &file{b[len(b)-bodySize:], b[sums:end], make([]atomic.Bool, pages), discard}
	if len(b) <= smallFile && !f.checkPages(0, pages-1) {
		return errDamaged
	}
	offset := 0
	for i, s := range sections {
		if !s.attach(f, offset, sizes[i]) {
			return errDamaged
		}
		offset += padded(sizes[i])
	}
	return nil
}

// check sees to it that the body is sound from one byte up to another.
func (f *file) check(from, to int) {
	first, last := int(uint(from)/pageBytes), int(uint(to-1)/pageBytes)
	if first == last && f.sound[first].Load() {
		return
	}
	if !f.checkPages(first, last) {
		f.discard()
		fault.Stop("a file in the cache was damaged; start again, and it will be rebuilt")
	}
}

func (f *file) checkPages(first, last int) bool {
	for page := first; page <= last; page++ {
		if f.sound[page].Load() {
			continue
		}
		content := f.body[page*pageBytes : min(len(f.body), (page+1)*pageBytes)]
		if crc32.ChecksumIEEE(content) != binary.NativeEndian.Uint32(f.sums[crc32.Size*page:]) {
			return false
		}
		f.sound[page].Store(true)
	}
	return true
}

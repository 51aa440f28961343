package table

import (
	"encoding/binary"
	"encoding/json"
	"errors"
	"io"
	"unsafe"
)

// An encoded table is a series of sections. A section is its size in bytes
// and then its bytes, padded to a multiple of alignment. The first holds Feeds as JSON, and each of
// the others an array as it lies in this machine's memory.
const alignment = 8

var errDamaged = errors.New("the compiled timetable is damaged")

// section is one array of a table, seen as bytes.
type section struct {
	get func() []byte
	set func([]byte) bool
}

// Bytes returns the memory of a slice of pointer-free values.
func Bytes[V any](s []V) []byte {
	var v V
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(s))), len(s)*int(unsafe.Sizeof(v)))
}

func array[V any](s *[]V) section {
	return section{
		get: func() []byte { return Bytes(*s) },
		set: func(b []byte) bool {
			var v V
			size := int(unsafe.Sizeof(v))
			if len(b) >= size {
				*s = unsafe.Slice((*V)(unsafe.Pointer(&b[0])), len(b)/size)
			}
			return len(b)%size == 0
		},
	}
}

func (l *Lists[I, V]) sections() []section { return []section{array(&l.starts), array(&l.items)} }

func (t *Table) sections(feeds *[]byte) []section {
	all := []section{
		array(feeds), array(&t.Translations), array(&t.Stops), array(&t.Numbering), array(&t.Stations), array(&t.ByID), array(&t.ByCode),
		array(&t.Transfers), array(&t.Routes), array(&t.Trips), array(&t.Calls), array(&t.Times), array(&t.Listings),
		array(&t.Runs), array(&t.Services), array(&t.Periods), array(&t.Exceptions), array(&t.Places), array(&t.Names),
		array(&t.Links), array(&t.BlockRuns), array(&t.Seats), array(&t.Overrides),
		array(&t.Graph.StopOf), array(&t.Graph.Region), array(&t.Graph.Around),
	}
	for _, lists := range []interface{ sections() []section }{
		&t.Texts, &t.Platforms, &t.PlaceStops, &t.PlaceRoutes, &t.NameWords, &t.Words, &t.Joins,
		&t.Graph.Footpaths, &t.Graph.Changes, &t.Graph.ChangesInto, &t.Graph.Classes, &t.Graph.Ports,
	} {
		all = append(all, lists.sections()...)
	}
	return all
}

func padding(size int) int { return -size & (alignment - 1) }

// Encode writes the table in the form that Decode reads.
func (t *Table) Encode(w io.Writer) error {
	feeds, err := json.Marshal(t.Feeds)
	if err != nil {
		return err
	}
	for _, s := range t.sections(&feeds) {
		b := s.get()
		for _, part := range [][]byte{binary.NativeEndian.AppendUint64(nil, uint64(len(b))), b, make([]byte, padding(len(b)))} {
			if _, err := w.Write(part); err != nil {
				return err
			}
		}
	}
	return nil
}

// Decode returns the table in b, which it goes on using. It checks only the form, and leaves
// the checksums to the cache.
func Decode(b []byte) (*Table, error) {
	if uintptr(unsafe.Pointer(unsafe.SliceData(b)))%alignment != 0 {
		return nil, errDamaged
	}
	t := &Table{}
	var feeds []byte
	for _, s := range t.sections(&feeds) {
		if len(b) < alignment || len(b)%alignment != 0 {
			return nil, errDamaged
		}
		size, rest := binary.NativeEndian.Uint64(b), b[alignment:]
		if size > uint64(len(rest)) || !s.set(rest[:size]) {
			return nil, errDamaged
		}
		b = rest[int(size)+padding(int(size)):]
	}
	if len(b) > 0 || json.Unmarshal(feeds, &t.Feeds) != nil {
		return nil, errDamaged
	}
	t.Graph.Changes.findEnds()
	t.Graph.ChangesInto.findEnds()
	return t, nil
}

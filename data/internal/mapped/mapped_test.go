package mapped

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"perron/data/internal/fault"
	"perron/data/memory"
)

func written(t testing.TB, parts ...Part) []byte {
	t.Helper()
	var file bytes.Buffer
	if err := Write(&file, Stamp{}, parts); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

// sample has a part of each kind.
type sample struct {
	name    string
	plain   []int32
	lists   Lists[int32, byte]
	numbers Array[int32, int32]
}

func (s *sample) Parts() Parts { return Parts{JSON(&s.name), Slice(&s.plain), &s.lists, &s.numbers} }

// sampleFile returns the file of a sample that ends with the numbers up to n.
func sampleFile(t testing.TB, n int32) []byte {
	numbers := make([]int32, n)
	for i := range n {
		numbers[i] = i
	}
	lists := Lists[int32, byte]{Of[int32]([]uint32{0, 0, 4}), Of[int32]([]byte("text"))}
	return written(t, (&sample{"name", []int32{7}, lists, Of[int32](numbers)}).Parts())
}

func TestDamageToALargeArrayIsFoundWhenItsPieceIsUsed(t *testing.T) {
	const n = smallFile / 2
	file, path := sampleFile(t, n), filepath.Join(t.TempDir(), "file")
	file[len(file)-5] ^= 1
	if err := os.WriteFile(path, file, 0o600); err != nil {
		t.Fatal(err)
	}
	s, _, err := Open[sample](path, Stamp{})
	if err != nil {
		t.Fatal(err)
	}
	isKept := func() bool {
		_, err := os.Stat(path)
		return err == nil
	}
	if string(s.lists.Of(1)) != "text" || s.numbers.At(n/2) != n/2 || !isKept() {
		t.Error("the sound pieces cannot be used")
	}
	for _, from := range []int32{n - 1, n / 2} {
		err := fault.Guard(func() error {
			s.numbers.Slice(from, n)
			return nil
		})
		if !errors.Is(err, fault.ErrFault) || isKept() {
			t.Errorf("reading from number %d on gives %v; the file is kept: %t", from, err, isKept())
		}
	}
}

func TestDamageToAPlainSliceIsFoundWhenItsFileIsOpened(t *testing.T) {
	for _, size := range []int{1, pieceBytes - 1, pieceBytes, pieceBytes + 1, smallFile + memory.HugePage + 3} {
		var got []byte
		content := make([]byte, size)
		_, _ = rand.NewChaCha8([32]byte{}).Read(content) // never fails
		file, open := written(t, Slice(&content)), func(b []byte) error { return read(b, Stamp{}, Parts{Slice(&got)}, nil) }
		if err := open(file); err != nil || !bytes.Equal(got, content) {
			t.Errorf("of %d sound bytes, got %d (%v)", size, len(got), err)
		}

		// The offsets are in the head and the first checksums, in the last checksum, and at the edges of the cores' shares.
		start := len(file) - size - len(padding(size))
		offsets := []int{start - 1, start - wordBytes, len(file) - 1}
		for i := range min(start, 64) {
			offsets = append(offsets, i)
		}
		for i := 0; i < size; i += memory.HugePage {
			offsets = append(offsets, start+i, start+min(i+pieceBytes, size)-1, start+min(i+memory.HugePage, size)-1)
		}
		for _, i := range offsets {
			file[i] ^= 1
			if open(file) == nil {
				t.Errorf("with %d bytes of content, damage at offset %d is missed", size, i)
			}
			file[i] ^= 1
			if open(file[:i]) == nil {
				t.Errorf("with %d bytes of content, a cut at offset %d is missed", size, i)
			}
		}
	}
}

// writes records the size of each write.
type writes []int

func (w *writes) Write(b []byte) (int, error) {
	*w = append(*w, len(b))
	return len(b), nil
}

func TestAFileIsWrittenAHugePageAtATime(t *testing.T) {
	const page = memory.HugePage
	var got writes
	parts := Parts{Slice(new(make([]byte, page+5))), Slice(new(make([]byte, 3*page))), Slice(new(make([]byte, 2)))}
	want := writes{page, page, page, page, len(written(t, parts)) - 4*page}
	if err := Write(&got, Stamp{}, parts); err != nil || !slices.Equal(got, want) {
		t.Errorf("got writes of %d (%v), want %d", got, err, want)
	}
}

// FuzzRead checks that a small file is refused at once, unless its content is what was written.
func FuzzRead(f *testing.F) {
	sound := sampleFile(f, 5)
	f.Add(sound)
	for i := range sound {
		damaged := slices.Clone(sound)
		damaged[i] ^= 1
		f.Add(damaged)
		f.Add(sound[:i])
	}
	f.Fuzz(func(t *testing.T, file []byte) {
		var s sample
		if read(slices.Clone(file), Stamp{}, s.Parts(), nil) != nil {
			return
		}
		if !bytes.Equal(file, sound) || s.name != "name" || !slices.Equal(s.plain, []int32{7}) ||
			string(s.lists.Of(1)) != "text" || !slices.Equal(s.numbers.All(), []int32{0, 1, 2, 3, 4}) {
			t.Errorf("accepted %q as %+v", file, s)
		}
	})
}

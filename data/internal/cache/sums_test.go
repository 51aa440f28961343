package cache

import (
	"bytes"
	"io"
	"math/rand/v2"
	"slices"
	"testing"
)

func summed(t testing.TB, content []byte) []byte {
	t.Helper()
	var file bytes.Buffer
	err := writeSummed(&file, func(w io.Writer) error {
		const unevenBytes = pieceBytes*3/2 + 1
		for part := range slices.Chunk(content, unevenBytes) {
			if _, err := w.Write(part); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func TestDamageToAnyPieceOrChecksumIsFound(t *testing.T) {
	for _, size := range []int{1, pieceBytes - 1, pieceBytes, pieceBytes + 1, 3*pieceBytes + 8} {
		content := make([]byte, size)
		_, _ = rand.NewChaCha8([32]byte{}).Read(content) // never fails
		file := summed(t, content)
		if got, err := checkSummed(file); err != nil || !bytes.Equal(got, content) {
			t.Errorf("of %d sound bytes, got %d (%v)", size, len(got), err)
		}

		var places []int
		for start := 0; start < size; start += pieceBytes {
			places = append(places, start, min(start+pieceBytes, size)-1)
		}
		for inSums := size; inSums < len(file); inSums++ {
			places = append(places, inSums)
		}
		for _, i := range places {
			file[i] ^= 1
			if _, err := checkSummed(file); err == nil {
				t.Errorf("of %d bytes, damage to number %d is missed", size, i)
			}
			file[i] ^= 1
			if _, err := checkSummed(file[:i+1]); err == nil && i+1 < len(file) {
				t.Errorf("of %d bytes, the loss of all after number %d is missed", size, i)
			}
		}
	}
}

// writes has the size of each write to it.
type writes []int

func (w *writes) Write(b []byte) (int, error) {
	*w = append(*w, len(b))
	return len(b), nil
}

func TestAFileIsWrittenAHugePageAtATime(t *testing.T) {
	var got writes
	w := newHugeWriter(&got)
	for _, size := range []int{hugePage + 5, 3 * hugePage, 2} {
		if n, err := w.Write(make([]byte, size)); n != size || err != nil {
			t.Errorf("wrote %d of %d (%v)", n, size, err)
		}
	}
	if err := w.flush(); err != nil || !slices.Equal(got, writes{hugePage, hugePage, hugePage, hugePage, 7}) {
		t.Errorf("got %d (%v)", got, err)
	}
}

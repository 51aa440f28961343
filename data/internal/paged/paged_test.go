package paged

import (
	"bytes"
	"errors"
	"slices"
	"testing"

	"perron/data/internal/fault"
	"perron/data/internal/table"
)

// encoded returns a file with two lists, and then an array of the numbers up to n.
func encoded(t testing.TB, n int32) []byte {
	var lists table.Lists[int32, byte]
	lists.Add()
	lists.Add([]byte("text")...)
	numbers := make([]int32, n)
	for i := range n {
		numbers[i] = i
	}
	var b bytes.Buffer
	if err := Encode(&b, new(ListsOf(lists)), new(Of[int32](numbers))); err != nil {
		t.Fatal(err)
	}
	return b.Bytes()
}

func TestDamageToALargeFileIsFoundWhenItsPageIsUsed(t *testing.T) {
	const n = smallFile / 2
	file := encoded(t, n)
	file[len(file)-5] ^= 1
	var (
		lists     Lists[int32, byte]
		numbers   Array[int32, int32]
		discarded bool
	)
	if err := Decode(file, func() { discarded = true }, &lists, &numbers); err != nil {
		t.Fatal(err)
	}
	if string(lists.Of(1)) != "text" || numbers.At(n/2) != n/2 || discarded {
		t.Error("the sound pages do not serve")
	}
	for _, from := range []int32{n - 1, n / 2} {
		err := fault.Guard(func() error {
			numbers.Slice(from, n)
			return nil
		})
		if !errors.Is(err, fault.ErrFault) || !discarded {
			t.Errorf("from %d on, got %v", from, err)
		}
	}
}

// FuzzDecode checks that a small file is refused at once, unless it has what it had.
func FuzzDecode(f *testing.F) {
	sound := encoded(f, 5)
	for i := range sound {
		damaged := slices.Clone(sound)
		damaged[i] ^= 1
		f.Add(damaged)
		f.Add(sound[:i])
	}
	f.Fuzz(func(t *testing.T, file []byte) {
		var (
			lists   Lists[int32, byte]
			numbers Array[int32, int32]
		)
		if Decode(slices.Clone(file), nil, &lists, &numbers) != nil || lists.Len()+numbers.Len() == 0 {
			return
		}
		if string(lists.Of(1)) != "text" || !slices.Equal(numbers.All(), []int32{0, 1, 2, 3, 4}) {
			t.Errorf("got %q and %d", lists.Of(1), numbers.All())
		}
	})
}

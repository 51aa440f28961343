package arrays

import "testing"

func TestANumberingOutgrowsItsTable(t *testing.T) {
	var m Numbering[int32, int32]
	for range 2 {
		m.Reset()
		for key := range int32(5000) {
			if before, number := m.Of(7*key), m.Add(7*key); before != 0 || number != key+1 {
				t.Fatalf("key %d had %d, and got %d", 7*key, before, number)
			}
		}
		for number, key := range m.Keys[1:] {
			if m.Of(key) != int32(number)+1 || m.Add(key) != m.Of(key) {
				t.Fatalf("key %d has lost number %d", key, number+1)
			}
		}
	}
}

package table

import (
	"bytes"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"testing"

	"perron/data/internal/mapped"
)

// numArrays returns the number of arrays in the file of a part.
func numArrays(part mapped.Part) (n int) {
	parts, isGroup := part.(mapped.Parts)
	if !isGroup {
		return 1
	}
	for _, part := range parts {
		n += numArrays(part)
	}
	return n
}

func TestEveryArrayOfATableIsInItsFileAndHoldsNoPointer(t *testing.T) {
	var arrays int
	var visit func(kind reflect.Type, inArray bool)
	visit = func(kind reflect.Type, inArray bool) {
		switch k := kind.Kind(); {
		case kind == reflect.TypeFor[[]Feed]():
			arrays++
		case k == reflect.Struct:
			for field := range kind.Fields() {
				visit(field.Type, inArray)
			}
		case k == reflect.Slice && !inArray:
			arrays++
			visit(kind.Elem(), true)
		case k == reflect.Array:
			visit(kind.Elem(), inArray)
		case !inArray || k > reflect.Float64 || k == reflect.Int || k == reflect.Uint:
			t.Errorf("%v cannot be mapped from a file", kind)
		}
	}
	visit(reflect.TypeFor[Table](), false)
	if inFile := numArrays(new(Table).Parts()); inFile != arrays {
		t.Errorf("%d of %d arrays are in the file", inFile, arrays)
	}
}

// reopened writes some parts to a file, and opens that file as a table.
func reopened(t *testing.T, parts mapped.Parts) (*Table, error) {
	var file bytes.Buffer
	path := filepath.Join(t.TempDir(), "table")
	if err := mapped.Write(&file, mapped.Stamp{}, parts); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, file.Bytes(), 0o600); err != nil {
		t.Fatal(err)
	}
	opened, release, err := mapped.Open[Table](path, mapped.Stamp{})
	if err == nil {
		t.Cleanup(func() { _ = release() })
	}
	return opened, err
}

// FuzzDecode takes any bytes for a table's arrays, in a file with the right checksums. Either the file is refused,
// or the table can be written and read again.
func FuzzDecode(f *testing.F) {
	f.Add([]byte("[{\"Name\":\"net\"}]|\x00\x00\x00\x00\x04\x00\x00\x00|text"))
	f.Add([]byte("[]|odd"))
	f.Add([]byte("no JSON"))
	f.Fuzz(func(t *testing.T, content []byte) {
		arrays := make([][]byte, numArrays(new(Table).Parts()))
		copy(arrays, bytes.Split(content, []byte("|")))
		var parts mapped.Parts
		for i := range arrays {
			parts = append(parts, mapped.Slice(&arrays[i]))
		}
		got, err := reopened(t, parts)
		if err != nil {
			return
		}
		if twice, err := reopened(t, got.Parts()); err != nil || !slices.Equal(mapped.Bytes(twice.Runs), mapped.Bytes(got.Runs)) || twice.Texts.Size() != got.Texts.Size() {
			t.Errorf("the table does not survive a second reading: %v", err)
		}
	})
}

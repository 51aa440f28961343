package lists

import (
	"bytes"
	"encoding/json"
	"fmt"
	"reflect"
	"slices"
	"strings"
)

// keyChecker looks through a JSON text for the keys that would be lost by decoding the text into a Go type.
type keyChecker struct {
	*json.Decoder
	text []byte
}

// checkKeys returns an error for the first key that a type has no field for, or that one object has twice. The
// text must be known to decode into that type.
func checkKeys(text []byte, kind reflect.Type) error {
	return keyChecker{json.NewDecoder(bytes.NewReader(text)), text}.value(kind)
}

func (c keyChecker) value(kind reflect.Type) error {
	for kind.Kind() == reflect.Pointer {
		kind = kind.Elem()
	}
	token, err := c.Token()
	switch token {
	case json.Delim('['):
		for err == nil && c.More() {
			err = c.value(kind.Elem())
		}
	case json.Delim('{'):
		err = c.members(kind)
	default:
		return err
	}
	if err == nil {
		_, err = c.Token() // the closing bracket
	}
	return err
}

func (c keyChecker) members(kind reflect.Type) error {
	fields := slices.DeleteFunc(reflect.VisibleFields(kind), func(f reflect.StructField) bool { return keyOf(f) == "" })
	seen := make([]bool, len(fields))
	for c.More() {
		token, err := c.Token()
		if err != nil {
			return err
		}
		key, _ := token.(string)
		switch i := slices.IndexFunc(fields, func(f reflect.StructField) bool { return strings.EqualFold(keyOf(f), key) }); {
		case i < 0:
			return fmt.Errorf("has the unknown key %q on line %d (there are: %s)", key, lineAt(c.text, c.InputOffset()), keysOf(fields))
		case seen[i]:
			return fmt.Errorf("has the key %q a second time on line %d", key, lineAt(c.text, c.InputOffset()))
		default:
			seen[i], err = true, c.value(fields[i].Type)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func keyOf(f reflect.StructField) string {
	key, _, _ := strings.Cut(f.Tag.Get("json"), ",")
	return key
}

func keysOf(fields []reflect.StructField) string {
	var keys []string
	for _, f := range fields {
		keys = append(keys, keyOf(f))
	}
	return strings.Join(keys, ", ")
}

// lineAt returns the number of the line that has the byte before an offset.
func lineAt(text []byte, offset int64) int {
	return 1 + bytes.Count(text[:max(0, min(int(offset), len(text))-1)], []byte("\n"))
}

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
	var (
		keys  []string
		kinds []reflect.Type
	)
	for _, field := range reflect.VisibleFields(kind) {
		if key, _, _ := strings.Cut(field.Tag.Get("json"), ","); key != "" {
			keys, kinds = append(keys, key), append(kinds, field.Type)
		}
	}
	seen := make([]bool, len(keys))
	for c.More() {
		token, err := c.Token()
		if err != nil {
			return err
		}
		key, _ := token.(string)
		switch i := slices.IndexFunc(keys, func(known string) bool { return strings.EqualFold(known, key) }); {
		case i < 0:
			return fmt.Errorf("has the unknown key %q on line %d (there are: %s)", key, lineAt(c.text, c.InputOffset()), strings.Join(keys, ", "))
		case seen[i]:
			return fmt.Errorf("has the key %q a second time on line %d", key, lineAt(c.text, c.InputOffset()))
		default:
			seen[i], err = true, c.value(kinds[i])
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// lineAt returns the number of the line that has the byte before an offset.
func lineAt(text []byte, offset int64) int {
	return 1 + bytes.Count(text[:max(0, min(int(offset), len(text))-1)], []byte("\n"))
}

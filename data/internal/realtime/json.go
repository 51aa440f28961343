package realtime

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"perron/data/internal/clean"
	"perron/data/internal/limits"
)

func readJSON(text []byte) (*Message, error) {
	text, parts := plainKeys(text)
	if err := limits.MessageParts.Check(parts); err != nil {
		return nil, err
	}
	var (
		m         Message
		syntax    *json.SyntaxError
		wrongType *json.UnmarshalTypeError
	)
	switch err := json.Unmarshal(text, &m); {
	case errors.As(err, &syntax):
		line := 1 + bytes.Count(text[:min(int(syntax.Offset), len(text))], []byte("\n"))
		return nil, fmt.Errorf("its JSON is damaged or cut short, on line %d", line)
	case errors.As(err, &wrongType):
		return nil, fmt.Errorf("%w: its %s is of the wrong kind", errNoMessage, wrongType.Field)
	case err != nil:
		return nil, fmt.Errorf("%w: %w", errNoMessage, err)
	case m.Header == nil && len(m.Entity) == 0:
		return nil, fmt.Errorf("%w: its JSON has no header and no entity", errNoMessage)
	}
	return &m, nil
}

// plainKeys returns JSON text with the underscores removed from its keys, so that trip_id is read like tripId. It also
// counts the items of all arrays, for limits.MessageParts.
func plainKeys(text []byte) (plain []byte, items int64) {
	plain = make([]byte, 0, len(text))
	var open []byte // the brackets that are not closed yet
	for len(text) > 0 {
		token := text[:1]
		switch c := text[0]; {
		case c == '"':
			token = text[:endOfString(text)]
		case c == '[' || c == '{':
			open = append(open, c)
		case len(open) == 0:
		case c == ']' || c == '}':
			open = open[:len(open)-1]
		}
		if token[0] == '[' || token[0] == ',' && bytes.HasSuffix(open, []byte("[")) {
			items++
		}
		text = text[len(token):]
		if token[0] == '"' && bytes.HasPrefix(bytes.TrimLeft(text, " \t\r\n"), []byte(":")) {
			token = bytes.ReplaceAll(token, []byte("_"), nil)
		}
		plain = append(plain, token...)
	}
	return plain, items
}

// endOfString returns the length, quotes included, of the JSON string at the start of text.
func endOfString(text []byte) int {
	for i := 1; i < len(text); i++ {
		switch text[i] {
		case '\\':
			i++
		case '"':
			return i + 1
		}
	}
	return len(text)
}

// UnmarshalJSON accepts a string, or an id that is written as a number.
func (t *Text) UnmarshalJSON(b []byte) error {
	if b[0] == '-' || b[0] >= '0' && b[0] <= '9' {
		*t = Text(b)
		return nil
	}
	return json.Unmarshal(b, (*string)(t))
}

// UnmarshalJSON accepts a number, a number in quotes, or the {"low", "high"} pair in which JavaScript keeps 64 bits.
func (n *Number) UnmarshalJSON(b []byte) error {
	if b[0] == '{' {
		var halves struct{ Low, High int64 }
		err := json.Unmarshal(b, &halves)
		*n = Number{halves.High<<32 | int64(uint32(halves.Low)), true}
		return err
	}
	text := string(bytes.Trim(b, `" `))
	if text == "null" || text == "" {
		return nil
	}
	value, err := strconv.ParseFloat(text, 64)
	if err != nil || math.IsNaN(value) {
		return fmt.Errorf("%q is not a number", clean.Name(text))
	}
	const exact = 1 << 53
	*n = Number{int64(max(-exact, min(math.Round(value), exact))), true}
	return nil
}

// named parses an enum's value from its number or its name. An unknown name gives -1, which no value has.
func named[V ~int32](value *V, b []byte, names []string) error {
	text := strings.ToUpper(string(bytes.Trim(b, `" `)))
	if n, err := strconv.ParseInt(text, 10, 32); err == nil {
		*value = V(n)
	} else if text != "NULL" && text != "" {
		*value = V(slices.Index(names, text))
	}
	return nil
}

// UnmarshalJSON accepts the relationship's number or its name.
func (r *TripRelationship) UnmarshalJSON(b []byte) error { return named(r, b, tripRelationships) }

// UnmarshalJSON accepts the relationship's number or its name.
func (r *StopRelationship) UnmarshalJSON(b []byte) error { return named(r, b, stopRelationships) }

// UnmarshalJSON accepts the effect's number or its name.
func (e *Effect) UnmarshalJSON(b []byte) error { return named(e, b, effects) }

// UnmarshalJSON accepts the value's number or its name.
func (p *Pickup) UnmarshalJSON(b []byte) error { return named(p, b, pickups) }

// UnmarshalJSON accepts the value's number or its name.
func (w *Wheelchair) UnmarshalJSON(b []byte) error { return named(w, b, wheelchairs) }

// Package tomlfile reads a TOML file of keys with plain values, and changes the values in place. All else in the
// file stays as its user wrote it.
package tomlfile

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2"
	"github.com/pelletier/go-toml/v2/unstable"

	"perron/data/internal/charset"
)

// Entry is a key with its value, or with its list of values, as text.
type Entry struct {
	Key    string
	Values []string
	IsList bool
	Line   int

	from, value, to int      // the offsets of the key, of the value, and of the value's end
	comments        []string // the comments inside the list
}

// File is a parsed TOML file.
type File struct {
	Entries []Entry

	text    []byte // in UTF-8, without a byte order mark
	hasMark bool
}

// Parse reads a file in UTF-8, UTF-16 or Windows-1252. With an error, it returns the entries above the fault.
func Parse(raw []byte) (*File, error) {
	f := &File{}
	f.text, f.hasMark = charset.Edited(raw)
	return f, f.parse()
}

func (f *File) parse() error {
	p := unstable.Parser{KeepComments: true}
	p.Reset(f.text)
	for p.NextExpression() {
		if err := f.take(&p, p.Expression()); err != nil {
			return err
		}
	}
	// The parser leaves some faults to the decoder, and only the decoder says on which line a fault lies.
	var fault *toml.DecodeError
	err := toml.Unmarshal(f.text, &struct{}{})
	if !errors.As(err, &fault) {
		return errors.Join(err, p.Error())
	}
	line, _ := fault.Position()
	return fmt.Errorf("line %d: %s%s", line, strings.TrimPrefix(fault.Error(), "toml: "), f.hint(line))
}

// hint returns advice on TOML for the error about a bad line.
func (f *File) hint(line int) string {
	lines := bytes.Split(f.text, []byte("\n"))
	if line >= 1 && line <= len(lines) && bytes.Contains(lines[line-1], []byte(`\`)) {
		return `; put a path with backslashes in single quotes, as in feed = 'C:\feeds\stib.zip'`
	}
	return `; write key = value, with text in straight quotes, as in change = "5m"`
}

func (f *File) take(p *unstable.Parser, node *unstable.Node) error {
	if node.Kind == unstable.Comment {
		return nil
	}
	var (
		e     Entry
		parts []string
	)
	for keys := node.Key(); keys.Next(); {
		raw := keys.Node().Raw
		if len(parts) == 0 {
			e.Line, e.from = p.Shape(raw).Start.Line, int(raw.Offset)
		}
		parts, e.value = append(parts, string(keys.Node().Data)), int(raw.Offset+raw.Length)
	}
	e.Key = strings.Join(parts, ".")
	if node.Kind != unstable.KeyValue {
		return fmt.Errorf("line %d: [%s] is a table, and this file has none: leave that line out", e.Line, e.Key)
	}
	if i := f.find(e.Key); i >= 0 {
		return fmt.Errorf("line %d: %s is set already, on line %d", e.Line, e.Key, f.Entries[i].Line)
	}
	e.to = int(node.Raw.Offset + node.Raw.Length)
	e.value = e.to - len(bytes.TrimLeft(f.text[e.value:e.to], " \t="))
	if err := e.read(node.Value()); err != nil {
		return err
	}
	f.Entries = append(f.Entries, e)
	return nil
}

func (e *Entry) read(node *unstable.Node) error {
	switch kind := node.Kind; {
	case kind == unstable.Comment:
		e.comments = append(e.comments, strings.TrimSpace(string(node.Data)))
	case kind == unstable.Integer || kind == unstable.Float:
		e.Values = append(e.Values, strings.ReplaceAll(string(node.Data), "_", ""))
	case kind == unstable.InlineTable, kind == unstable.Array && e.IsList:
		return fmt.Errorf("line %d: %s takes a plain value, or a list of those", e.Line, e.Key)
	case kind == unstable.Array:
		e.IsList = true
	default:
		e.Values = append(e.Values, string(node.Data))
	}
	for children := node.Children(); children.Next(); {
		if err := e.read(children.Node()); err != nil {
			return err
		}
	}
	return nil
}

func (f *File) find(key string) int {
	return slices.IndexFunc(f.Entries, func(e Entry) bool { return e.Key == key })
}

// Bytes returns the file in UTF-8. A byte order mark is kept, so that Notepad still reads the file as Unicode.
func (f *File) Bytes() []byte {
	if f.hasMark {
		return slices.Concat([]byte(charset.Mark), f.text)
	}
	return f.text
}

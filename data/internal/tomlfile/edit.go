package tomlfile

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// Set gives a key some values, where the key stands or else at the end. With no values, it takes the key out.
// No comment is lost: the comments inside a list move above the key.
func (f *File) Set(key string, values []string, isList bool) error {
	i, lineEnd := f.find(key), "\n"
	if bytes.Contains(f.text, []byte("\r\n")) {
		lineEnd = "\r\n"
	}
	if i < 0 && len(values) == 0 || i >= 0 && len(values) > 0 && slices.Equal(f.Entries[i].Values, values) {
		return nil
	}
	if i < 0 {
		if len(f.text) > 0 && !bytes.HasSuffix(f.text, []byte("\n")) {
			f.text = append(f.text, lineEnd...)
		}
		return f.replace(len(f.text), len(f.text), key+" = "+literal(values, isList)+lineEnd)
	}
	e := f.Entries[i]
	var above string
	for _, comment := range e.comments {
		above += comment + lineEnd
	}
	if len(values) > 0 {
		return f.replace(e.from, e.to, above+string(f.text[e.from:e.value])+literal(values, isList))
	}
	rest := bytes.TrimLeft(f.text[e.to:], " \t")
	rest = bytes.TrimPrefix(bytes.TrimPrefix(rest, []byte("\r")), []byte("\n"))
	return f.replace(e.from, len(f.text)-len(rest), above)
}

func (f *File) replace(from, to int, with string) error {
	f.text, f.Entries = slices.Concat(f.text[:from], []byte(with), f.text[to:]), nil
	return f.parse()
}

// bare matches the values that need no quotes.
var bare = regexp.MustCompile(`^(true|false|(0|[1-9][0-9]{0,8})(\.[0-9]+)?)$`)

// literal returns a value in TOML. A lone number or boolean is bare, and all else is quoted.
func literal(values []string, isList bool) string {
	if !isList && bare.MatchString(values[0]) {
		return values[0]
	}
	texts := make([]string, len(values))
	for i, value := range values {
		texts[i] = quoted(value)
	}
	if !isList {
		return texts[0]
	}
	return "[" + strings.Join(texts, ", ") + "]"
}

func quoted(text string) string {
	var b strings.Builder
	for _, r := range text {
		switch {
		case r == '"' || r == '\\':
			b.WriteString(`\` + string(r))
		case unicode.IsControl(r):
			fmt.Fprintf(&b, `\u%04X`, r)
		default:
			b.WriteRune(r)
		}
	}
	return `"` + b.String() + `"`
}

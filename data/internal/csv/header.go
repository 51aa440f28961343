package csv

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"perron/data/internal/charset"
)

const (
	// Separators are those that a table may have, the likeliest first.
	Separators = ",;\t|"
	// TitleRows is how many rows may stand above the header.
	TitleRows = 8
	// firstBuffer is the size of the buffer for a small file. It grows as needed.
	firstBuffer = 16 << 10
)

// ErrEmpty is the error for a file with no row at all.
var ErrEmpty = errors.New("the file is empty")

// NewScanner reads up to the header: the first row that, under one of the separators, names one of
// the required columns. It is an error if that row lacks another of them. Text that is not Unicode is
// read by a code page.
func NewScanner(r io.Reader, page charset.Page, required ...string) (*Scanner, error) {
	source, _ := charset.Narrow(r)
	s := &Scanner{source: source, buffer: make([]byte, firstBuffer)}
	s.fill()
	s.decoder = page.NewDecoder(s.unread)
	start, empty := bytes.TrimLeft(s.unread, charset.Mark), true
	drained := s.drained
	s.drained = true // so that the buffer stays as it is while the separators are tried
	missing := required
	for _, separator := range []byte(Separators) {
		s.restart(start, separator)
		for row := 0; row <= TitleRows && s.Next(); row++ {
			empty = false
			names := s.names()
			lacks := slices.DeleteFunc(slices.Clone(required), func(name string) bool { return slices.Contains(names, name) })
			if len(lacks) == 0 {
				s.header, s.drained = names, drained
				return s, nil
			}
			if len(lacks) < len(missing) {
				missing = lacks
			}
		}
		if s.err != nil {
			return nil, s.err
		}
	}
	if empty {
		return nil, ErrEmpty
	}
	return nil, fmt.Errorf("the header has no column %s", strings.Join(missing, ", "))
}

func (s *Scanner) restart(start []byte, separator byte) {
	s.unread, s.nextLine, s.separator = start, 1, separator
	s.Legacy, s.Misquoted = Rows{}, Rows{}
}

var nameSpelling = strings.NewReplacer(" ", "_", "-", "_", `"`, "")

func (s *Scanner) names() []string {
	names := make([]string, len(s.fields))
	for c := range names {
		names[c] = nameSpelling.Replace(strings.ToLower(s.Text(Column(c))))
	}
	return names
}

// Column returns the first column with a name, which is given in lower case.
func (s *Scanner) Column(name string) Column { return Column(slices.Index(s.header, name)) }

// Split cuts the first row off a text of a table with so many columns, and returns its fields and the rest.
func Split(text []byte, separator byte, columns int, decoder *charset.Decoder) (fields []string, rest []byte) {
	s := Scanner{drained: true, decoder: decoder, header: make([]string, columns)}
	s.restart(text, separator)
	s.split()
	for c := range Column(len(s.fields)) {
		fields = append(fields, s.Text(c))
	}
	return fields, s.unread
}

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
	// Separators lists the characters that may separate the fields of a row, the likeliest first.
	Separators = ",;\t|"
	// TitleRows is how many rows may stand above the header.
	TitleRows = 8
	// firstBuffer is the size at which a scanner's buffer starts. It is enough for a small file, and grows as needed.
	firstBuffer = 16 << 10
)

// ErrEmpty is the error for a file with no row at all.
var ErrEmpty = errors.New("the file is empty")

// NewScanner reads up to and including the header. The header is the first row that, when split at one of the
// Separators, names all the required columns. Text that is not Unicode is decoded by the code page.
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
			names := s.texts()
			for c, name := range names {
				names[c] = nameSpelling.Replace(strings.ToLower(name))
			}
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

// texts returns the fields of the current row.
func (s *Scanner) texts() (fields []string) {
	for c := range Column(len(s.fields)) {
		fields = append(fields, s.Text(c))
	}
	return fields
}

// Column returns the first column that has the given lower-case name, or Absent.
func (s *Scanner) Column(name string) Column { return Column(slices.Index(s.header, name)) }

// Split returns the fields of the first row of text, and the text after that row. The number of columns that the table
// has helps to tell stray quotes from real ones.
func Split(text []byte, separator byte, columns int, decoder *charset.Decoder) (fields []string, rest []byte) {
	s := Scanner{drained: true, decoder: decoder, header: make([]string, columns)}
	s.restart(text, separator)
	s.split()
	return s.texts(), s.unread
}

package csv

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

const (
	// titleRows is how many rows may stand above the header.
	titleRows = 8
	// firstBuffer is the size of the buffer for a small file. It grows as needed.
	firstBuffer = 16 << 10
)

// ErrEmpty is the error for a file with no row at all.
var ErrEmpty = errors.New("the file is empty")

// NewScanner reads up to the header: the first row that, under one of the separators, names one of
// the required columns. It is an error if that row lacks another of them.
func NewScanner(r io.Reader, required ...string) (*Scanner, error) {
	s := &Scanner{source: decode(r), buffer: make([]byte, firstBuffer), nextLine: 1}
	s.fill()
	s.unread = s.unread[marks(s.unread):]
	start, empty := s.unread, true
	drained := s.drained
	s.drained = true // so that the buffer stays as it is while the separators are tried
	missing := required
	for _, separator := range []byte{',', ';', '\t', '|'} {
		s.restart(start, separator)
		for row := 0; row <= titleRows && s.Next(); row++ {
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

// marks returns the length of the byte-order marks at the start of b.
func marks(b []byte) int {
	const mark = "\ufeff"
	n := 0
	for len(b) >= n+len(mark) && string(b[n:n+len(mark)]) == mark {
		n += len(mark)
	}
	return n
}

func (s *Scanner) restart(start []byte, separator byte) {
	s.unread, s.nextLine, s.separator, s.Legacy = start, 1, separator, 0
	for c := range s.special {
		s.special[c] = c >= utf8.RuneSelf || c == '"' || byte(c) == separator || isBreak(byte(c))
	}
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

// decode turns UTF-16 into UTF-8. With no mark, the zero half of a first ASCII letter gives it away.
func decode(r io.Reader) io.Reader {
	peeker := bufio.NewReader(r)
	head, err := peeker.Peek(2)
	if err != nil {
		return io.MultiReader(strings.NewReader(string(head)), failing{err})
	}
	order := unicode.LittleEndian
	switch {
	case head[0] == 0xff && head[1] == 0xfe, head[0] != 0 && head[1] == 0:
	case head[0] == 0xfe && head[1] == 0xff, head[0] == 0 && head[1] != 0:
		order = unicode.BigEndian
	default:
		return peeker
	}
	return transform.NewReader(peeker, unicode.UTF16(order, unicode.IgnoreBOM).NewDecoder())
}

// failing is a reader that repeats the error of one that has ended.
type failing struct{ err error }

func (f failing) Read([]byte) (int, error) { return 0, f.err }

// Package csv scans tables as people really save them: in any of the usual encodings, line endings
// and separators, with padding, stray quotes and a title above the header. It allocates nothing for
// a row, which makes it several times faster than encoding/csv (see BenchmarkScanner).
package csv

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"unicode"

	"perron/data/internal/charset"
	"perron/data/internal/limits"
)

// Scanner reads one table, row by row.
type Scanner struct {
	source  io.Reader
	buffer  []byte
	unread  []byte // the end of buffer: at least a whole line, unless the source is drained
	drained bool
	read    int64 // bytes from the source
	err     error

	separator byte
	special   [256]bool // the bytes at which the search for a field's end must look twice
	header    []string
	decoder   *charset.Decoder

	row      []byte // the bytes that fields refer to
	fields   []span
	unquoted []byte // holds the row if it could not be used where it lay
	line     int    // where the row began
	nextLine int
	quoting  quoting

	// Legacy are the rows that were not Unicode, and Misquoted those with a quote out of place.
	Legacy, Misquoted Rows
}

// Rows has the Count of some rows, and the Line of the first.
type Rows struct{ Count, Line int }

func (r *Rows) add(line int) {
	if r.Count == 0 {
		r.Line = line
	}
	r.Count++
}

type span struct{ from, to int32 }

// Column is the place of a field in a row.
type Column int

// Absent is the Column of a name that the header lacks. Its field is always empty.
const Absent Column = -1

// Line returns the line on which the current row begins, counting from 1.
func (s *Scanner) Line() int { return s.line }

// Offset returns how many bytes have been scanned.
func (s *Scanner) Offset() int64 { return s.read - int64(len(s.unread)) }

// Err returns the error that ended the scan early, if any.
func (s *Scanner) Err() error { return s.err }

// Overlong reports whether the current row has more fields than the header.
func (s *Scanner) Overlong() bool { return len(s.fields) > len(s.header) }

// Field returns a field of the current row in UTF-8, without quotes or padding. It is valid until
// the next row.
func (s *Scanner) Field(c Column) []byte {
	if uint(c) >= uint(len(s.fields)) {
		return nil
	}
	f := s.row[s.fields[c].from:s.fields[c].to]
	if n := len(f); n > 0 && (int8(f[0]) <= ' ' || int8(f[n-1]) <= ' ') {
		return trim(f)
	}
	return f
}

// trim takes off padding. An escape stays, so that its whole sequence can be cleaned away later.
func trim(f []byte) []byte {
	return bytes.TrimFunc(f, func(r rune) bool {
		return r <= ' ' && r != '\x1b' || unicode.IsSpace(r) || r == '\ufeff' || r == '\u200b'
	})
}

// Text returns a field of the current row as a string.
func (s *Scanner) Text(c Column) string { return string(s.Field(c)) }

// Next moves to the next row that is not empty, and reports whether there is one.
func (s *Scanner) Next() bool {
	for s.fill(); s.err == nil && len(s.unread) > 0; s.fill() {
		s.split()
		for c := range Column(len(s.fields)) {
			if len(s.Field(c)) > 0 {
				return s.err == nil
			}
		}
	}
	return false
}

// fill sees to it that the longest line allowed, and its ending, would lie whole in s.unread.
func (s *Scanner) fill() {
	for !s.drained && int64(len(s.unread)) <= limits.LineBytes.Most+2 {
		kept := len(s.unread)
		if kept > len(s.buffer)/2 {
			s.buffer = make([]byte, 4*len(s.buffer))
		}
		copy(s.buffer, s.unread)
		for !s.drained && kept < len(s.buffer) {
			n, err := s.source.Read(s.buffer[kept:])
			kept, s.read = kept+n, s.read+int64(n)
			if s.drained = err != nil; s.drained && !errors.Is(err, io.EOF) {
				s.err = err
			}
		}
		s.unread = s.buffer[:kept]
	}
}

// split cuts the next row into fields. Most rows are ASCII with no quote, and are used in place.
func (s *Scanner) split() {
	s.line = s.nextLine
	b, fields, from, end := s.unread, s.fields[:0], 0, len(s.unread)
	special, separator := &s.special, s.separator
	for i, c := range b {
		if !special[c] {
			continue
		}
		if c == separator {
			fields, from = append(fields, span{int32(from), int32(i)}), i+1
			continue
		}
		if !isBreak(c) {
			s.splitWithCare()
			return
		}
		end = i
		break
	}
	fields = append(fields, span{int32(from), int32(end)})
	s.row, s.fields = b, fields
	s.pass(end)
}

// pass moves past a row of n bytes and its line ending.
func (s *Scanner) pass(n int) {
	if int64(n) > limits.LineBytes.Most {
		s.err = fmt.Errorf("line %d: %w", s.line, limits.Error{Limit: limits.LineBytes})
	}
	if n+1 < len(s.unread) && s.unread[n] == '\r' && s.unread[n+1] == '\n' {
		n++
	}
	s.unread = s.unread[min(n+1, len(s.unread)):]
	s.nextLine++
}

func isBreak(c byte) bool { return c == '\n' || c == '\r' }

// splitWithCare cuts a row that has quotes, or bytes beyond ASCII.
func (s *Scanner) splitWithCare() {
	s.unquoted, s.fields, s.quoting = s.unquoted[:0], s.fields[:0], quoting{}
	end := -1
	for end < 0 || end < len(s.unread) && s.unread[end] == s.separator {
		from := len(s.unquoted)
		end = s.takeField(end + 1)
		s.fields = append(s.fields, span{int32(from), int32(len(s.unquoted))})
	}
	s.row = s.unquoted
	if s.quoting.loose > 0 {
		s.Misquoted.add(s.line)
	}
	if !s.decoder.IsUTF8(s.unread[:end]) {
		s.Legacy.add(s.line)
		s.decodeLegacy()
	}
	s.pass(end)
}

func (s *Scanner) decodeLegacy() {
	raw := len(s.unquoted)
	for i, f := range s.fields {
		from := len(s.unquoted)
		s.unquoted = s.decoder.Append(s.unquoted, s.unquoted[f.from:f.to])
		s.fields[i] = span{int32(from - raw), int32(len(s.unquoted) - raw)}
	}
	s.row = s.unquoted[raw:]
}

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
	unread  []byte // the part of buffer that has not been scanned
	drained bool
	read    int64 // how many bytes the source has given
	err     error

	separator byte
	header    []string
	decoder   *charset.Decoder

	row      []byte // the bytes that fields refer to
	fields   []span
	unquoted []byte // a copy of the row, if it could not be split in place
	line     int    // the line on which the current row begins
	nextLine int
	quoting  quoting

	// Legacy counts the rows that were not Unicode, and Misquoted the rows with a quote out of place.
	Legacy, Misquoted Rows
}

// Rows counts the rows that have one kind of flaw. Line is the line of the first such row.
type Rows struct{ Count, Line int }

func (r *Rows) add(line int) {
	if r.Count == 0 {
		r.Line = line
	}
	r.Count++
}

type span struct{ from, to int32 }

// Column is the index of a field in a row.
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

// Field returns a field of the current row in UTF-8, without quotes or padding. The bytes are
// valid until the next call of Next.
func (s *Scanner) Field(c Column) []byte {
	if uint(c) >= uint(len(s.fields)) {
		return nil
	}
	return s.row[s.fields[c].from:s.fields[c].to]
}

// trim removes the padding around a field. It keeps an escape character, so that clean can remove the whole sequence.
func trim(f []byte) []byte {
	return bytes.TrimFunc(f, func(r rune) bool {
		return r <= ' ' && r != '\x1b' || unicode.IsSpace(r) || r == '\ufeff' || r == '\u200b'
	})
}

// trimFields removes the padding around each field of the row. It reports whether a quote stood after some padding.
func (s *Scanner) trimFields() (paddedQuote bool) {
	row := s.row
	for i, f := range s.fields {
		if f.from == f.to || isPlain(row[f.from]) && isPlain(row[f.to-1]) {
			continue
		}
		field := row[f.from:f.to]
		trimmed := trim(field)
		from := f.from + int32(bytes.Index(field, trimmed))
		s.fields[i] = span{from, from + int32(len(trimmed))}
		paddedQuote = paddedQuote || from > f.from && row[from] == '"'
	}
	return paddedQuote
}

// isPlain reports whether a byte is ASCII, and neither a space nor a control character.
func isPlain(c byte) bool { return int8(c) > ' ' }

// Text returns a field of the current row as a string.
func (s *Scanner) Text(c Column) string { return string(s.Field(c)) }

// Next moves to the next row that is not empty. It returns false at the end of the file, or after an error.
func (s *Scanner) Next() bool {
	for s.hasMore() {
		s.split()
		for _, f := range s.fields {
			if f.from < f.to {
				return s.err == nil
			}
		}
	}
	return false
}

// hasMore reports whether any text is left. It refills the buffer if splitInPlace could otherwise run off its end.
func (s *Scanner) hasMore() bool {
	if len(s.unread) <= longestQuoted {
		s.fill()
	}
	return s.err == nil && len(s.unread) > 0
}

// fill reads until s.unread could hold the longest line allowed with its line ending, or the source is drained.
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

// split cuts the next row into fields.
func (s *Scanner) split() {
	s.line = s.nextLine
	if !s.splitInPlace() {
		s.fill()
		s.splitWithCare()
	}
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

// splitWithCare is the slow path, which can split any row. It copies the fields to s.unquoted.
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
	s.trimFields()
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

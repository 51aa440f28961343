package csv

import (
	"encoding/binary"
	"math/bits"
)

// word is eight bytes of a row, which are looked at together. The first is the lowest.
type word uint64

const (
	wordBytes      = 8
	ones      word = 0x01_01_01_01_01_01_01_01
	highBits       = ones * 0x80
)

// stops returns a word whose first byte with a bit set is where w first has a closer, a line break or a lower
// control character. The closer is given in each byte of a word.
func (w word) stops(closers word) word {
	const controls = ones * ('\r' + 1)
	return (((w ^ closers) - ones) | (w - controls)) &^ w & highBits
}

// skip returns where b has the first of those stops from some place on, or -1 if that is not before its last word.
// It adds to seen the bits of the bytes that it passes, and of a few more.
func skip(b []byte, at int, closers word, seen *word) int {
	for ; at+wordBytes < len(b); at += wordBytes {
		w := word(binary.LittleEndian.Uint64(b[at : at+wordBytes]))
		*seen |= w
		if stops := w.stops(closers); stops != 0 {
			return at + bits.TrailingZeros64(uint64(stops))/8
		}
	}
	return -1
}

// splitInPlace cuts a row whose fields can be used where they lie, as nearly all can: it is one line of UTF-8, and a
// field that starts with a quote ends with the next. It reports whether the row is such.
func (s *Scanner) splitInPlace() bool {
	b := s.unread[:min(len(s.unread), longestQuoted)]
	fields, end, seen := cut(b, s.separator, s.fields[:cap(s.fields)])
	if len(fields) == 0 || !isBreak(b[end]) {
		return false
	}
	if seen&highBits != 0 && !s.decoder.IsUTF8(b[:end]) {
		return false
	}
	s.row, s.fields = b, fields
	if bared := s.trimFields(); bared {
		return false
	}
	s.pass(end)
	return true
}

// cut fills in the fields at the start of b, up to one that no separator follows, and returns them with their end.
// It returns none if they are too many, reach the last word of b, or leave a quote open. Seen is as for skip.
func cut(b []byte, separator byte, fields []span) (_ []span, at int, seen word) {
	separators := ones * word(separator)
	for n := range fields {
		from := at
		if at < len(b) && b[at] == '"' {
			from++
			if at = skip(b, from, ones*'"', &seen); at < 0 || b[at] != '"' {
				break
			}
			fields[n] = span{int32(from), int32(at)}
			at++
		} else {
			if at = skip(b, from, separators, &seen); at < 0 {
				break
			}
			fields[n] = span{int32(from), int32(at)}
		}
		if b[at] != separator {
			return fields[:n+1], at, seen
		}
		at++
	}
	return nil, 0, 0
}

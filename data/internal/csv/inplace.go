package csv

import (
	"encoding/binary"
	"math/bits"
)

// word is eight bytes of a row, which are examined together. The first byte is the least significant.
type word uint64

const (
	wordBytes      = 8
	ones      word = 0x01_01_01_01_01_01_01_01
	highBits       = ones * 0x80
)

// delimiters flags the first byte of w that is the closing character, a line break or a lower control character: the
// lowest set bit of the result lies in that byte. Each byte of closers holds the closing character.
func (w word) delimiters(closers word) word {
	const controls = ones * ('\r' + 1)
	return (((w ^ closers) - ones) | (w - controls)) &^ w & highBits
}

// skip returns the index of the first delimiter in b[at:], or -1 if there is none before the last word of b. It ORs
// each word that it reads into seen, so that the caller can tell whether all was ASCII.
func skip(b []byte, at int, closers word, seen *word) int {
	for ; at+wordBytes < len(b); at += wordBytes {
		w := word(binary.LittleEndian.Uint64(b[at : at+wordBytes]))
		*seen |= w
		if delimiters := w.delimiters(closers); delimiters != 0 {
			return at + bits.TrailingZeros64(uint64(delimiters))/8
		}
	}
	return -1
}

// splitInPlace is the fast path, which splits a row without copying. It reports whether it could: the row must be one
// line of UTF-8, in which a field that starts with a quote ends at the next quote. Nearly all rows are like that.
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
	if paddedQuote := s.trimFields(); paddedQuote {
		return false
	}
	s.pass(end)
	return true
}

// cut stores in fields the spans of the first row of b, and returns them with the index at which the row ends. It
// returns no spans if they do not fit, reach the last word of b, or leave a quote open. For seen, see skip.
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

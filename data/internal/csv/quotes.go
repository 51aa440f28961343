package csv

import "bytes"

// longestQuoted is how far, in bytes, a quoted field may reach. A quote that is not closed by then
// is a stray one.
const longestQuoted = 64 << 10

// takeField appends to s.unquoted the field that starts at s.unread[from], and returns where it ends.
func (s *Scanner) takeField(from int) int {
	b := s.unread
	open := s.skipPadding(from)
	quoted := open < len(b) && b[open] == '"'
	if quoted {
		if closing, ok := s.closingQuote(open); ok {
			for i := open + 1; i < closing; i++ {
				s.unquoted = append(s.unquoted, b[i])
				if b[i] == '"' && b[i+1] == '"' {
					i++
				} else if b[i] == '\n' || b[i] == '\r' && b[i+1] != '\n' {
					s.nextLine++
				}
			}
			return s.skipPadding(closing + 1)
		}
	}
	end := from
	for !s.endsField(end) {
		end++
	}
	if quoted && bytes.Count(b[open:end], []byte{'"'})%2 == 1 {
		from = open + 1
	}
	s.unquoted = append(s.unquoted, b[from:end]...)
	return end
}

func (s *Scanner) skipPadding(i int) int {
	for !s.endsField(i) && (s.unread[i] == ' ' || s.unread[i] == '\t') {
		i++
	}
	return i
}

func (s *Scanner) endsField(i int) bool {
	return i >= len(s.unread) || s.unread[i] == s.separator || isBreak(s.unread[i])
}

// closingQuote finds the quote that closes the one at s.unread[open]. On one line it forgives quotes
// that were not doubled. Across lines it forgives nothing, lest a stray quote swallow rows.
func (s *Scanner) closingQuote(open int) (int, bool) {
	b := s.unread[:min(len(s.unread), open+longestQuoted)]
	lastBreak, loose, separated := -1, false, false
	for i := open + 1; i < len(b); i++ {
		switch {
		case isBreak(b[i]):
			if loose {
				return 0, false
			}
			lastBreak = i
		case b[i] != '"':
			separated = separated || b[i] == s.separator
		case i+1 < len(b) && b[i+1] == '"':
			i++
		case s.endsField(s.skipPadding(i + 1)):
			return i, lastBreak < 0 || !s.wholeRow(0) || !s.wholeRow(lastBreak+1)
		case lastBreak >= 0, separated && b[i-1] == s.separator: // it opens another field
			return 0, false
		default:
			loose = true
		}
	}
	return 0, false
}

// wholeRow reports whether the line at s.unread[from] has, quotes aside, a field for each column.
func (s *Scanner) wholeRow(from int) bool {
	line := s.unread[from:]
	if end := bytes.IndexAny(line, "\r\n"); end >= 0 {
		line = line[:end]
	}
	return len(s.header) > 1 && bytes.Count(line, []byte{s.separator})+1 >= len(s.header)
}

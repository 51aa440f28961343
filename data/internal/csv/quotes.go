package csv

import "bytes"

const (
	// longestQuoted is the most bytes in a quoted field. An opening quote that is not closed by then is a stray.
	longestQuoted = 64 << 10
	// mostLoose is for how many fields of one row looseEnd searches. The bound keeps the time for a row of stray quotes
	// in proportion to the row's length.
	mostLoose = 8
)

// quoting is what is known of the quotes in the current row.
type quoting struct {
	loose int // how many fields start with a quote, but break the rules of quoting
	// firstLineWhole caches whether the row's first line has a field for each column. It is valid once asked is set.
	firstLineWhole, asked bool
}

// takeField appends to s.unquoted the field that starts at s.unread[from], and returns where it ends.
func (s *Scanner) takeField(from int) int {
	b := s.unread
	open := s.skipPadding(from)
	quoted := open < len(b) && b[open] == '"'
	if quoted {
		if closing, ok := s.strictEnd(open); ok {
			s.takeUndoubled(open+1, closing)
			return s.skipPadding(closing + 1)
		}
		s.quoting.loose++
		if closing, ok := s.looseEnd(open); ok {
			s.unquoted = append(s.unquoted, b[open+1:closing]...)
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

func (s *Scanner) takeUndoubled(from, to int) {
	b := s.unread
	for i := from; i < to; i++ {
		s.unquoted = append(s.unquoted, b[i])
		if b[i] == '"' {
			i++
		} else if b[i] == '\n' || b[i] == '\r' && b[i+1] != '\n' {
			s.nextLine++
		}
	}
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

// strictEnd finds the quote that closes the quote at s.unread[open], if all quotes between them are doubled. It does
// not join two lines that each make a whole row, so that stray quotes cannot swallow rows.
func (s *Scanner) strictEnd(open int) (int, bool) {
	b := s.unread[:min(len(s.unread), open+longestQuoted)]
	lastBreak := -1
	for i := open + 1; i < len(b); i++ {
		switch {
		case isBreak(b[i]):
			lastBreak = i
		case b[i] != '"':
		case i+1 < len(b) && b[i+1] == '"':
			i++
		default:
			joinsRows := lastBreak >= 0 && s.firstLineIsWhole() && s.fillsRow(0, lastBreak+1)
			return i, !joinsRows && s.endsField(s.skipPadding(i+1))
		}
	}
	return 0, false
}

// looseEnd finds the quote that closes the quote at s.unread[open], on the same line, when the quotes between them are
// not doubled. It pairs those inner quotes as a person would: a quote after a gap opens, and any other quote closes. If
// they do not pair up, it takes the first quote that could end the field.
func (s *Scanner) looseEnd(open int) (int, bool) {
	if s.quoting.loose > mostLoose {
		return 0, false
	}
	b := s.unread[:min(len(s.unread), open+longestQuoted)]
	first, depth := 0, 0
	startsField := false // a quote before s.unread[first] could equally be the start of the next field
	for i := open + 1; i < len(b) && !isBreak(b[i]); i++ {
		if b[i] != '"' {
			continue
		}
		mayEnd := s.endsField(s.skipPadding(i + 1))
		if mayEnd && depth == 0 {
			if first == 0 || len(s.header) == 0 || s.fillsRow(len(s.fields), i) {
				return i, true
			}
			break
		}
		if mayEnd && first == 0 {
			first = i
		}
		if !mayEnd && (i == open+1 || b[i-1] == ' ' || b[i-1] == '(' || b[i-1] == s.separator) {
			depth++
			startsField = startsField || first == 0 && b[i-1] == s.separator
		} else {
			depth = max(0, depth-1)
		}
	}
	return first, first > 0 && !startsField
}

func (s *Scanner) firstLineIsWhole() bool {
	if q := &s.quoting; !q.asked {
		q.firstLineWhole, q.asked = s.fillsRow(0, 0), true
	}
	return s.quoting.firstLineWhole
}

// fillsRow reports whether there is a field for each column, counting the given number of fields and the fields from
// s.unread[from] to the end of that line. It ignores quotes.
func (s *Scanner) fillsRow(fields, from int) bool {
	line := s.unread[from:]
	if end := bytes.IndexAny(line, "\r\n"); end >= 0 {
		line = line[:end]
	}
	return len(s.header) > 1 && fields+bytes.Count(line, []byte{s.separator})+1 >= len(s.header)
}

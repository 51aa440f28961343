// Package batch reads a list of queries, from a program or as a spreadsheet saves it.
//
// It never waits for input beyond the current line, since the writer may be waiting for that line's answer.
package batch

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"
	"strings"

	"perron/data/internal/charset"
	"perron/data/internal/csv"
)

// Row is one line of a batch.
type Row struct {
	From, To string
	When     string // "" if the row gives no time
	// Err says why the line is not a query. It wraps ErrTitle for a line above the table, which needs no answer.
	Err error
}

// ErrTitle is wrapped by the Err of a row that is taken for a title.
var ErrTitle = errors.New("is taken for a title")

// reader is the state of reading one batch.
type reader struct {
	input
	wide    bool // the input was UTF-16 or UTF-32
	decoder *charset.Decoder
	isPlace func(name string) bool
	layout  layout
	started bool // the header or a query has been read
}

// Read yields each row that is neither blank nor a header, and then an error if reading failed. A row that names two
// places is not a header, even if the places are called Start and End.
func Read(in io.Reader, page charset.Page, isPlace func(name string) bool) iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		r := reader{isPlace: isPlace, layout: usualLayout}
		r.source, r.wide = charset.Narrow(in)
		for r.await() {
			if r.decoder == nil {
				r.decoder = page.NewDecoder(r.unread)
			}
			if row, ok := r.next(); ok && !yield(row, nil) {
				return
			}
		}
		if !errors.Is(r.err, io.EOF) {
			yield(Row{}, r.err)
		}
	}
}

// next takes a row from the input. It reports false for a row that is not yielded, such as a blank line or the header.
func (r *reader) next() (Row, bool) {
	line := r.line()
	if len(line) > longestLine {
		r.dropLine()
		return Row{Err: fmt.Errorf("a line is longer than %d bytes", longestLine)}, true
	}
	if len(bytes.Trim(line, " "+csv.Separators)) == 0 || len(bytes.TrimSpace(line)) == 0 {
		r.dropLine()
		return Row{}, false
	}
	text := string(r.decoder.Append(nil, line))
	if !r.started {
		switch r.judgeTop() {
		case title:
			r.dropLine()
			return Row{Err: fmt.Errorf("%q %w", text, ErrTitle)}, true
		case preamble:
			r.dropLine()
			return Row{}, false
		case query:
		}
	}
	fields, rest := r.split(r.wholeLines(), r.layout.separator)
	r.pass(len(r.wholeLines()) - len(rest))
	row, ok := r.layout.row(fields)
	r.started = r.started || ok
	if !ok {
		row.Err = fmt.Errorf("%q is not %s", text, r.layout)
	}
	return row, len(fields) > 0
}

// split returns the fields of the first row of lines, without empty fields at the end, and the lines after that row. In
// a UTF-8 line, every tab separates two fields, even inside quotes.
func (r *reader) split(lines []byte, separator byte) (fields []string, rest []byte) {
	line, rest := cutLine(lines)
	if bytes.IndexByte(line, '\t') >= 0 {
		separator = '\t'
	}
	if r.isPlain(line) {
		for field := range strings.SplitSeq(string(line), "\t") {
			fields = append(fields, unquote(strings.TrimSpace(field)))
		}
	} else {
		fields, rest = csv.Split(lines, separator, r.layout.columns, r.decoder)
	}
	for len(fields) > 0 && fields[len(fields)-1] == "" {
		fields = fields[:len(fields)-1]
	}
	return fields, rest
}

// isPlain reports whether a line is as a program writes it: UTF-8, with a tab.
func (r *reader) isPlain(line []byte) bool {
	return !r.wide && slices.Contains(line, '\t') && r.decoder.IsUTF8(line)
}

// unquote takes off the quotes that a spreadsheet puts around a whole field.
func unquote(field string) string {
	inner, opens := strings.CutPrefix(field, `"`)
	inner, closes := strings.CutSuffix(inner, `"`)
	if !opens || !closes || strings.Contains(strings.ReplaceAll(inner, `""`, ""), `"`) {
		return field
	}
	return strings.ReplaceAll(inner, `""`, `"`)
}

package batch

import (
	"bytes"
	"io"
	"slices"

	"perron/data/internal/charset"
)

// longestLine is the most bytes of a line that are kept.
const longestLine = 64 << 10

const breaks = "\r\n"

// input buffers the bytes that have been read from a batch, but not yet parsed.
type input struct {
	source io.Reader
	unread []byte
	whole  int // how many bytes at the start of unread are whole lines
	err    error
}

// await reads until it has a whole line, and returns false at the end of the input. It drops the middle of a line that
// is too long, which bounds the memory.
func (in *input) await() bool {
	for in.whole == 0 && in.err == nil {
		kept := min(len(in.unread), longestLine+len(charset.Mark)+1)
		room := slices.Grow(in.unread[:kept], longestLine)[:kept+longestLine]
		var n int
		n, in.err = in.source.Read(room[kept:])
		in.unread = room[:kept+n]
		in.whole = bytes.LastIndexAny(in.unread, breaks) + 1
	}
	if in.err != nil {
		in.whole = len(in.unread)
	}
	if bytes.HasPrefix(in.unread, []byte(charset.Mark)) { // any line may start with a byte-order mark, if files were joined
		in.pass(len(charset.Mark))
	}
	return in.whole > 0
}

func (in *input) wholeLines() []byte { return in.unread[:in.whole] }

func (in *input) line() []byte {
	line, _ := cutLine(in.wholeLines())
	return line
}

func (in *input) dropLine() { in.pass(min(len(in.line())+1, in.whole)) }

func (in *input) pass(n int) { in.unread, in.whole = in.unread[n:], in.whole-n }

// cutLine cuts text at the first CR or LF. So after a CRLF, rest starts with an empty line.
func cutLine(text []byte) (line, rest []byte) {
	if end := bytes.IndexAny(text, breaks); end >= 0 {
		return text[:end], text[end+1:]
	}
	return text, nil
}

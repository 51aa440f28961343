package tty

import (
	"bytes"
	"os"
	"regexp"
	"strconv"

	"perron/ui/internal/drawing/theme"
)

// AskBackground asks a terminal for its background colour. Nothing waits for the answer: if the answer comes,
// an Input picks it out.
const AskBackground = "\x1b]11;?\x1b\\"

var (
	answerStart = []byte("\x1b]11;")
	answerForm  = regexp.MustCompile("^\x1b]11;(?:rgba?:([0-9a-fA-F]{2})[0-9a-fA-F]*/([0-9a-fA-F]{2})[0-9a-fA-F]*/([0-9a-fA-F]{2}))?[^\a\x1b]*(?:\a|\x1b\\\\)")
)

// longestAnswer is the most bytes that are held back as a possible answer.
const longestAnswer = 48

// Input is a terminal's keys, less the terminal's answer to AskBackground, which bubbletea would take for typing.
type Input struct {
	*os.File
	// Heard is called with the answer.
	Heard func(theme.Background)

	held []byte // the start of an answer
}

func (in *Input) Read(p []byte) (int, error) {
	n := copy(p, in.held)
	more, err := in.File.Read(p[n:])
	return len(in.sift(p[:n+more])), err
}

// sift takes the answer out of b, in place.
func (in *Input) sift(b []byte) []byte {
	in.held = in.held[:0]
	at := bytes.Index(b, answerStart)
	if at < 0 {
		return b
	}
	m := answerForm.FindSubmatch(b[at:])
	switch {
	case m == nil && len(b)-at < longestAnswer:
		in.held = append(in.held, b[at:]...)
		return b[:at]
	case m == nil:
		return b
	case len(m[1]) > 0:
		in.Heard(backgroundOf(m[1:]))
	}
	return append(b[:at], b[at+len(m[0]):]...)
}

func backgroundOf(rgb [][]byte) theme.Background {
	brightness := 0.0
	for i, weight := range []float64{0.30, 0.59, 0.11} {
		level, _ := strconv.ParseUint(string(rgb[i]), 16, 8)
		brightness += weight * float64(level) / 255
	}
	if brightness > 0.5 {
		return theme.Light
	}
	return theme.Dark
}

package charset

import (
	"bufio"
	"bytes"
	"io"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"
)

// Mark is the byte-order mark, in UTF-8.
const Mark = "\ufeff"

// Narrow turns UTF-16 and UTF-32 into UTF-8, and reports whether it does. It leaves other text as it
// is, and waits for no more than its first two bytes.
func Narrow(r io.Reader) (_ io.Reader, wide bool) {
	peeker := bufio.NewReader(r)
	if head, err := peeker.Peek(2); err != nil {
		return io.MultiReader(bytes.NewReader(head), failing{err}), false
	}
	head, _ := peeker.Peek(peeker.Buffered())
	if form := wideForm(head); form != nil {
		return transform.NewReader(peeker, form.NewDecoder()), true
	}
	return peeker, false
}

// wideForm tells a form by its mark. With no mark, the zero half of a first ASCII letter gives UTF-16 away.
func wideForm(head []byte) encoding.Encoding {
	switch {
	case bytes.HasPrefix(head, []byte{0xff, 0xfe, 0, 0}):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case bytes.HasPrefix(head, []byte{0, 0, 0xfe, 0xff}):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case head[0] == 0xff && head[1] == 0xfe, head[0] != 0 && head[1] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case head[0] == 0xfe && head[1] == 0xff, head[0] == 0 && head[1] != 0:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// failing is a reader that repeats the error of one that has ended.
type failing struct{ err error }

func (f failing) Read([]byte) (int, error) { return 0, f.err }

// Edited returns in UTF-8, with no mark, a small file as an editor may have saved it: in any form of Unicode or in
// Windows-1252, and with carriage returns alone for line ends. It reports whether the file says that it is Unicode.
func Edited(raw []byte) (text []byte, marked bool) {
	narrowed, isWide := Narrow(bytes.NewReader(raw))
	text, _ = io.ReadAll(narrowed) // what does not decode is replaced
	text, hasMark := bytes.CutPrefix(text, []byte(Mark))
	text = Western.NewDecoder(nil).Append(nil, text)
	if !bytes.Contains(text, []byte("\n")) {
		text = bytes.ReplaceAll(text, []byte("\r"), []byte("\n"))
	}
	return text, hasMark || isWide
}

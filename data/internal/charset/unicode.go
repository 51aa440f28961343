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

// Narrow returns a reader that turns UTF-16 or UTF-32 into UTF-8, and reports whether r is in one of those wide forms.
// Other text passes unchanged. Narrow waits for no more than the first two bytes of r.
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

// wideForm recognises UTF-16 and UTF-32 by the byte-order mark, and otherwise returns nil. UTF-16 with no mark is
// recognised by the zero byte in its first ASCII character.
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

// failing is a reader whose every Read returns the same error.
type failing struct{ err error }

func (f failing) Read([]byte) (int, error) { return 0, f.err }

// Edited turns a small file from a text editor into UTF-8 with no byte-order mark. The file may be in any form of
// Unicode or in Windows-1252, and its lines may end in CR alone. marked is set if it had a mark or was a wide form.
func Edited(raw []byte) (text []byte, marked bool) {
	narrowed, isWide := Narrow(bytes.NewReader(raw))
	text, _ = io.ReadAll(narrowed) // bytes that do not decode become U+FFFD
	text, hasMark := bytes.CutPrefix(text, []byte(Mark))
	text = Western.NewDecoder(nil).Append(nil, text)
	if !bytes.Contains(text, []byte("\n")) {
		text = bytes.ReplaceAll(text, []byte("\r"), []byte("\n"))
	}
	return text, hasMark || isWide
}

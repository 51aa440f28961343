package charset

import (
	"bytes"
	"unicode/utf8"

	"golang.org/x/text/encoding"
)

// Decoder reads the fields of one file. Each is judged by itself, since files are pasted together from
// several sources.
type Decoder struct {
	page    Page
	decoder *encoding.Decoder
	// wary is set for a file that is mostly not UTF-8. Some of its text may then be UTF-8 by chance, as
	// RÓŻ is in Windows-1250, so only characters that the page has too are believed. In the Western
	// page no real word is such.
	wary bool
	has  map[rune]bool
}

// NewDecoder returns the decoder for a file that starts with a sample.
func (p Page) NewDecoder(sample []byte) *Decoder {
	d := &Decoder{page: p, decoder: p.encoding.NewDecoder(), has: map[rune]bool{}}
	if p != Western && !bytes.HasPrefix(sample, []byte(Mark)) && !utf8.Valid(sample) {
		characters, strays := d.tally(sample)
		d.wary = strays > characters
	}
	return d
}

// IsUTF8 reports whether a text is to be taken as it stands.
func (d *Decoder) IsUTF8(text []byte) bool {
	if !d.wary {
		return utf8.Valid(text)
	}
	_, strays := d.tally(text)
	return strays == 0
}

// Append appends a field in UTF-8. If it is UTF-8 but for some stray bytes, only those are read by the page.
func (d *Decoder) Append(to, field []byte) []byte {
	characters, strays := d.tally(field)
	if strays == 0 {
		return append(to, field...)
	}
	if characters == 0 || characters < strays && d.page != Western {
		return d.appendByPage(to, field)
	}
	for len(field) > 0 {
		size, believed := d.next(field)
		if believed {
			to = append(to, field[:size]...)
		} else {
			to = d.appendByPage(to, field[:size])
		}
		field = field[size:]
	}
	return to
}

func (d *Decoder) appendByPage(to, text []byte) []byte {
	decoded, _ := d.decoder.Bytes(text) // what has no meaning becomes U+FFFD
	return append(to, decoded...)
}

// tally counts, beyond ASCII, the characters that are UTF-8 and the bytes that are not.
func (d *Decoder) tally(text []byte) (characters, strays int) {
	for len(text) > 0 {
		size, believed := d.next(text)
		if !believed {
			strays++
		} else if size > 1 {
			characters++
		}
		text = text[size:]
	}
	return characters, strays
}

// next returns the size of a text's first character, and whether it is UTF-8. If not, it is one byte.
func (d *Decoder) next(text []byte) (size int, believed bool) {
	r, size := utf8.DecodeRune(text)
	switch {
	case size == 1:
		return 1, r < utf8.RuneSelf
	case d.wary && !d.pageHas(r):
		return 1, false
	}
	return size, true
}

func (d *Decoder) pageHas(r rune) bool {
	has, known := d.has[r]
	if !known {
		_, err := d.page.encoding.NewEncoder().String(string(r))
		has = err == nil
		d.has[r] = has
	}
	return has
}

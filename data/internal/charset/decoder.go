package charset

import (
	"bytes"
	"unicode/utf8"

	"golang.org/x/text/encoding"
)

// Decoder turns the fields of one file into UTF-8. It judges the encoding of each field by itself, since files are
// often pasted together from several sources.
type Decoder struct {
	page    Page
	decoder *encoding.Decoder
	// mostlyLegacy is set if most of the file is not UTF-8. Some text may then be valid UTF-8 by chance, as RÓŻ in
	// Windows-1250 is, so a character counts as UTF-8 only if the code page has it too. The Western page needs no such
	// care: none of its real words is valid UTF-8.
	mostlyLegacy bool
	has          map[rune]bool
}

// NewDecoder returns a decoder for the file whose first bytes are sample.
func (p Page) NewDecoder(sample []byte) *Decoder {
	d := &Decoder{page: p, decoder: p.encoding.NewDecoder(), has: map[rune]bool{}}
	if p != Western && !bytes.HasPrefix(sample, []byte(Mark)) && !utf8.Valid(sample) {
		characters, strays := d.tally(sample)
		d.mostlyLegacy = strays > characters
	}
	return d
}

// IsUTF8 reports whether text counts as UTF-8, and so needs no decoding.
func (d *Decoder) IsUTF8(text []byte) bool {
	if !d.mostlyLegacy {
		return utf8.Valid(text)
	}
	_, strays := d.tally(text)
	return strays == 0
}

// Append appends a field as UTF-8. If the field is UTF-8 but for a few stray bytes, only those bytes are decoded.
func (d *Decoder) Append(to, field []byte) []byte {
	characters, strays := d.tally(field)
	if strays == 0 {
		return append(to, field...)
	}
	if characters == 0 || characters < strays && d.page != Western {
		return d.appendByPage(to, field)
	}
	for len(field) > 0 {
		size, isUTF8 := d.next(field)
		if isUTF8 {
			to = append(to, field[:size]...)
		} else {
			to = d.appendByPage(to, field[:size])
		}
		field = field[size:]
	}
	return to
}

func (d *Decoder) appendByPage(to, text []byte) []byte {
	decoded, _ := d.decoder.Bytes(text) // a byte that the page does not define becomes U+FFFD
	return append(to, decoded...)
}

// tally counts the UTF-8 characters beyond ASCII in text, and the stray bytes that are not UTF-8.
func (d *Decoder) tally(text []byte) (characters, strays int) {
	for len(text) > 0 {
		size, isUTF8 := d.next(text)
		if !isUTF8 {
			strays++
		} else if size > 1 {
			characters++
		}
		text = text[size:]
	}
	return characters, strays
}

// next returns the size of the first character of text, and whether it counts as UTF-8. A stray byte has size 1.
func (d *Decoder) next(text []byte) (size int, isUTF8 bool) {
	r, size := utf8.DecodeRune(text)
	switch {
	case size == 1:
		return 1, r < utf8.RuneSelf
	case d.mostlyLegacy && !d.pageHas(r):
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

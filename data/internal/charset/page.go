// Package charset turns text from outside into UTF-8. The forms of Unicode are recognised from their first bytes. For
// other text, the user names a code page, or Guess picks a page by the feed's language and time zone.
package charset

import (
	"fmt"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
)

// Page is a code page: a meaning for the bytes beyond ASCII.
type Page struct{ encoding encoding.Encoding }

// Western is Windows-1252, the code page that is assumed when nothing points to another.
var Western = Page{charmap.Windows1252}

// spellings maps common names of code pages, which both the WHATWG's list and IANA's lack, to names on those lists.
var spellings = map[string]string{
	"cp874": "windows-874", "cp932": "shift_jis", "windows-932": "shift_jis", "shift-jis": "shift_jis",
	"cp949": "euc-kr", "cp950": "big5", "latin-1": "latin1", "latin-2": "latin2", "macroman": "macintosh", "mac-roman": "macintosh",
}

// Named returns the code page with a name such as windows-1250, cp932 or latin2. The name of a form of Unicode gives a
// page under which every byte that is not Unicode becomes U+FFFD.
func Named(name string) (Page, error) {
	label := strings.ToLower(strings.TrimSpace(name))
	if usual, ok := spellings[label]; ok {
		label = usual
	}
	if strings.HasPrefix(label, "utf-16") || strings.HasPrefix(label, "utf-32") {
		return Page{unicode.UTF8}, nil
	}
	found, err := htmlindex.Get(label)
	if err != nil {
		found, _ = ianaindex.IANA.Encoding(label)
	}
	if found == nil {
		return Page{}, fmt.Errorf("%q is no known encoding: give a name such as windows-1250, shift_jis or latin1", name)
	}
	if !keepsASCII(found) {
		return Page{}, fmt.Errorf("text in %s cannot be read: save the files as UTF-8", label)
	}
	return Page{found}, nil
}

// Chosen returns the code page that a user has named. For "" and "auto" it reports false: the caller should Guess.
func Chosen(name string) (_ Page, chosen bool, err error) {
	if name == "" || strings.EqualFold(name, "auto") {
		return Page{}, false, nil
	}
	page, err := Named(name)
	return page, true, err
}

// keepsASCII reports whether e leaves ASCII as it is, so that rows and fields can be split before they are decoded.
func keepsASCII(e encoding.Encoding) bool {
	const probe = "az09,;|\"\t\r\n\x1b$B~{"
	decoded, err := e.NewDecoder().String(probe)
	return err == nil && decoded == probe
}

// String returns the code page's name, in a form that Named accepts.
func (p Page) String() string {
	name, err := ianaindex.MIME.Name(p.encoding)
	if err != nil {
		name, _ = htmlindex.Name(p.encoding)
	}
	return strings.Replace(name, "windows", "Windows", 1)
}

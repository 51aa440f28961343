// Package clean makes text from outside safe to print.
package clean

import (
	"net/url"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// longestName is the most characters that Name keeps.
const longestName = 200

// sequence matches the escape sequences that colour text or set a title. Dropping the escape character makes any
// sequence harmless, but would leave the rest of these common sequences in the text.
var sequence = regexp.MustCompile(`\x1b(\[[0-?]*[ -/]*[@-~]|\][^\a\x1b]*(\a|\x1b\\))`)

// ID removes the characters that could control a terminal, and turns tabs and line breaks into spaces.
func ID(s string) string {
	if strings.Contains(s, "\x1b") {
		s = sequence.ReplaceAllString(s, "")
	}
	return strings.Map(func(r rune) rune {
		switch {
		case r == '\t', r == '\n', r == '\r', r == '\u2028', r == '\u2029':
			return ' '
		case unicode.IsControl(r), r > unicode.MaxLatin1 && unicode.Is(unicode.Bidi_Control, r), r == '\ufeff':
			return -1
		}
		return r
	}, s)
}

// IsPlain reports whether a text is all printable ASCII, which ID leaves as it is.
func IsPlain(text []byte) bool {
	return !slices.ContainsFunc(text, func(c byte) bool { return c < ' ' || c > '~' })
}

// Name cleans a text as ID does. It also composes accents, collapses white space and bounds the length.
func Name(s string) string {
	s = strings.Join(strings.Fields(norm.NFC.String(ID(s))), " ")
	if len(s) > longestName {
		if runes := []rune(s); len(runes) > longestName {
			return string(runes[:longestName-1]) + "…"
		}
	}
	return s
}

var (
	addressForm = regexp.MustCompile(`^\s*([A-Za-z][A-Za-z0-9+.-]+):[/\\]`)
	// bareLogin matches the user and password of a URL whose scheme was left out.
	bareLogin = regexp.MustCompile(`^[^/\\]+:[^/\\]*@`)
)

// IsAddress reports whether a text is meant as a URL, even if it is malformed.
func IsAddress(text string) bool { return addressForm.MatchString(text) }

// Address returns a URL without its user, password and query, which may be secret. If the URL does not parse, only its
// scheme is safe to show. A file's path is returned unchanged.
func Address(text string) string {
	form := addressForm.FindStringSubmatch(text)
	if form == nil {
		return bareLogin.ReplaceAllString(text, "…@")
	}
	u, err := url.Parse(strings.TrimSpace(text))
	if err != nil || u.Host == "" {
		return form[1] + "://…"
	}
	return (&url.URL{Scheme: u.Scheme, Host: u.Host, Path: u.Path}).String()
}

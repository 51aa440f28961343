package live

import (
	"cmp"
	"html"
	"regexp"
	"slices"
	"strings"
	"sync"

	"perron/data/internal/clean"
	"perron/data/internal/realtime"
	"perron/data/internal/table"
)

// setTexts fills in an alert's texts from the message's alert, in the first of the languages that is on offer.
func (a *alert) setTexts(given *realtime.Alert, languages []string) {
	a.Effect = strings.ToLower(given.Effect.String())
	a.URL = strings.Join(strings.Fields(bounded(clean.ID(pick(given.URL, languages)))), "%20")
	a.Header, a.Description = plain(pick(given.HeaderText, languages)), plain(pick(given.DescriptionText, languages))
	if a.Header == "" {
		a.Header, a.Description, _ = strings.Cut(a.Description, "\n")
	}
	if a.Description == a.Header {
		a.Description = ""
	}
	a.Header = cmp.Or(strings.ReplaceAll(a.Header, "\n", " "), strings.ReplaceAll(a.Effect, "_", " "), "alert")
}

// pick returns the translation in the first of the languages that text has. Failing that, it returns a translation that
// names no language, or else the first translation.
func pick(text realtime.Translated, languages []string) string {
	rank := func(t realtime.Translation) (rank int) {
		tag := strings.ReplaceAll(strings.ToLower(string(t.Language)), "_", "-")
		i := slices.IndexFunc(languages, func(own string) bool { return own != "" && table.SameLanguage(own, tag) })
		switch {
		case t.Text == "":
			i = len(languages) + 2
		case tag == "":
			i = len(languages)
		case i < 0:
			i = len(languages) + 1
		case strings.EqualFold(languages[i], tag):
			return 3 * i
		}
		if strings.HasSuffix(tag, "-html") {
			return 3*i + 2
		}
		return 3*i + 1
	}
	if len(text.Translation) == 0 {
		return ""
	}
	return string(slices.MinFunc(text.Translation, func(a, b realtime.Translation) int { return rank(a) - rank(b) }).Text)
}

// markup returns three patterns of HTML: comments, scripts and styles; tags that break a line; and any other tag.
var markup = sync.OnceValue(func() [3]*regexp.Regexp {
	return [...]*regexp.Regexp{
		regexp.MustCompile(`(?is)<!--.*?-->|<script\b.*?</script>|<style\b.*?</style>`),
		regexp.MustCompile(`(?i)</?(br|p|div|li|tr|h[1-6])\b[^<>]*>`),
		regexp.MustCompile(`</?[A-Za-z][A-Za-z0-9]*(\s[^<>]*)?/?>`),
	}
})

// plain returns a text with no markup, no blank lines, and nothing that could control a terminal.
func plain(text string) string {
	text = bounded(text)
	if strings.Contains(text, "<") {
		for i, instead := range [...]string{"", "\n", ""} {
			text = markup()[i].ReplaceAllString(text, instead)
		}
	}
	var lines []string
	for line := range strings.Lines(html.UnescapeString(text)) {
		if words := strings.Fields(clean.ID(line)); len(words) > 0 {
			lines = append(lines, strings.Join(words, " "))
		}
	}
	return strings.Join(lines, "\n")
}

func bounded(text string) string {
	const mostBytes = 16 << 10
	if len(text) <= mostBytes {
		return text
	}
	return strings.ToValidUTF8(text[:mostBytes], "") + "…"
}

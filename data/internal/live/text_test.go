package live

import (
	"testing"

	"perron/data/internal/realtime"
)

func TestAnAlertIsPlainText(t *testing.T) {
	for text, want := range map[string]string{
		"<p>Use <b>125 St</b>.</p><ul><li>A &amp; C</li></ul>": "Use 125 St.\nA & C",
		"one\r\n\r\n  two<br/>three":                           "one\ntwo\nthree",
		"a < b > c, <3, <me@example.org>":                      "a < b > c, <3, <me@example.org>",
		"<style>p {}</style><!-- x -->seen":                    "seen",
		"\x1b]0;title\a\x1b[31mred&#27;[2J\u202e\x9b":          "red\ufffd",
	} {
		if got := plain(text); got != want {
			t.Errorf("%q: got %q", text, got)
		}
	}
}

func TestAnAlertIsInTheUsersLanguage(t *testing.T) {
	var text realtime.Translated
	for _, language := range []realtime.Text{"de", "en-html", "en", "nl-NL", "nl-BE", "fr"} {
		text.Translation = append(text.Translation, realtime.Translation{Text: language, Language: language})
	}
	for want, languages := range map[string][]string{"en": {"en-GB", "fr"}, "nl-BE": {"nl-be"}, "nl-NL": {"nl"}, "fr": {"", "it", "fr"}, "de": {"it"}} {
		if got := pick(text, languages); got != want {
			t.Errorf("%q: got %s", languages, got)
		}
	}
}

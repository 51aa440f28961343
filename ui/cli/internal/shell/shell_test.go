package shell

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"
)

// The scripts are tested in the real shells, beside the built program.

func TestAShortlistSharesNoMoreThanAllNamesDo(t *testing.T) {
	names := []string{"Sint-Gent"}
	for i := range 2 * MostShown {
		names = append(names, fmt.Sprint("Gent ", i))
	}
	best := Shortlist(append(names, "Gentbrugge", "Gentbrugge"), "gént")
	if len(best) != MostShown+1 || sharedStart(best) != "Gent" || slices.Contains(best, "Sint-Gent") {
		t.Errorf("got %q", best)
	}
}

func TestScriptsEvaluateNothing(t *testing.T) {
	for _, name := range []string{"bash", "zsh", "fish"} {
		if script, ok := Script(name, false); !ok || strings.Contains(script, "eval ") || !strings.Contains(script, " __tabNoDesc ") {
			t.Errorf("%s: got %s", name, script)
		}
	}
}

// FuzzBash checks that any line gets a reply, and that a text which is escaped is read back as one word.
func FuzzBash(f *testing.F) {
	f.Add(`perron route "Gare de`, `l'Ouest "!" (x)`)
	f.Add(`perron --from=a\ b:`, "é$`\\")
	f.Fuzz(func(t *testing.T, line, name string) {
		complete := func([]string) Offer { return Offer{Choices: []Choice{{Text: name}, {Text: name + line}}, Ranked: true} }
		for _, args := range [][]string{{"bash", line, line[len(line)/2:], "9"}, {"zsh", line}, {"fish", line}} {
			if reply := Reply(args, complete); reply[0] != "words" {
				t.Errorf("got %q", reply)
			}
		}
		for _, q := range []quoting{unquoted, singleQuote, doubleQuote} {
			words, open := split(string(q) + q.escape("x"+name) + string(q))
			if utf8.ValidString(name) && (open != unquoted || !slices.Equal(words, []string{"x" + name})) {
				t.Errorf("in %q: got %q", q, words)
			}
		}
	})
}

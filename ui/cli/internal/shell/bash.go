package shell

import "strings"

// Bash leaves the quoting to its scripts. Readline replaces only the end of the word, from its last
// colon, equals sign or open quote, with the only reply or with the start that all replies share.

// The values of COMP_TYPE for which a reply is only shown, or is inserted whole.
const (
	listing   = "63"
	cycling   = "37"
	inserting = "42"
)

// replyToBash completes a line, given up to the cursor. replaced is the end of the line that readline is about to replace,
// and action is COMP_TYPE.
func replyToBash(line, replaced, action string, complete Completer) []string {
	words, _ := split(line)
	before, ok := strings.CutSuffix(line, replaced)
	keptWords, quote := split(before)
	if !ok || len(words) < 2 || len(keptWords) != len(words) || quote == unknownQuote {
		return []string{Offer{}.kind()}
	}
	typed, kept := words[len(words)-1], keptWords[len(words)-1]
	offer := complete.last(words[1:])
	reply := []string{offer.kind()}
	if action == listing && len(offer.Choices) > 1 {
		return append(reply, offer.labels()...)
	}
	var ends []string // what follows the kept part of the word, for each choice
	for _, text := range offer.texts() {
		if end, ok := cutStart(flagOf(typed)+text, kept); ok {
			ends = append(ends, end)
		}
	}
	shared, adds := extension(ends, strings.TrimPrefix(typed, kept))
	switch {
	case len(ends) < 2 || action == cycling || action == inserting:
		for _, end := range ends {
			reply = append(reply, quote.escape(end)+string(quote))
		}
	case adds: // two replies, so that no space follows
		reply = append(reply, quote.escape(shared), quote.escape(shared)+" ")
	default: // replies that share nothing, so that the word stays as it is
		reply = append(append(reply, offer.labels()...), " ")
	}
	return reply
}

// quoting is the quote that is open at some point of a line.
type quoting string

const (
	unquoted     quoting = ""
	singleQuote  quoting = `'`
	doubleQuote  quoting = `"`
	unknownQuote quoting = "?" // in $'…', or after a backslash
)

// split returns the words of a line without their quotes, and the quote that is open at its end. The last
// word may be empty. Variables and patterns are not expanded.
func split(line string) (words []string, open quoting) {
	var word []byte
	inWord := false
	for i := 0; i < len(line); i++ {
		c := line[i]
		switch {
		case open == unquoted && strings.IndexByte(" \t\n", c) >= 0:
			if inWord {
				words = append(words, string(word))
			}
			word, inWord = nil, false
			continue
		case open == unquoted && strings.HasPrefix(line[i:], "$'"), open != singleQuote && line[i:] == `\`:
			return append(words, string(word)), unknownQuote
		case open == unquoted && (c == '\'' || c == '"'):
			open = quoting(c)
		case open == quoting(c):
			open = unquoted
		case c == '\\' && (open == unquoted || open == doubleQuote && strings.IndexByte("$`\"\\", line[i+1]) >= 0):
			i++
			word = append(word, line[i])
		default:
			word = append(word, c)
		}
		inWord = true
	}
	return append(words, string(word)), open
}

// escape returns a text as it must be typed while a quote is open.
func (q quoting) escape(text string) string {
	var b strings.Builder
	for _, r := range text {
		switch {
		case isPlain(r), q == singleQuote && r != '\'', q == doubleQuote && !strings.ContainsRune("$`\"\\!", r):
			b.WriteRune(r)
		default:
			b.WriteString(string(q) + `\` + string(r) + string(q))
		}
	}
	if q != unquoted && strings.HasPrefix(b.String(), string(q)) {
		return string(q) + b.String() // readline takes a leading quote for the quote that is already open, and drops it
	}
	return b.String()
}

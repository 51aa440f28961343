package shell

import (
	"embed"
	"slices"
	"strings"
)

//go:embed perron.bash perron.zsh perron.fish
var scripts embed.FS

// Script returns the completion script for a shell, and false if the shell is none of bash, zsh and fish.
func Script(shell string, describe bool) (string, bool) {
	script, err := scripts.ReadFile("perron." + shell)
	if describe {
		return string(script), err == nil
	}
	return strings.ReplaceAll(string(script), " __tab ", " __tabNoDesc "), err == nil
}

// Offer is what may stand in the place of the word at the cursor.
type Offer struct {
	Choices []Choice
	Ranked  bool // the choices are names from a search, and need not start with the typed word
	Files   bool // if there is no choice, the shell offers file names
}

// Choice is a word, and perhaps what it means.
type Choice struct{ Text, Meaning string }

// Completer returns the offer for the last of the words that follow the program's name.
type Completer func(words []string) Offer

// last returns the offer for the last word, without the unranked choices that do not start with that word.
func (complete Completer) last(words []string) Offer {
	offer, typed := complete(words), words[len(words)-1]
	if !offer.Ranked {
		offer.Choices = slices.DeleteFunc(offer.Choices, func(c Choice) bool { return !StartsWith(flagOf(typed)+c.Text, typed) })
	}
	return offer
}

// Reply answers a script's arguments, which start with the name of its shell. The first line of the
// reply is "files", or else "words". The other lines have the form that the shell's script expects.
func Reply(args []string, complete Completer) []string {
	switch shell, args := args[0], args[1:]; {
	case shell == "bash" && len(args) == 3:
		return replyToBash(args[0], args[1], args[2], complete)
	case shell == "zsh" && len(args) > 0:
		return replyToZsh(args, complete)
	case shell == "fish" && len(args) > 0:
		return replyToFish(args, complete)
	}
	return []string{Offer{}.kind()}
}

func (o Offer) kind() string {
	if o.Files && len(o.Choices) == 0 {
		return "files"
	}
	return "words"
}

func (o Offer) texts() (texts []string) {
	for _, c := range o.Choices {
		texts = append(texts, c.Text)
	}
	return texts
}

// labels returns the choices as a list shows them.
func (o Offer) labels() (labels []string) {
	for _, c := range o.Choices {
		if c.Meaning != "" {
			c.Text += "  (" + c.Meaning + ")"
		}
		labels = append(labels, c.Text)
	}
	return labels
}

// flagOf returns the "--from=" of "--from=Flagey", which is no part of a choice.
func flagOf(word string) string {
	if !strings.HasPrefix(word, "-") {
		return ""
	}
	return word[:strings.Index(word, "=")+1]
}

// replyToZsh gives what the choices add to the word, if anything, and then each choice and its label.
func replyToZsh(words []string, complete Completer) []string {
	offer, typed := complete.last(words), words[len(words)-1]
	reply := []string{offer.kind(), ""}
	if shared, ok := extension(offer.texts(), typed[len(flagOf(typed)):]); ok && len(offer.Choices) > 1 {
		reply[1] = shared
	}
	for i, label := range offer.labels() {
		reply = append(reply, offer.Choices[i].Text, label)
	}
	return reply
}

// replyToFish gives each choice as a whole word, with its meaning after a tab. Fish drops a choice whose
// accents differ from the typed word. So such a name keeps the typed letters, which perron reads as the same name.
func replyToFish(words []string, complete Completer) []string {
	offer, typed := complete.last(words), words[len(words)-1]
	reply := []string{offer.kind()}
	for _, c := range offer.Choices {
		word := flagOf(typed) + c.Text
		if rest, ok := cutStart(word, typed); ok && !strings.HasPrefix(strings.ToLower(word), strings.ToLower(typed)) {
			word = typed + rest
		}
		reply = append(reply, word+"\t"+c.Meaning)
	}
	return reply
}

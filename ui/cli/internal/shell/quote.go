// Package shell completes a command line in bash, zsh and fish, and keeps a feed's text from being run
// by those shells. Its scripts evaluate nothing: they hand perron the line, and insert what it offers, quoted.
package shell

import (
	"os"
	"strings"
	"unicode"
)

// plainMarks are the ASCII marks that no shell acts on inside a word.
const plainMarks = "-_.,:/@+"

func isPlain(r rune) bool {
	return r > unicode.MaxASCII && !unicode.IsSpace(r) || unicode.In(r, unicode.Letter, unicode.Digit) || strings.ContainsRune(plainMarks, r)
}

// Word returns a text as one word that bash, zsh and fish all read as that text.
func Word(text string) string {
	if !strings.ContainsFunc(text, func(r rune) bool { return !isPlain(r) }) {
		return text
	}
	// Between single quotes, fish alone would act on a backslash.
	return "'" + strings.NewReplacer(`'`, `'\''`, `\`, `'\\'`).Replace(text) + "'"
}

// Quotable returns a name without the marks that act even inside double quotes, or once backquotes have
// taken off a layer of quoting. The result never starts as a flag does.
func Quotable(name string) string {
	return blank(name, func(r rune) bool { return strings.ContainsRune("$`\\", r) })
}

// Inert returns a name without any mark that could run something, for a script that evaluates the line
// as cobra's scripts do: the script for PowerShell, and any script of cobra's that a user has saved.
func Inert(name string) string {
	return blank(name, func(r rune) bool {
		return !unicode.In(r, unicode.Letter, unicode.Number, unicode.Mark) && !strings.ContainsRune(plainMarks+"'", r)
	})
}

func blank(name string, unwanted func(rune) bool) string {
	words := strings.FieldsFunc(name, func(r rune) bool { return r == ' ' || unwanted(r) })
	return strings.TrimLeft(strings.Join(words, " "), " ~=%"+plainMarks)
}

// ExpandPath fills in ~ and the environment's variables in a path. The shell has not done so yet on a line that is
// being completed.
func ExpandPath(path string) string {
	if _, err := os.Stat(path); err == nil {
		return path
	}
	if rest, ok := strings.CutPrefix(path+"/", "~/"); ok {
		path = "$HOME/" + strings.TrimSuffix(rest, "/")
	}
	return os.ExpandEnv(path)
}

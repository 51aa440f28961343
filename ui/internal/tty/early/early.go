// Package early keeps bubbletea from asking the terminal for its background colour in its init
// function. On a terminal that does not answer, that stalls every command for five seconds and loses
// the first keys.
//
// The question is skipped under TERM=dumb, so this package sets that until package tty undoes it.
// Go initialises packages in the order of their paths, each as soon as its imports are done. With
// syscall as its only import this one comes before "time", and so before "os" and bubbletea. Do not
// add an import.
package early

import "syscall"

var term, hadTerm = syscall.Getenv("TERM")

func init() { _ = syscall.Setenv("TERM", "dumb") }

// Undo gives TERM its value back.
func Undo() {
	if hadTerm {
		_ = syscall.Setenv("TERM", term)
	} else {
		_ = syscall.Unsetenv("TERM")
	}
}

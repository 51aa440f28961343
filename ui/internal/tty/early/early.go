// Package early keeps bubbletea from asking the terminal for its background colour in its init
// function. On a terminal that does not answer, the question stalls every command for five seconds and loses
// the first keys.
//
// The question is skipped if lipgloss has been told the answer. Go initialises packages in the order of
// their paths, each as soon as its imports are done, so a package that imported lipgloss would come
// after bubbletea. This package imports nothing, and has the linker find lipgloss's function. A test holds that
// no question is asked.
package early

import _ "unsafe" // for go:linkname

//go:linkname setHasDarkBackground github.com/charmbracelet/lipgloss.SetHasDarkBackground
func setHasDarkBackground(dark bool)

func init() {
	// Lipgloss is not initialised yet, and the call needs only static data. Should lipgloss ever need more, the panic
	// is dropped, and bubbletea asks its question.
	defer func() { _ = recover() }()
	setHasDarkBackground(true)
}

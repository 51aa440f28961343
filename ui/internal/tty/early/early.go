// Package early keeps bubbletea from asking the terminal for its background colour in its init
// function. On a terminal that does not answer, that stalls every command for five seconds and loses
// the first keys.
//
// The question is skipped if lipgloss has been told the answer. Go initialises packages in the order of
// their paths, each as soon as its imports are done, so one that imported lipgloss would come after
// bubbletea. This one imports nothing, and has the linker find the function. A test holds that it works.
package early

import _ "unsafe" // for go:linkname

//go:linkname setHasDarkBackground github.com/charmbracelet/lipgloss.SetHasDarkBackground
func setHasDarkBackground(dark bool)

func init() {
	// The call needs only what the compiler has laid out. If that should change, the question is asked.
	defer func() { _ = recover() }()
	setHasDarkBackground(true)
}

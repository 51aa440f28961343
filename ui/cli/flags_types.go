package cli

import (
	"errors"
	"slices"

	"perron/ui/internal/drawing/theme"
)

// flagFunc is a flag that hands its text to a function.
type flagFunc struct {
	kind, usual string
	set         func(text string) error
}

func (f flagFunc) Type() string          { return f.kind }
func (f flagFunc) String() string        { return f.usual }
func (f flagFunc) Set(text string) error { return f.set(text) }

// backgroundFlag is the value of --theme.
type backgroundFlag theme.Background

var backgroundNames = []string{theme.Unknown: "auto", theme.Dark: "dark", theme.Light: "light"}

func (b *backgroundFlag) Type() string   { return "name" }
func (b *backgroundFlag) String() string { return backgroundNames[*b] }

func (b *backgroundFlag) Set(text string) error {
	i := slices.Index(backgroundNames, text)
	if i < 0 {
		return errors.New("give auto, light or dark")
	}
	*b = backgroundFlag(i)
	return nil
}

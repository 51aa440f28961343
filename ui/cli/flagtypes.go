package cli

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"perron/ui/internal/drawing/theme"
	"perron/ui/internal/wording/format"
	"perron/ui/internal/wording/when"
)

// flagFunc is a flag that hands its text to a function.
type flagFunc struct {
	kind, usual string
	set         func(text string) error
}

func (f flagFunc) Type() string          { return f.kind }
func (f flagFunc) String() string        { return f.usual }
func (f flagFunc) Set(text string) error { return f.set(text) }

// noChoice is the value of a list with nothing in it.
const noChoice = "none"

// listFlag is a flag that takes the names of some choices, with commas between them.
func listFlag[V fmt.Stringer](kind string, choices []V, choose func(V)) flagFunc {
	names := format.Names(slices.Values(choices))
	return flagFunc{kind, "", func(text string) error {
		if text == noChoice {
			return nil
		}
		for name := range strings.SplitSeq(text, ",") {
			word := strings.ToLower(strings.TrimSpace(name))
			i := slices.IndexFunc(names, func(known string) bool { return word == known || word == format.Plural(known) })
			if i < 0 {
				return fmt.Errorf("%q is none of %s", name, strings.Join(names, ", "))
			}
			choose(choices[i])
		}
		return nil
	}}
}

// numberFlag is a flag for a number, which may have one of some units after it.
func numberFlag(x *float64, kind string, units map[string]float64) flagFunc {
	return flagFunc{kind, fmt.Sprint(*x), func(text string) (err error) {
		number := strings.TrimRight(text, "kmh/")
		if *x, err = strconv.ParseFloat(strings.TrimSpace(number), 64); number != text {
			*x *= units[text[len(number):]]
		}
		if err != nil || number != text && units[text[len(number):]] == 0 {
			return fmt.Errorf("give a number of %s", kind)
		}
		return nil
	}}
}

// metresFlag is a flag for a distance, which notes that it was given.
func metresFlag(metres *float64, given *bool) flagFunc {
	number := numberFlag(metres, "metres", map[string]float64{"m": 1, "km": 1000})
	return flagFunc{number.kind, number.usual, func(text string) error {
		*given = true
		return number.set(text)
	}}
}

// durationFlag is a flag for a length of time, or "all" for the longest.
func durationFlag(d *time.Duration, usual string, all time.Duration) flagFunc {
	return flagFunc{"duration", usual, func(text string) error {
		var ok bool
		if *d, ok = when.Duration(text); text == "all" {
			*d = all
		} else if !ok {
			return errors.New("give a length of time, such as 90s, 45m or 1h30")
		}
		return nil
	}}
}

// durationText returns the text from which a durationFlag gets a length of time.
func durationText(d time.Duration) string { return strings.Replace(format.Exact(d), " min", "m", 1) }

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

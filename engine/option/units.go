package option

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// Unit is how a Number is read and written.
type Unit[V any] struct {
	// Form names the unit in a flag's help.
	Form  string
	Parse func(text string) (V, error)
	// Text writes a value so that Parse reads it again, and Words writes it for people.
	Text, Words func(V) string
}

// The units of distance and speed.
var (
	Metres = measure("metres", "m", map[string]float64{"m": 1, "km": 1000})
	Speed  = measure("km/h", "km/h", map[string]float64{"km/h": 1})
)

// measure returns the unit of a number that is shown with a symbol. It may be typed with any of the symbols of factors.
func measure(form, symbol string, factors map[string]float64) Unit[float64] {
	text := func(x float64) string { return strconv.FormatFloat(x, 'g', -1, 64) }
	parse := func(typed string) (float64, error) {
		digits := strings.TrimRight(typed, "kmh/")
		x, err := strconv.ParseFloat(strings.TrimSpace(digits), 64)
		factor := factors[cmp.Or(typed[len(digits):], symbol)]
		if err != nil || factor == 0 {
			return 0, fmt.Errorf("give a number of %s", form)
		}
		return x * factor, nil
	}
	return Unit[float64]{form, parse, text, func(x float64) string { return text(x) + " " + symbol }}
}

// Duration returns the unit of a length of time, in which the text "all" stands for longest.
func Duration(longest time.Duration) Unit[time.Duration] {
	parse := func(text string) (time.Duration, error) {
		if text == "all" {
			return longest, nil
		}
		if d, ok := ParseDuration(text); ok {
			return d, nil
		}
		return 0, errors.New("give a length of time, such as 90s, 45m or 1h30")
	}
	text := func(d time.Duration) string { return strings.Replace(DurationWords(d), " min", "m", 1) }
	return Unit[time.Duration]{"duration", parse, text, DurationWords}
}

// Refusing returns the unit with a further check of what it reads.
func (u Unit[V]) Refusing(isBad func(V) bool, advice string) Unit[V] {
	parse := u.Parse
	u.Parse = func(text string) (V, error) {
		value, err := parse(text)
		if err == nil && isBad(value) {
			err = errors.New(advice)
		}
		return value, err
	}
	return u
}

// Worded returns the unit with other words for its values.
func (u Unit[V]) Worded(words func(V) string) Unit[V] {
	u.Words = words
	return u
}

const day = 24 * time.Hour

var daysAndRest = regexp.MustCompile(`^(?:(\d{1,4})d)?(.*)$`)

// ParseDuration reads a length of time that is not negative: 45m, 90s, 1h30, 2d, or a number of minutes.
func ParseDuration(text string) (time.Duration, bool) {
	m := daysAndRest.FindStringSubmatch(strings.NewReplacer(" ", "", "min", "m").Replace(strings.ToLower(text)))
	if m == nil || m[0] == "" {
		return 0, false
	}
	rest := cmp.Or(m[2], "0")
	if last := rest[len(rest)-1]; last >= '0' && last <= '9' {
		rest += "m"
	}
	const longest = 100 * 366 * day
	days, _ := strconv.Atoi(m[1]) // 0 if there are none
	d, err := time.ParseDuration(rest)
	return d + time.Duration(days)*day, err == nil && d >= 0 && d < longest
}

// DurationWords writes a length of time exactly, as in 7 min, 2h05 or 1m30s.
func DurationWords(d time.Duration) string {
	switch minutes := int(d / time.Minute); {
	case d%time.Minute != 0:
		return d.String()
	case minutes < 60:
		return strconv.Itoa(minutes) + " min"
	case minutes%60 == 0:
		return strconv.Itoa(minutes/60) + "h"
	default:
		return fmt.Sprintf("%dh%02d", minutes/60, minutes%60)
	}
}

// PeriodWords writes a long time in whole days or hours where it can, as in 24 hours or 8 days.
func PeriodWords(d time.Duration) string {
	switch {
	case d > day && d%day == 0:
		return fmt.Sprintf("%d days", d/day)
	case d == time.Hour:
		return "1 hour"
	case d%time.Hour == 0:
		return fmt.Sprintf("%d hours", d/time.Hour)
	}
	return DurationWords(d)
}

// LineWords writes the name of a line, which may have its operator's name after an @, as in 71 of STIB.
func LineWords(name string) string { return strings.Replace(name, "@", " of ", 1) }

// Plural returns the plural of a noun.
func Plural(noun string) string {
	if strings.HasSuffix(noun, "s") {
		return noun + "es"
	}
	return noun + "s"
}

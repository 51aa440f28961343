package option

import (
	"cmp"
	"errors"
	"slices"
	"strconv"
	"strings"
)

// Switch is the type of an option that is on or off.
type Switch struct{ On *bool }

// Form implements Value.
func (Switch) Form() string { return "bool" }

// Items implements Value.
func (s Switch) Items() []Item {
	if *s.On {
		return []Item{{Text: "true"}}
	}
	return nil
}

// Add implements Value.
func (s Switch) Add(item Item) (err error) {
	*s.On, err = strconv.ParseBool(item.Text)
	return err
}

// Retain implements Value.
func (s Switch) Retain(keep func(int) bool) { *s.On = *s.On && keep(0) }

// Words implements Stepper.
func (s Switch) Words() string { return YesOrNo(*s.On) }

// YesOrNo words the state of a switch.
func YesOrNo(isOn bool) string {
	if isOn {
		return "yes"
	}
	return "no"
}

// Step implements Stepper.
func (s Switch) Step(int) { *s.On = !*s.On }

// Either is the type of an option that holds one of two words.
type Either struct {
	Noun, First, Second string
	IsSecond            *bool
}

// Form implements Value.
func (e Either) Form() string { return e.Noun }

// Items implements Value.
func (e Either) Items() []Item {
	if *e.IsSecond {
		return []Item{{Text: e.Second}}
	}
	return []Item{{Text: e.First}}
}

// Add implements Value.
func (e Either) Add(item Item) error {
	if *e.IsSecond = item.Text == e.Second; !*e.IsSecond && item.Text != e.First {
		return errors.New("give " + e.First + " or " + e.Second)
	}
	return nil
}

// Retain implements Value.
func (e Either) Retain(keep func(int) bool) { Switch{e.IsSecond}.Retain(keep) }

// Field gives a Number the field in which it lies, and says whether the number is set.
type Field[V cmp.Ordered] struct {
	Get func() (value V, isSet bool)
	Set func(value V, isSet bool)
}

// Always returns the Field of a number that always has a value.
func Always[V cmp.Ordered](at *V) Field[V] {
	return Field[V]{func() (V, bool) { return *at, true }, func(value V, _ bool) { *at = value }}
}

// UnlessZero returns the Field of a number that is not set while it is zero.
func UnlessZero[V cmp.Ordered](at *V) Field[V] {
	var zero V
	return Field[V]{func() (V, bool) { return *at, *at != zero }, Always(at).Set}
}

// Number is the type of an option that holds one quantity.
type Number[V cmp.Ordered] struct {
	Field[V]
	Unit Unit[V]
	// Steps are the values that the settings go through, rising, with spaces between them.
	Steps string
	// Unset is what the settings show for a number that is not set. It takes the place of Usual among the steps.
	Unset string
	Usual V
	// Off has the texts with which a flag unsets the number.
	Off []string
}

// Form implements Value.
func (n Number[V]) Form() string { return n.Unit.Form }

// Items implements Value.
func (n Number[V]) Items() []Item {
	if value, isSet := n.Get(); isSet {
		return []Item{{Text: n.Unit.Text(value)}}
	}
	return nil
}

// Add implements Value.
func (n Number[V]) Add(item Item) error {
	if slices.Contains(n.Off, item.Text) {
		n.unset()
		return nil
	}
	value, err := n.Unit.Parse(item.Text)
	if err == nil {
		n.Set(value, true)
	}
	return err
}

// Retain implements Value.
func (n Number[V]) Retain(keep func(int) bool) {
	if !keep(0) {
		n.unset()
	}
}

func (n Number[V]) unset() {
	var zero V
	n.Set(zero, false)
}

// Words implements Stepper.
func (n Number[V]) Words() string {
	if value, isSet := n.Get(); isSet {
		return n.Unit.Words(value)
	}
	return n.Unset
}

// Step implements Stepper.
func (n Number[V]) Step(direction int) {
	var steps []V
	for text := range strings.FieldsSeq(n.Steps) {
		if step, err := n.Unit.Parse(text); err == nil {
			steps = append(steps, step)
		}
	}
	value, isSet := n.Get()
	if !isSet {
		value = n.Usual
	}
	if value = Step(steps, value, direction); n.Unset != "" && value == n.Usual {
		n.unset()
	} else {
		n.Set(value, true)
	}
}

// Step returns the next of some rising steps above a value (direction 1) or below it (-1). Beyond the last step, it
// returns the value.
func Step[V cmp.Ordered](steps []V, value V, direction int) V {
	i, exact := slices.BinarySearch(steps, value)
	if direction < 0 {
		i--
	} else if exact {
		i++
	}
	if i < 0 || i >= len(steps) {
		return value
	}
	return steps[i]
}

// Limit is the type of an option that allows at most so many of something, or any number.
type Limit struct {
	// Beyond is the least number that is not allowed, or 0 for no limit.
	Beyond *int
	// Offered is the highest limit that the settings step up to.
	Offered int
}

const noLimit = "any"

// Form implements Value.
func (Limit) Form() string { return "N" }

// Items implements Value.
func (l Limit) Items() []Item {
	if *l.Beyond == 0 {
		return nil
	}
	return []Item{{Text: l.Words()}}
}

// Add implements Value. Of two limits, the lower holds.
func (l Limit) Add(item Item) error {
	if item.Text == noLimit {
		return nil
	}
	most, err := strconv.ParseUint(strings.TrimSpace(item.Text), 10, 16)
	if err != nil {
		return errors.New("give a number from 0 on, or any")
	}
	if *l.Beyond == 0 || int(most) < *l.Beyond {
		*l.Beyond = int(most) + 1
	}
	return nil
}

// Retain implements Value.
func (l Limit) Retain(keep func(int) bool) {
	if !keep(0) {
		*l.Beyond = 0
	}
}

// Words implements Stepper.
func (l Limit) Words() string {
	if *l.Beyond == 0 {
		return noLimit
	}
	return strconv.Itoa(*l.Beyond - 1)
}

// Step implements Stepper. The steps go round: "any" lies before the lowest limit, and after the highest.
func (l Limit) Step(direction int) {
	switch {
	case direction > 0 && *l.Beyond > l.Offered:
		*l.Beyond = 0
	case direction < 0 && *l.Beyond == 0:
		*l.Beyond = l.Offered + 1
	default:
		*l.Beyond += direction
	}
}

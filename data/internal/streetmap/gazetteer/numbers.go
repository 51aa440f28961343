package gazetteer

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"perron/data/internal/spelling"
)

// number is a house number: its figure in the high bits, and the index of its suffix in the low bits. The zero value is
// no number.
type number uint32

const (
	suffixBits    = 5
	largestFigure = 1<<(32-suffixBits) - 1
)

var suffixes = append([]string{""}, strings.Fields("a b c d e f g h i j k l m n o p q r s t u v w x y z bis ter quater")...)

func (n number) figure() int { return int(n >> suffixBits) }

func (n number) plain() number { return n >> suffixBits << suffixBits }

// with returns the number with a word as its suffix, and whether the word is a suffix.
func (n number) with(word string) (number, bool) {
	i := slices.Index(suffixes, word)
	return n.plain() | number(max(0, i)), i >= 0
}

func (n number) String() string {
	suffix := suffixes[n-n.plain()]
	if len(suffix) == 1 {
		suffix = strings.ToUpper(suffix)
	}
	return strconv.Itoa(n.figure()) + suffix
}

// numberIn returns the number that a folded word starts with, and whether the number is the whole word.
func numberIn(word string) (n number, whole bool) {
	suffix := strings.TrimLeft(word, spelling.Digits)
	figure, err := strconv.Atoi(word[:len(word)-len(suffix)])
	if err != nil || figure > largestFigure {
		return 0, false
	}
	return number(figure << suffixBits).with(suffix)
}

// numbersOf returns the numbers that a tag gives one house, as "12A", "12;14" and "12-16" do. A flat's number, as in
// "12/3", is left out.
func numbersOf(tag string) (all []number) {
	const most = 20
	if n, whole := numberIn(tag); whole {
		return []number{n}
	}
	for part := range strings.FieldsFuncSeq(tag, func(r rune) bool { return strings.ContainsRune(";,-–", r) }) {
		words := append(spelling.Fold(part), spelling.Word{}, spelling.Word{})
		n, _ := numberIn(words[0].Text)
		if longer, ok := n.with(words[1].Text); ok && n == n.plain() {
			n = longer
		}
		if n.figure() > 0 && len(all) < most {
			all = append(all, n)
		}
	}
	return all
}

// findHouse returns the house with a number or, failing that, a house with the same figure.
func findHouse(houses []house, n number) (house, bool) {
	for _, wanted := range []number{n, n.plain()} {
		i, found := slices.BinarySearchFunc(houses, wanted, func(h house, n number) int { return cmp.Compare(h.number, n) })
		if found || wanted == n.plain() && i < len(houses) && houses[i].number.plain() == wanted {
			return houses[i], true
		}
	}
	return house{}, false
}

// nearestHouse returns the house that most likely lies near a number that the map lacks. Odd and even numbers face each
// other, and need not keep pace.
func nearestHouse(houses []house, n number) house {
	const otherSide = 10
	apart := func(h house) int {
		d := h.number.figure() - n.figure()
		return max(d, -d) + otherSide*(d&1)
	}
	return slices.MinFunc(houses, func(a, b house) int { return apart(a) - apart(b) })
}

// mayBePostcode reports whether a number is long enough to be a postcode.
func (n number) mayBePostcode() bool { return n.figure() >= 1000 }

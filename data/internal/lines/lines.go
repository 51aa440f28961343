// Package lines finds lines and operators by the names that a traveller types, and suggests names that are alike.
package lines

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"perron/data/internal/spelling"
	"perron/data/internal/table"
)

// Kind says whether a name is a line's name or an operator's name.
type Kind uint8

// The kinds of name.
const (
	OfLine Kind = iota
	OfOperator
)

// ofOperator stands between a line's name and its operator's name, as in "5@STIB".
const ofOperator = "@"

// Names looks up the names of a table's lines and operators, both as translated into Language and as in the feeds.
type Names struct {
	Table    *table.Table
	Language string
}

// Routes returns the routes of the line or the operator with the given name, ignoring case.
func (n Names) Routes(kind Kind, name string) (routes []table.RouteIndex) {
	name = strings.TrimSpace(name)
	goesBy := n.isOfOperator
	if kind == OfLine {
		goesBy = n.isOfLine
	}
	for i := range table.RouteIndex(len(n.Table.Routes)) {
		if name != "" && goesBy(&n.Table.Routes[i], name) {
			routes = append(routes, i)
		}
	}
	return routes
}

func (n Names) reads(text table.TextIndex, name string) bool {
	return strings.EqualFold(n.Table.Translate(text, n.Language), name) || n.Language != "" && strings.EqualFold(n.Table.Text(text), name)
}

func (n Names) isOfOperator(r *table.Route, name string) bool {
	return n.reads(r.Agency, name) || strings.EqualFold(n.Table.Feeds[r.Feed].Name, name)
}

func (n Names) isOfLine(r *table.Route, name string) bool {
	if line, operator, ok := strings.Cut(name, ofOperator); ok && n.reads(r.Name, line) && n.isOfOperator(r, operator) {
		return true
	}
	return n.reads(r.Name, name)
}

// Ref returns a name by which Routes finds a line. It adds "@operator" if another operator has a line of that name.
func (n Names) Ref(line table.Line, feed string) string {
	qualified := line.Name + ofOperator + cmp.Or(line.Agency, feed)
	if own := len(n.Routes(OfLine, qualified)); own > 0 && own < len(n.Routes(OfLine, line.Name)) {
		return qualified
	}
	return line.Name
}

// suggested is the most names that Suggest returns.
const suggested = 8

// Suggest returns the known names that are most like an unknown name, or all names if there are only a few.
func (n Names) Suggest(kind Kind, name string) []string {
	if line, _, ok := strings.Cut(name, ofOperator); ok && kind == OfLine {
		if refs := n.refsOf(line); len(refs) > 0 {
			return refs[:min(len(refs), suggested)]
		}
	}
	all, typed := n.all(kind), folded(name)
	unlikeness := map[string]int{}
	for _, known := range all {
		unlikeness[known] = unlike(typed, folded(known))
	}
	slices.SortStableFunc(all, func(a, b string) int { return cmp.Compare(unlikeness[a], unlikeness[b]) })
	if len(all) > suggested {
		all = slices.DeleteFunc(all[:suggested], func(known string) bool { return unlikeness[known] > max(1, len(typed)/2)*editCost })
	}
	return all
}

// refsOf returns "line@operator" for each operator that has a line of the given name.
func (n Names) refsOf(line string) []string {
	refs := map[string]bool{}
	for _, i := range n.Routes(OfLine, line) {
		known := n.Table.LineOf(i, n.Language)
		refs[known.Name+ofOperator+cmp.Or(known.Agency, n.Table.Feeds[n.Table.Routes[i].Feed].Name)] = true
	}
	return slices.Sorted(maps.Keys(refs))
}

// all returns the names of all lines, or of all operators, sorted.
func (n Names) all(kind Kind) []string {
	names := map[string]bool{}
	for _, r := range n.Table.Routes {
		if kind == OfLine {
			names[n.Table.Translate(r.Name, n.Language)] = true
		} else {
			names[n.Table.Translate(r.Agency, n.Language)] = true
			names[n.Table.Feeds[r.Feed].Name] = true
		}
	}
	delete(names, "")
	return slices.Sorted(maps.Keys(names))
}

// folded returns the letters and digits of a name, without case or accents.
func folded(name string) (letters []rune) {
	const longest = 80
	for _, word := range spelling.Fold(name) {
		letters = append(letters, []rune(word.Text)...)
	}
	return letters[:min(len(letters), longest)]
}

// editCost is the unlikeness of one wrong, missing or extra letter. A text that is part of a name costs less: 1.
const editCost = 2

// unlike returns how much a typed name differs from a known name, by their Levenshtein distance.
func unlike(typed, known []rune) int {
	if len(typed) > 0 && len(typed) < len(known) && strings.Contains(string(known), string(typed)) {
		return 1
	}
	edits := make([]int, len(known)+1) // edits[k] is the distance from the typed letters so far to known[:k]
	for k := range edits {
		edits[k] = k
	}
	for _, letter := range typed {
		diagonal := edits[0]
		edits[0]++
		for k := range known {
			if known[k] != letter {
				diagonal = 1 + min(diagonal, edits[k], edits[k+1])
			}
			diagonal, edits[k+1] = edits[k+1], diagonal
		}
	}
	return editCost * edits[len(known)]
}

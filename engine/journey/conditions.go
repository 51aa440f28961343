package journey

import (
	"cmp"
	"slices"

	"perron/engine/option"
)

// Condition is one thing that a query asks of its journeys.
type Condition struct {
	Kind ConditionKind
	// Name names the mode, line, operator or place that the condition is about. Other conditions have no name.
	Name string
	// Namesake tells apart places to avoid that have one Name. It counts them from 1, in the order of Needs.Avoid.
	// If it is 0, the condition is about every place of that name.
	Namesake int
}

// Conditions returns the conditions in the query's Needs and Without, in the order of their kinds.
func (q Query) Conditions() (all []Condition) {
	options := q.Options()
	for _, o := range options {
		all = append(all, conditionsOf(o, options)...)
	}
	slices.SortStableFunc(all, func(a, b Condition) int { return cmp.Compare(a.Kind, b.Kind) })
	return all
}

// conditionsOf returns a condition for each item of an option, or none if the option is no condition.
func conditionsOf(o option.Option, options []option.Option) (all []Condition) {
	if o.Kind == 0 {
		return nil
	}
	items := o.Items()
	for i, item := range items {
		c := Condition{Kind: ConditionKind(o.Kind)}
		if o.IsList() || item.Place != nil {
			c.Name = item.Text
		} else if with, ok := option.Named(options, o.With); ok && len(with.Items()) > 0 {
			c.Name = with.Items()[0].Text // a stay is named after its via
		}
		if item.Place != nil && countNamed(items, c.Name) > 1 {
			c.Namesake = countNamed(items[:i+1], c.Name)
		}
		all = append(all, c)
	}
	return all
}

func countNamed(items []option.Item, name string) (n int) {
	for _, item := range items {
		if item.Text == name {
			n++
		}
	}
	return n
}

// covers reports whether c is about the same thing as a query's own condition, which comes from option o.
func (c Condition) covers(own Condition, o option.Option) bool {
	return c.Kind == own.Kind && (!o.IsList() || c.Name == own.Name && (c.Namesake == 0 || c.Namesake == own.Namesake))
}

// Dropping returns the query without some of its conditions. A via takes its stay with it.
func (q Query) Dropping(conditions ...Condition) Query {
	options := q.Options()
	for _, o := range options {
		if own := conditionsOf(o, options); len(own) > 0 {
			o.Retain(func(i int) bool {
				return !slices.ContainsFunc(conditions, func(c Condition) bool { return c.covers(own[i], o) })
			})
		}
	}
	if slices.ContainsFunc(conditions, func(c Condition) bool { return c.Kind == ByVia }) {
		option.ClearIdle(options)
	}
	return q
}

// In returns the option of a query that a condition comes from, and the item of that option.
// It serves perron's own front ends, and is not promised to other programs.
func (c Condition) In(q Query) (option.Option, option.Item) {
	options := q.Options()
	for _, o := range options {
		if i := slices.IndexFunc(conditionsOf(o, options), func(own Condition) bool { return c.covers(own, o) }); i >= 0 {
			return o, o.Items()[i]
		}
	}
	return option.Option{}, option.Item{Text: c.Name}
}

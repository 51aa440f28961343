package pareto

import (
	"cmp"
	"math/bits"

	"perron/data"
	"perron/data/graph"
	"perron/engine/internal/corridor"
	"perron/engine/journey"
)

// counts holds the numbers of all criteria in one word, each in a field whose highest bit is a guard. Sums
// are then one addition, and dominance one subtraction and a mask.
type counts uint64

// packing says where each criterion lies in counts, and what each move adds.
//
// Fields have only two widths, so that all can be compared at once. Legs are few, and have narrow fields.
// Hops and minutes have wide fields, which share the rest of the word.
type packing struct {
	fields               []field
	narrowBits, wideBits int
	guards, wideGuards   counts
	most                 counts // every field full
	byHops               bool

	// These are what a run adds, by its mode: for a ride, for a hop, and for a minute of a hop.
	ride, hop, hopMinute [corridor.Nothing + 1]counts
	// These are what an edge adds, by the kind of its move: once, and for a minute.
	move, moveMinute [moveKinds]counts

	// Under a limit on rides, the rides have a field even if they are no criterion.
	allowed counts // the most that each field may count
	shown   counts // the bits of the fields that are criteria
}

type field struct {
	criterion Criterion
	shift     int
}

// moveKinds is how many kinds a graph.Move has room for.
const moveKinds = 4

// newPacking shares the 64 bits out among the criteria that walks or runs of the given modes can add to. It reports
// whether each criterion gets the width that it declares. mostRides is the limit on rides, or 0 for none.
func newPacking(criteria Criteria, byHops bool, modes data.Modes, mostRides graph.Rides) (p packing, fits bool) {
	p.byHops = byHops
	var used, wide Criteria
	for c := range AllCriteria().All() {
		isCounted := criteria.Has(c) || c == Rides && mostRides > 0
		if isCounted && (definitions[c].byEdge || c.Modes()&modes != 0) {
			used = used.With(c)
			if c.unit(byHops) != legs {
				wide = wide.With(c)
			}
		}
	}
	wide = cmp.Or(wide, used)
	for c := range (used &^ wide).All() {
		p.narrowBits = max(p.narrowBits, definitions[c].width)
	}
	p.wideBits = min(32, (64-p.narrowBits*(used&^wide).size())/max(1, wide.size()))

	shift := 0
	for c := range used.All() {
		width := p.narrowBits
		if wide.Has(c) {
			if width = p.wideBits; width < definitions[c].width {
				return packing{}, false
			}
			p.wideGuards |= 1 << (shift + width - 1)
		}
		p.fields = append(p.fields, field{c, shift})
		p.charge(c, 1<<shift)
		full := counts(1<<(width-1) - 1)
		p.guards |= (full + 1) << shift
		p.most |= full << shift
		if criteria.Has(c) {
			p.shown |= full << shift
		}
		if c == Rides && mostRides > 0 {
			full = counts(mostRides)
		}
		p.allowed |= full << shift
		shift += width
	}
	return p, true
}

// charge sets what runs and edges add for a criterion, given the counts of one of its units.
func (p *packing) charge(c Criterion, one counts) {
	declared, unit := &definitions[c], c.unit(p.byHops)
	switch {
	case declared.byEdge && unit == minutes:
		p.moveMinute[declared.kind] += one
	case declared.byEdge:
		p.move[declared.kind] += one
	default:
		byMode := [...][]counts{legs: p.ride[:], hops: p.hop[:], minutes: p.hopMinute[:]}[unit]
		for mode := range declared.modes.All() {
			byMode[mode] += one
		}
	}
}

// of returns the counts of a journey, or false if they do not fit.
func (p *packing) of(j journey.Journey) (sum counts, fits bool) {
	for _, f := range p.fields {
		n := counts(f.criterion.Count(j, p.byHops))
		if n>>bits.TrailingZeros64(uint64(p.guards>>f.shift)) != 0 {
			return 0, false
		}
		sum += n << f.shift
	}
	return sum, true
}

// aboard returns the counts of riding along a connection.
func (p *packing) aboard(c *corridor.Connection) counts {
	return p.hop[c.Hop] + p.forMinutes(p.hopMinute[c.Hop], c.Arrive-c.Depart)
}

// onFoot returns the counts of a move.
func (p *packing) onFoot(move graph.Move) counts {
	return p.move[move.Kind()] + p.forMinutes(p.moveMinute[move.Kind()], move.Takes())
}

// forMinutes returns the counts of a time, given the counts of one minute. Too many minutes set their field's guard
// bit, and never spill into the next field.
func (p *packing) forMinutes(each counts, takes data.Seconds) counts {
	if each == 0 {
		return 0
	}
	return each * min(counts(roundUp(takes)), 1<<(p.wideBits-1))
}

// allows reports whether some counts keep to the limit on rides.
func (p *packing) allows(c counts) bool { return c.within(p.allowed, p.guards) }

// isNoWorse reports whether a is at most b in every criterion.
func (p *packing) isNoWorse(a, b counts) bool { return (a & p.shown).within(b&p.shown, p.guards) }

// within reports whether a is at most b in every field.
func (a counts) within(b, guards counts) bool { return ((b|guards)-a)&guards == guards }

// below returns the bits of the fields whose guards are given.
func (p *packing) below(guards counts) counts {
	return guards - (guards&p.wideGuards)>>((p.wideBits-1)&63) - (guards&^p.wideGuards)>>((p.narrowBits-1)&63)
}

// least returns, in each field, the smaller of a and b.
func (p *packing) least(a, b counts) counts { return a ^ (a^b)&p.below(((a|p.guards)-b)&p.guards) }

// sum returns a + b, with a field that overflows left full.
func (p *packing) sum(a, b counts) counts {
	if overflown := (a + b) & p.guards; overflown != 0 {
		return ((a + b) | p.below(overflown)) &^ p.guards
	}
	return a + b
}

package pareto

import (
	"math/bits"

	"perron/data"
	"perron/data/graph"
	"perron/engine/internal/corridor"
	"perron/engine/journey"
)

// counts holds the numbers of all criteria in one word, each in a field with a guard bit above it. Sums
// are then one addition, and dominance one subtraction and a mask.
type counts uint64

// packing says where each criterion lies in counts, and what each move adds.
type packing struct {
	guards, wideGuards counts
	most               counts // every field full
	wideBits           int
	fields             []field
	byHops             bool

	ride, hop    [corridor.Nothing + 1]counts // by mode
	walk, minute counts
	// tooManyMinutes is the fewest on foot that do not fit their field.
	tooManyMinutes int

	// Under a limit on rides, those are counted even if they are no criterion.
	allowed counts // the most of each field
	shown   counts // the bits of the criteria
}

type field struct {
	criterion Criterion
	shift     int
}

// narrowBits is the size of a field that counts neither hops nor minutes, beside others that do.
const narrowBits = 8

// newPacking shares the 64 bits out among those criteria that some modes can add to. A journey may have
// some most rides, unless that is 0.
func newPacking(criteria Criteria, byHops bool, modes data.Modes, mostRides graph.Rides) packing {
	counted := criteria
	if mostRides > 0 {
		counted = counted.With(Rides)
	}
	var used, wide Criteria
	for c := range counted.All() {
		for mode := range modes.With(data.Walk).All() {
			if charged := definitions[c].charge(mode, byHops); charged.hop+charged.minute > 0 {
				used, wide = used.With(c), wide.With(c)
			} else if charged.once > 0 {
				used = used.With(c)
			}
		}
	}
	if wide == 0 {
		wide = used
	}
	narrow := bits.OnesCount32(uint32(used &^ wide))
	p, shift := packing{byHops: byHops, wideBits: min(32, (64-narrowBits*narrow)/max(1, bits.OnesCount32(uint32(wide))))}, 0
	for c := range used.All() {
		p.fields = append(p.fields, field{c, shift})
		p.charge(c, 1<<shift)
		size := narrowBits
		if wide.Has(c) {
			size = p.wideBits
			p.wideGuards |= 1 << (shift + size - 1)
		}
		full := counts(1<<(size-1) - 1)
		p.guards |= (full + 1) << shift
		p.most |= full << shift
		if criteria.Has(c) {
			p.shown |= full << shift
		}
		if c == Rides && mostRides > 0 {
			full = counts(mostRides)
		}
		p.allowed |= full << shift
		shift += size
	}
	p.tooManyMinutes = 1 << (min(p.wideBits, 31) - 1)
	return p
}

// charge makes each move add so much for each that it has of a criterion.
func (p *packing) charge(c Criterion, each counts) {
	for mode := range data.Walk {
		charged := definitions[c].charge(mode, p.byHops)
		p.ride[mode] += counts(charged.once) * each
		p.hop[mode] += counts(charged.hop) * each
	}
	charged := definitions[c].charge(data.Walk, p.byHops)
	p.walk += counts(charged.once) * each
	p.minute += counts(charged.minute) * each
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

// onFoot returns the counts of a move. One of too many minutes has their guard bit set.
func (p *packing) onFoot(move graph.Move) counts {
	walk := p.walk
	if p.minute != 0 {
		walk += p.minute * counts(min(minutesOf(move.Takes()), p.tooManyMinutes))
	}
	if move.Kind() != graph.CountedWalk {
		walk = 0
	}
	return walk
}

// allows reports whether some counts keep to the limit on rides.
func (p *packing) allows(c counts) bool { return c.within(p.allowed, p.guards) }

// isNoWorse reports whether a is at most b in every criterion.
func (p *packing) isNoWorse(a, b counts) bool { return (a & p.shown).within(b&p.shown, p.guards) }

// within reports whether a is at most b in every field.
func (a counts) within(b, guards counts) bool { return ((b|guards)-a)&guards == guards }

// below returns the bits of the fields whose guards are given.
func (p *packing) below(guards counts) counts {
	return guards - (guards&p.wideGuards)>>((p.wideBits-1)&63) - (guards&^p.wideGuards)>>(narrowBits-1)
}

// least returns, in each field, the less of a and b.
func (p *packing) least(a, b counts) counts { return a ^ (a^b)&p.below(((a|p.guards)-b)&p.guards) }

// sum returns a + b, with a field that overflows left full.
func (p *packing) sum(a, b counts) counts {
	if overflown := (a + b) & p.guards; overflown != 0 {
		return ((a + b) | p.below(overflown)) &^ p.guards
	}
	return a + b
}

package pareto

import (
	"slices"
	"testing"

	"perron/data"
	"perron/data/graph"
)

// Further has criteria that only tests declare.
type Further struct{ RailHops, Strolling, Wide Criterion }

// DeclareFurther declares the further criteria until the test ends.
func DeclareFurther(t *testing.T) Further {
	usual := definitions
	t.Cleanup(func() { definitions = usual })
	declare := func(unit unit, width int, charged charge) Criterion {
		definitions = append(slices.Clip(definitions), definition{unit: unit, width: width, charge: charged})
		return Criterion(len(definitions) - 1)
	}
	return Further{
		RailHops:  declare(hops, 8, byRun(data.Tram, data.Metro)),
		Strolling: declare(minutes, 12, byEdge(data.Walk, graph.CountedWalk)),
		Wide:      declare(legs, 32, byRun(data.Tram)),
	}
}

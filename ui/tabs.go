package ui

import (
	"perron/engine/pareto"
	"perron/ui/internal/panes"
	"perron/ui/internal/panes/board"
	"perron/ui/internal/panes/reach"
	"perron/ui/results"
)

// journeysTab is the tab that opens when the user asks for a journey from elsewhere, such as from a star or the map.
const journeysTab = 0

// newTabs returns the tabs, in the order of their digits. Nothing else in the root knows which tabs there are.
func newTabs(c Config, options *pareto.Options) []panes.Tab {
	marks := results.Marks{}
	return []panes.Tab{
		results.NewEarliest(marks, c.Request.Count),
		results.NewTradeOffs(marks, options),
		&board.Model{},
		reach.New(),
		results.NewDay(marks, options),
	}
}

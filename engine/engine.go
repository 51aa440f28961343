// Package engine finds journeys. A Planner answers a query when it is called. An Engine runs one in a
// goroutine of its own, for a caller that must never wait:
//
//	caller  → Submit  → a slot for one request; a new request replaces a waiting one, and cancels the running one
//	slot    → Planner → a Reply for each step of the search, and a last Reply that is Done
//	Replies → caller, who drops each Reply whose Number is not its newest request's
package engine

import (
	"context"
	"sync"

	"perron/data"
)

// Engine is a goroutine that owns a Planner. Between requests, it prepares for requests at nearby times.
// Its methods are safe for concurrent use.
type Engine struct {
	slot    chan job
	replies chan Reply
	stopped chan struct{}

	mu     sync.Mutex
	number int
	cancel context.CancelFunc // of the newest job
	closed bool
}

type job struct {
	ctx     context.Context
	number  int
	request Request
}

// Start starts an engine. Close ends the engine.
func Start(t *data.Timetable) *Engine {
	e := &Engine{slot: make(chan job, 1), replies: make(chan Reply), stopped: make(chan struct{}), cancel: func() {}}
	go func() {
		defer close(e.stopped)
		defer close(e.replies)
		planner := NewPlanner(t)
		for j := range e.slot {
			e.run(planner, j)
		}
	}()
	return e
}

func (e *Engine) run(planner *Planner, j job) {
	send := func(reply Reply) {
		if reply.Number = j.number; j.ctx.Err() == nil {
			select {
			case e.replies <- reply:
			case <-j.ctx.Done():
			}
		}
	}
	send(planner.Answer(j.ctx, j.request, send))
	planner.layOutAhead(j.ctx)
}

// Submit makes r the newest request, and returns its number. It never waits. An older request gets no
// further reply, but for a reply that is already on its way.
func (e *Engine) Submit(r Request) int {
	e.mu.Lock()
	defer e.mu.Unlock()
	if e.withdraw(); !e.closed {
		r.Query, r.Board.To = cloneQuery(r.Query), cloneEnd(r.Board.To)
		r.Review = cloneAll(r.Review)
		j := job{number: e.number, request: r}
		j.ctx, e.cancel = context.WithCancel(context.Background())
		e.slot <- j
	}
	return e.number
}

// Cancel withdraws the newest request.
func (e *Engine) Cancel() {
	e.mu.Lock()
	defer e.mu.Unlock()
	e.withdraw()
}

func (e *Engine) withdraw() {
	e.cancel()
	e.number++
	select {
	case <-e.slot:
	default:
	}
}

// Replies returns the channel of replies, which Close closes.
func (e *Engine) Replies() <-chan Reply { return e.replies }

// Close cancels what runs, and waits for the goroutine to end.
func (e *Engine) Close() {
	e.mu.Lock()
	if e.withdraw(); !e.closed {
		e.closed = true
		close(e.slot)
	}
	e.mu.Unlock()
	<-e.stopped
}

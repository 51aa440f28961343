package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"os"

	"perron/data"
)

type errorJSON struct {
	Error   string    `json:"error"`
	Choices []endJSON `json:"choices,omitempty"`
}

func (a *app) runBatch(ctx context.Context, f *searchFlags, file string) error {
	in := a.in
	if file != "-" {
		opened, err := os.Open(file)
		if err != nil {
			return fmt.Errorf("cannot read the batch: %w", err)
		}
		defer opened.Close()
		in = opened
	}
	return a.withSession(ctx, f, func(s *session) error {
		ctx, stop := context.WithCancel(ctx)
		defer stop()
		rows, readErr := inBackground(ctx, s.ReadBatch(in))
		var outcome error
		for {
			select {
			case <-ctx.Done():
				return ctx.Err()
			case row, more := <-rows:
				if !more {
					return cmp.Or(*readErr, outcome)
				}
				if bad, err := s.answerRow(ctx, f, row); err != nil {
					return err
				} else if bad {
					outcome = exit(exitUsage)
				}
			}
		}
	})
}

// inBackground reads the rows in a goroutine, so that a wait for input can be interrupted. The error is
// set by the time that the channel closes.
func inBackground(ctx context.Context, batch iter.Seq2[data.BatchRow, error]) (<-chan data.BatchRow, *error) {
	rows, failure := make(chan data.BatchRow), new(error)
	go func() {
		defer close(rows)
		for row, err := range batch {
			if err != nil {
				*failure = fmt.Errorf("cannot read the batch: %w", err)
				return
			}
			select {
			case rows <- row:
			case <-ctx.Done():
				return
			}
		}
	}()
	return rows, failure
}

// answerRow prints the answer to one row, or what is wrong with it. An error from answerRow ends the batch.
func (s *session) answerRow(ctx context.Context, f *searchFlags, row data.BatchRow) (bad bool, err error) {
	if errors.Is(row.Err, data.ErrTitle) {
		s.say(row.Err.Error())
		return false, nil
	}
	if row.Err != nil {
		return true, printJSON(s.app, errorJSON{Error: row.Err.Error()})
	}
	r, err := s.ask(ctx, f.request(), row.From, row.To, cmp.Or(row.When, f.at))
	switch {
	case err == nil:
		return false, printJSON(s.app, routeResult(r))
	case ctx.Err() != nil, errors.Is(err, data.ErrFeed), errors.Is(err, data.ErrFault):
		return false, err
	}
	result := errorJSON{Error: err.Error()}
	if badEnd := (*data.EndError)(nil); errors.As(err, &badEnd) {
		for _, choice := range badEnd.Choices {
			result.Choices = append(result.Choices, endOf(choice.End))
		}
	}
	return true, printJSON(s.app, result)
}

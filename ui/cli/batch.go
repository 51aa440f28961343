package cli

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"perron/data"
)

// longestBatchLine is the most bytes of a line that are read.
const longestBatchLine = 64 << 10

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
		lines, readErr := readLines(ctx, in)
		var outcome error
		for {
			select {
			case <-ctx.Done():
				return ctx.Err()
			case line, more := <-lines:
				if !more {
					return cmp.Or(*readErr, outcome)
				}
				if bad, err := s.answerLine(ctx, f, line); err != nil {
					return err
				} else if bad {
					outcome = exit(exitUsage)
				}
			}
		}
	})
}

// readLines reads the lines that are not blank in a goroutine, so that a wait for input can be
// interrupted. The error is set by the time that the channel closes.
func readLines(ctx context.Context, in io.Reader) (<-chan string, *error) {
	lines, failure := make(chan string), new(error)
	go func() {
		defer close(lines)
		for r := bufio.NewReaderSize(in, longestBatchLine); ; {
			part, more, err := r.ReadLine()
			line := strings.TrimPrefix(string(part), "\ufeff")
			for more && err == nil {
				line = "a line that is too long"
				_, more, err = r.ReadLine()
			}
			if strings.TrimSpace(line) != "" {
				select {
				case lines <- line:
				case <-ctx.Done():
					return
				}
			}
			if err != nil {
				if !errors.Is(err, io.EOF) {
					*failure = fmt.Errorf("cannot read the batch: %w", err)
				}
				return
			}
		}
	}()
	return lines, failure
}

// answerLine prints the answer to one line, or what is wrong with it. Its error ends the batch.
func (s *session) answerLine(ctx context.Context, f *searchFlags, line string) (bad bool, err error) {
	fields := strings.Split(strings.TrimRight(line, "\t \r"), "\t")
	if len(fields) == 2 {
		fields = append(fields, f.at)
	}
	if len(fields) != 3 {
		return true, printJSON(s.app, errorJSON{Error: fmt.Sprintf("%q is not FROM<tab>TO<tab>WHEN", line)})
	}
	r, err := s.ask(ctx, f.request(), fields[0], fields[1], fields[2])
	switch {
	case err == nil:
		return false, printJSON(s.app, routeResult(r))
	case ctx.Err() != nil, errors.Is(err, data.ErrFeed):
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

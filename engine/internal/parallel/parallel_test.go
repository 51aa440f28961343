package parallel

import (
	"errors"
	"strings"
	"testing"

	"perron/data"
)

func TestAPanicInEitherJobReachesTheCaller(t *testing.T) {
	run := func(own, other func()) error {
		return data.Guard(func() error {
			Both(own, other)
			return nil
		})
	}
	fails, works := func() { panic("oops") }, func() {}
	for _, err := range []error{run(fails, works), run(works, fails)} {
		if !errors.Is(err, data.ErrFault) || strings.Count(err.Error(), "fault: oops") != 1 {
			t.Errorf("got %v", err)
		}
	}
	if err := run(works, works); err != nil {
		t.Errorf("with no panic: got %v", err)
	}
}

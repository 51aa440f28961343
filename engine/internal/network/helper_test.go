package network

import (
	"errors"
	"strings"
	"testing"

	"perron/data"
)

func TestAHelpersPanicReachesTheGoroutineThatWaits(t *testing.T) {
	var helper Helper
	work := func(f func()) error {
		return data.Guard(func() error {
			helper.Go(f)
			helper.Wait()
			return nil
		})
	}
	if err := work(func() { panic("oops") }); !errors.Is(err, data.ErrFault) || strings.Count(err.Error(), "fault: oops") != 1 {
		t.Errorf("got %v", err)
	}
	if err := work(func() {}); err != nil {
		t.Errorf("afterwards: got %v", err)
	}
}

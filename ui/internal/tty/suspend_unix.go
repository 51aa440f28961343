//go:build unix

package tty

import (
	"os"
	"os/signal"
	"time"

	"golang.org/x/sys/unix"
)

// CanSuspend reports whether a shell may be there to take over. None is if perron, or a script that runs
// it, is all that its terminal was opened for, as with "ssh -t" and "xterm -e".
func CanSuspend() bool {
	session, sessionErr := unix.Getsid(0)
	group, groupErr := unix.Getpgid(0)
	return sessionErr == nil && groupErr == nil && session != group
}

// Suspend stops perron's job, and returns when that goes on. The system drops the signal if nobody could
// wake the job, so Suspend does not wait long for it to take effect.
func Suspend() {
	const patience = 500 * time.Millisecond
	resumed := make(chan os.Signal, 1)
	signal.Notify(resumed, unix.SIGCONT)
	defer signal.Stop(resumed)
	if unix.Kill(0, unix.SIGTSTP) != nil {
		return
	}
	select {
	case <-resumed:
	case <-time.After(patience):
	}
}

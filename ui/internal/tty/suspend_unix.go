//go:build unix

package tty

import (
	"os"
	"os/signal"
	"time"

	"golang.org/x/sys/unix"
)

// CanSuspend reports whether a shell may be there to take over. There is no shell if the terminal was opened
// just for perron, or for a script that runs perron, as with "ssh -t" and "xterm -e".
func CanSuspend() bool {
	session, sessionErr := unix.Getsid(0)
	group, groupErr := unix.Getpgid(0)
	return sessionErr == nil && groupErr == nil && session != group
}

// Suspend stops perron's job, and returns when the job is resumed. The system drops the signal if nobody could
// wake the job, so Suspend does not wait long for the signal to take effect.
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

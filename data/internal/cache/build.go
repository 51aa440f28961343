package cache

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"os"
	"runtime"
	"sync"
	"time"

	"perron/data/internal/limits"
)

// build identifies the running program, be it a release, a build from an edited tree, or another program that uses this
// library. Only the program that compiled a table is sure to have the same layout and the same reading rules. A program
// that cannot be identified gets an identity that is new at each start.
var build = sync.OnceValue(func() string {
	path, err := os.Executable()
	if runtime.GOOS == "linux" && err == nil {
		path = "/proc/self/exe" // leads to the running program, even after an upgrade
	}
	identity, err := identify(path)
	if err != nil {
		return fmt.Sprint(os.Getpid(), time.Now().UnixNano())
	}
	return identity
})

// buildIDMarks precede the hash of all sources that the Go linker puts near the start of a program: in
// an ELF note, or else in the text.
var buildIDMarks = []string{"\x04\x00\x00\x00Go\x00\x00", "\xff Go build ID: \""}

// identify returns an identity from a program's build ID or, if the program has no build ID, from its file's time.
func identify(program string) (string, error) {
	const headBytes = 32 << 10
	info, err := os.Stat(program)
	if err != nil {
		return "", err
	}
	head, err := limits.ReadStart(program, headBytes)
	if err != nil {
		return "", err
	}
	identity := fmt.Sprintf("%x %d", sha256.Sum256(head), info.Size())
	for _, mark := range buildIDMarks {
		if bytes.Contains(head, []byte(mark)) {
			return identity, nil
		}
	}
	return fmt.Sprint(identity, " ", info.ModTime().UnixNano()), nil
}

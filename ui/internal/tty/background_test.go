package tty

import (
	"testing"

	"perron/ui/internal/drawing/theme"
)

func TestTheTerminalsAnswerIsPickedOutOfTheKeys(t *testing.T) {
	for _, c := range []struct {
		reads []string
		keys  string
		heard theme.Background
	}{
		{[]string{"ab\x1b", "\x1b[A"}, "ab\x1b\x1b[A", theme.Unknown},
		{[]string{"a\x1b]11;rgb:ffff/fafa/f0f0\x1b\\b"}, "ab", theme.Light},
		{[]string{"a\x1b]11;rgb:1c", "/1c/1c\ab"}, "ab", theme.Dark},
		{[]string{"\x1b]11;?\a"}, "", theme.Unknown},
	} {
		keys, heard := "", theme.Unknown
		in := Input{Heard: func(b theme.Background) { heard = b }}
		for _, read := range c.reads {
			keys += string(in.sift([]byte(string(in.held) + read)))
		}
		if keys != c.keys || heard != c.heard {
			t.Errorf("%q: got %q and %v", c.reads, keys, heard)
		}
	}
}

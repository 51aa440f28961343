package tomlfile

import (
	"slices"
	"testing"
)

// In any file that parses, Set changes its own key and no other key.
func FuzzSet(f *testing.F) {
	f.Add([]byte("# a\nb = 1 # c\r\na = [ # d\n'x',\n] # e\n'c' = \"\"\"\nz\"\"\""), "a \"#\\\n")
	f.Add([]byte("\xff\xfea\x00=\x001\x00"), "true")
	f.Fuzz(func(t *testing.T, text []byte, value string) {
		for _, values := range [][]string{{string([]rune(value))}, nil} {
			file, err := Parse(text)
			if err != nil || slices.ContainsFunc(file.Entries, func(e Entry) bool { return len(e.Key) > 1 && e.Key[:2] == "a." }) {
				return
			}
			isOurs := func(e Entry) bool { return e.Key == "a" }
			others := slices.DeleteFunc(slices.Clone(file.Entries), isOurs)
			if err := file.Set("a", values, len(text)%2 == 0); err != nil {
				t.Fatalf("%q: %v", file.Bytes(), err)
			}
			saved, err := Parse(file.Bytes())
			var got []string
			if i := saved.find("a"); i >= 0 {
				got = saved.Entries[i].Values
			}
			isSame := func(a, b Entry) bool { return a.Key == b.Key && slices.Equal(a.Values, b.Values) }
			if err != nil || !slices.Equal(got, values) || !slices.EqualFunc(others, slices.DeleteFunc(saved.Entries, isOurs), isSame) {
				t.Fatalf("%q becomes %q (%v)", text, file.Bytes(), err)
			}
		}
	})
}

package csv

import (
	"bytes"
	stdcsv "encoding/csv"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"perron/data/internal/charset"
	"perron/data/internal/limits"
)

// scan returns the columns a, b and c of each row, after its line number.
func scan(r io.Reader) (string, error) {
	s, err := NewScanner(r, charset.Western, "a", "b")
	if err != nil {
		return "", err
	}
	var rows []string
	for s.Next() {
		rows = append(rows, fmt.Sprintf("%d:%s|%s|%s", s.Line(), s.Field(s.Column("a")), s.Field(s.Column("b")), s.Field(s.Column("c"))))
	}
	return strings.Join(rows, " "), s.Err()
}

var samples = map[string]string{
	"a,b,c\n1,2,3\n4,5,6":                             "2:1|2|3 3:4|5|6",
	"a,b,c\r\n\r\n,,\r\n1,2\r\n4,5,6,7\r\n\x1a":       "4:1|2| 5:4|5|6",
	"a,b,c\r1,2,3\r":                                  "2:1|2|3",
	"\ufeff\"C\" , \"B\",A \n 3 ,\" 2 \",\u00a01\t\n": "2:1|2|3",
	"sep=;\nMy table\na;b;c\n1,5;2;3":                 "4:1,5|2|3",
	"a\tb\tc\n\t\"2\"\t3":                             "2:|2|3",
	"a,b,c\n\"1,1\",\"say \"\"2\"\"\",\"\"\n":         `2:1,1|say "2"|`,
	"a,b,c\n1,\"two\nlines\",3\n4,5,\"x\r\ny\"\n7,8":  "2:1|two\nlines|3 4:4|5|x\r\ny 6:7|8|",
	"a,b,c\n1,5\" pipe,3\n4,\"A\" street,6":           `2:1|5" pipe|3 3:4|"A" street|6`,
	"a,b,c\n1,\"the \"X\" stop\",3":                   `2:1|the "X" stop|3`,
	"a,b,c\n1,\"open,3\n4,5,6":                        "2:1|open|3 3:4|5|6",
	"a,b,c\n1,\"open,3\n4,\"5\",6":                    "2:1|open|3 3:4|5|6",
	"a,b,c\n1,\"open,3\n4,shut\",6":                   `2:1|open|3 3:4|shut"|6`,
	"a,b,c\n1,\"open,\"3\"":                           "2:1|open|3",
	"a,b,c\n1,\"Alder, \"Old Mill\"\",3":              `2:1|Alder, "Old Mill"|3`,
	"a,b,c\n1,\"Alder,\"Old Mill\"\",3":               `2:1|Alder,"Old Mill"|3`,
	"a,b,c\n\"1\",\"Birch \"Hall\"\",\"3\"":           `2:1|Birch "Hall"|3`,
	"a,b,c\n1,\"\"Hall\", north\",3":                  `2:1|"Hall", north|3`,
	"a,b,c\n1,\"A \"B \"C\"\"\",3":                    `2:1|A "B "C""|3`,
	"a,b,c\n1,\"5\" pipe\",\"6\" pipe\"":              `2:1|5" pipe|6" pipe`,
	"a,b,c\n1,\"pipe 5\"\",3\n4,\"5\",6":              `2:1|pipe 5"|3 3:4|5|6`,
	"a,b,c\n\"the \"X stop\",2,3\"":                   `2:the "X stop|2|3"`,
	"a,b,c\nLiège Opéra\xa0Sud,2":                     "2:Liège Opéra\u00a0Sud|2|",
	"\xff\xfe\x00\x00a\x00\x00\x00,\x00\x00\x00b\x00\x00\x00\n\x00\x00\x00\xe8\x00\x00\x00": "2:è||",
	"a,b,c\nLi\xe8ge,\x80,Liège":            "2:Liège|€|Liège",
	"\xff\xfea\x00,\x00b\x00\n\x00\xe8\x00": "2:è||",
	"\x00a\x00,\x00b\x00\n\x00\xe8":         "2:è||",
}

func TestScanner(t *testing.T) {
	for text, want := range samples {
		if got, err := scan(iotest.OneByteReader(strings.NewReader(text))); got != want || err != nil {
			t.Errorf("%q: got %q (%v), want %q", text, got, err, want)
		}
	}
}

func TestErrors(t *testing.T) {
	for text, want := range map[string]string{
		"": "empty", "\ufeff\x1a": "empty", "x;A;c\n1": "no column b", "x": "no column a, b",
		"a,b\n1,2\n" + strings.Repeat("x", int(limits.LineBytes.Most)+1): "line 3: more than the limit",
		strings.Repeat("\"", 5*int(limits.LineBytes.Most)):               "line 1: more than the limit",
	} {
		if _, err := scan(strings.NewReader(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.20q: got %v, want %q", text, err, want)
		}
	}
	broken := errors.New("broken")
	if _, err := scan(io.MultiReader(strings.NewReader("a,b\n1,2\n"), iotest.ErrReader(broken))); !errors.Is(err, broken) {
		t.Errorf("got %v", err)
	}
}

// looseEnd reads far ahead, so it must search only a few times in each row.
func TestALineOfStrayQuotesIsNotSearchedAgainAndAgain(t *testing.T) {
	for strays, want := range map[int]string{mostLoose - 1: `x "y" z`, mostLoose: `"x "y" z"`} {
		s, err := NewScanner(strings.NewReader("a\n"+strings.Repeat(`"5" pipe",`, strays)+`"x "y" z"`), charset.Western, "a")
		if err != nil || !s.Next() || s.Text(Column(strays)) != want {
			t.Errorf("after %d stray quotes: got %q (%v)", strays, s.Text(Column(strays)), err)
		}
	}
}

func TestRowsSurviveRefills(t *testing.T) {
	const rows = 400_000
	s, err := NewScanner(strings.NewReader("a,b\r\n"+strings.Repeat("1,\"x\ny\"\r\n22,z\r\n", rows/2)), charset.Western, "a")
	n := 0
	for ; err == nil && s.Next(); n++ {
		if got, want := s.Text(0)+s.Text(1), [2]string{"1x\ny", "22z"}[n%2]; got != want || s.Line() != 2+n+(n+1)/2 {
			t.Fatalf("row %d, line %d: got %q", n, s.Line(), got)
		}
	}
	if n != rows {
		t.Errorf("got %d rows (%v)", n, err)
	}
}

// FuzzScanner checks that any bytes scan to valid UTF-8, and that a field written by encoding/csv is read back.
func FuzzScanner(f *testing.F) {
	for text := range samples {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if got, _ := scan(strings.NewReader(text)); !utf8.ValidString(got) {
			t.Errorf("got %q", got)
		}
		// The scanner takes a field whose lines each look like a whole row for several rows with stray quotes.
		if !utf8.ValidString(text) || strings.ContainsAny(text, "\r\n") && strings.Contains(text, ",") || len(text) > longestQuoted/4 {
			return
		}
		var written bytes.Buffer
		if err := stdcsv.NewWriter(&written).WriteAll([][]string{{"a", "b", "c"}, {"1", text, "3"}}); err != nil {
			t.Fatal(err)
		}
		if got, err := scan(&written); got != "2:1|"+string(trim([]byte(text)))+"|3" || err != nil {
			t.Errorf("got %q (%v)", got, err)
		}
	})
}

func BenchmarkScanner(b *testing.B) {
	text := "a,b,c,d,e,f,g\n" + strings.Repeat("124000001-12-3,08:05:00,08:05:00,114372,17,0,0\n", 500_000)
	b.Run("perron", func(b *testing.B) {
		b.SetBytes(int64(len(text)))
		for b.Loop() {
			for s, _ := NewScanner(strings.NewReader(text), charset.Western, "a"); s.Next(); {
				continue
			}
		}
	})
	b.Run("encoding/csv", func(b *testing.B) {
		b.SetBytes(int64(len(text)))
		for b.Loop() {
			r := stdcsv.NewReader(strings.NewReader(text))
			r.ReuseRecord = true
			for _, err := r.Read(); err == nil; {
				_, err = r.Read()
			}
		}
	})
}

func BenchmarkQuotedRows(b *testing.B) {
	row := `"gt:delijn:124000001-0-0_04826f5f97345b76e3ddc64bce10f57d6ce4a7f7b77d1bc3d1fa9933","08:41:00","08:41:00","gs:delijn:92584","2","0","0","Neerijse Weg naar Sint-Agatha-Rode","617.283","1"`
	text := "a,b,c,d,e,f,g,h,i,j\r\n" + strings.Repeat(row+"\r\n", 500_000)
	b.SetBytes(int64(len(text)))
	for b.Loop() {
		for s, _ := NewScanner(strings.NewReader(text), charset.Western, "a"); s.Next(); {
			continue
		}
	}
}

func BenchmarkStrayQuotes(b *testing.B) {
	text := "a,b\n" + strings.Repeat(` "a,`, 100_000)
	b.SetBytes(int64(len(text)))
	for b.Loop() {
		if _, err := scan(strings.NewReader(text)); err != nil {
			b.Fatal(err)
		}
	}
}

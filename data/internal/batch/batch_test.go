package batch

import (
	"errors"
	"io"
	"iter"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"

	"perron/data/internal/charset"
)

func isPlace(name string) bool { return name == "Start" || name == "End" }

func read(t *testing.T, in io.Reader) string {
	t.Helper()
	var rows []string
	for row, err := range Read(in, charset.Western, isPlace) {
		switch {
		case err != nil:
			t.Fatal(err)
		case errors.Is(row.Err, ErrTitle):
			rows = append(rows, "title")
		case row.Err != nil:
			rows = append(rows, "bad")
		default:
			rows = append(rows, row.From+">"+row.To+"@"+row.When)
		}
	}
	return strings.Join(rows, " ")
}

func utf16(text string) string {
	text, _ = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
	return text
}

var samples = map[string]string{
	"A\tB\t8:00\n\n\ufeffC\tD\t\t\r\nE":                   "A>B@8:00 C>D@ bad",
	"A B\nC\tD\nE, F\nG\tH\t8:00\tx":                      "bad C>D@ bad bad",
	"\"A\tB\"\n\"C\" D\t\"E, F\"\t\"8:00\"":               `"A>B"@ "C" D>E, F@8:00`,
	"a\tb\nfrom\tto":                                      "a>b@ from>to@",
	"De\tA\t8:00":                                         "De>A@8:00",
	"From\tTo\tWhen\nA\tB\t8:00":                          "A>B@8:00",
	"From;To;When\r\nLi\xe8ge;\"B; C, D\";8:00\r\n;;\r\n": "Liège>B; C, D@8:00",
	"sep=;\rA;B\rC;D;8:00":                                "A>B@ C>D@8:00",
	"50.8,4.3;50.9,4.4":                                   "50.8,4.3>50.9,4.4@",
	"A; B,C,8:00\n\"50.8,4.3\",\"D\nE\"\nF,G":             "A; B>C@8:00 50.8,4.3>D\nE@ F>G@",
	"Start\tEnd":                                          "Start>End@",
	"A|B|8:00":                                            "A>B@8:00",
	"My journeys;;\n\nA;B;8:00\nC":                        "title A>B@8:00 bad",
	"Journeys, March\nfrom,to\nA,B\nA,B,8:00":             "title A>B@ bad",
	"Nr;Heure;Vers;Date;Départ\n1;8:00;B;13/01/2027;A":    "A>B@13/01/2027 8:00",
	"from_stop,moment,to_stop\nA,8:00,B":                  "A>B@8:00",
	"From,To,Moment,Note\nA,B,8:00,x":                     "bad bad",
	utf16("Title\t\t\r\nLiège\t\"B, C\"\t8:00\r\n"):       "title Liège>B, C@8:00",
}

func TestForms(t *testing.T) {
	for text, want := range samples {
		if got := read(t, strings.NewReader(text)); got != want {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}

func TestAnOverlongLineDoesNotAffectTheOtherLines(t *testing.T) {
	text := "A\tB\n" + strings.Repeat("x\t", 3*longestLine) + "\n" + strings.Repeat("Liège\tD\n", longestLine/4)
	if got := read(t, iotest.HalfReader(strings.NewReader(text))); got != "A>B@ bad"+strings.Repeat(" Liège>D@", longestLine/4) {
		t.Errorf("got %.99s", got)
	}
}

// lockstep is a reader that gives one line for each Read. It fails the test if the line before has not been answered.
type lockstep struct {
	t          *testing.T
	lines      []string
	unanswered bool
}

func (l *lockstep) Read(p []byte) (int, error) {
	if l.unanswered {
		l.t.Fatal("Read asked for another line before it yielded the last line")
	}
	line := l.lines[0]
	l.lines, l.unanswered = l.lines[1:], true
	return copy(p, line), nil
}

func TestEachLineIsAnsweredBeforeTheNextIsRead(t *testing.T) {
	for _, lines := range [][]string{{"no query\n", "\"A\tB\n", "C\tD\n"}, {"A;\"B\r", "C;D\r\n"}} {
		in := &lockstep{t: t, lines: lines}
		next, stop := iter.Pull2(Read(in, charset.Western, isPlace))
		for range lines {
			if row, err, _ := next(); err != nil || errors.Is(row.Err, ErrTitle) {
				t.Errorf("got %+v (%v)", row, err)
			}
			in.unanswered = false
		}
		stop()
	}
}

func FuzzRead(f *testing.F) {
	for text := range samples {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if got := read(t, strings.NewReader(text)); !utf8.ValidString(got) {
			t.Errorf("got %q", got)
		}
	})
}

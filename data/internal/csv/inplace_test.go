package csv

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"perron/data/internal/charset"
)

// cutBy splits the first row of text with split, and describes the scanner's state afterwards, unless split declines.
func cutBy(split func(*Scanner) bool, text string, separator byte) (outcome string, taken bool) {
	s := &Scanner{decoder: charset.Western.NewDecoder(nil), header: make([]string, 3), fields: make([]span, 0, 4)}
	s.restart([]byte(text), separator)
	if !split(s) {
		return "", false
	}
	return fmt.Sprintf("%q, then %q on line %d; %v %v", s.texts(), s.unread, s.nextLine, s.Legacy, s.Misquoted), true
}

func withCare(s *Scanner) bool {
	s.splitWithCare()
	return true
}

const nextRow = "\nthe next row"

func TestTheFastPathSplitsARowLikeTheSlowPath(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 4))
	pieces := []string{"a", "08:15:00", "Gent Zuid", `"b"`, `"c,d"`, `""`, `"`, ",", ",", ",", ";", "\t", " ", "\u00a0", "é", "\xe9", "\x00", "\r", "\r\n", "\n"}
	const rows = 50_000
	inPlace := 0
	for range rows {
		var row strings.Builder
		for range random.IntN(9) {
			row.WriteString(pieces[random.IntN(len(pieces))])
		}
		text, separator := row.String()+nextRow[:random.IntN(2)*len(nextRow)], ",,;\t"[random.IntN(4)]
		got, taken := cutBy((*Scanner).splitInPlace, text, separator)
		if !taken {
			continue
		}
		inPlace++
		if want, _ := cutBy(withCare, text, separator); got != want {
			t.Fatalf("%q by %q: got %s, want %s", text, separator, got, want)
		}
	}
	if inPlace < rows/10 {
		t.Errorf("only %d rows were cut in place", inPlace)
	}
}

func TestUsualRowsAreCutInPlace(t *testing.T) {
	for _, row := range []string{"1,2,3", `"1","Gent, Zuid",""` + "\r", "Liège,Opéra,", "1 , 2 ,3"} {
		if _, taken := cutBy((*Scanner).splitInPlace, row+nextRow, ','); !taken {
			t.Errorf("%q is not split in place", row)
		}
	}
}

func TestALongRowSurvivesARefill(t *testing.T) {
	long := strings.Repeat("x", 10*longestQuoted)
	const rows = 20
	s, err := NewScanner(strings.NewReader("a,b\n"+strings.Repeat("1,"+long+"\n", rows)), charset.Western, "a")
	n := 0
	for ; err == nil && s.Next(); n++ {
		if s.Text(1) != long {
			t.Fatalf("row %d has %d bytes", n, len(s.Field(1)))
		}
	}
	if n != rows {
		t.Errorf("got %d rows (%v)", n, err)
	}
}

package charset

import (
	"strings"
	"testing"
)

func TestGuess(t *testing.T) {
	for hints, want := range map[string]string{
		"Europe/Brussels": "Windows-1252", "UTC": "Windows-1252", "Europe/Warsaw": "Windows-1250", "Asia/Tokyo en": "Shift_JIS",
		"Europe/Berlin mul cs-CZ": "Windows-1250", "Europe/Prague de": "Windows-1252", "Europe/Riga ru": "Windows-1251",
		"Asia/Taipei zh": "Big5", "UTC zh_Hans_CN": "GBK", "Europe/Belgrade sr-Cyrl": "Windows-1251", "UTC fil": "Windows-1252",
	} {
		words := strings.Fields(hints)
		if got := Guess(words[1:], words[0]).String(); got != want {
			t.Errorf("%s: got %s, want %s", hints, got, want)
		}
	}
}

func TestNames(t *testing.T) {
	for _, u := range usages {
		if page, err := Named(Page{u.encoding}.String()); err != nil || page.encoding != u.encoding {
			t.Errorf("%v is not found by its own name: %v", u.encoding, err)
		}
	}
	for name, want := range map[string]string{
		"CP932": "Shift_JIS", "cp1253": "Windows-1253", "latin2": "ISO-8859-2", "cp850": "IBM850", "utf-16le": "UTF-8", "macroman": "macintosh",
	} {
		if page, err := Named(name); err != nil || page.String() != want {
			t.Errorf("%s: got %v (%v)", name, page, err)
		}
	}
	for _, name := range []string{"", "klingon", "iso-2022-jp", "ibm037", "hz-gb-2312", "utf-7"} {
		if _, err := Named(name); err == nil {
			t.Errorf("%q is accepted as a code page", name)
		}
	}
}

func TestEachFieldIsReadInItsOwnEncoding(t *testing.T) {
	// Bars separate the fields of a file. A field that starts with ~ is saved in the code page, and any other as it is.
	for _, c := range []struct{ page, file, want string }{
		{"cp1252", "~Liège|Łódź|Li\xe8ge Op\xe9ra Châtelet|Café\x92s", "Liège|Łódź|Liège Opéra Châtelet|Café’s"},
		{"cp1250", "~RÓŻANA|~Łódź Żabieniec|Kraków", "RÓŻANA|Łódź Żabieniec|Kraków"},
		{"cp1250", "Łódź\xa0Widzew|Århus Żółć", "Łódź\u00a0Widzew|Århus Żółć"},
		{"cp1251", "~Рівне|~Её|~Житомир|Київ", "Рівне|Её|Житомир|Київ"},
		{"gbk", "~人民广场|~浦东国际机场|~陆家|北京", "人民广场|浦东国际机场|陆家|北京"},
		{"cp932", "~市役所前|~表町|東京", "市役所前|表町|東京"},
		{"cp932", "市役所\xff前", "市役所\ufffd前"},
		{"utf-8", "Li\xe8ge", "Li\ufffdge"},
	} {
		page, err := Named(c.page)
		if err != nil {
			t.Fatal(err)
		}
		fields := strings.Split(c.file, "|")
		for i := range fields {
			if text, inPage := strings.CutPrefix(fields[i], "~"); inPage {
				fields[i], _ = page.encoding.NewEncoder().String(text)
			}
		}
		d := page.NewDecoder([]byte(strings.Join(fields, ",")))
		for i := range fields {
			if !d.IsUTF8([]byte(fields[i])) {
				fields[i] = string(d.Append(nil, []byte(fields[i])))
			}
		}
		if got := strings.Join(fields, "|"); got != c.want {
			t.Errorf("%s: got %s, want %s", c.page, got, c.want)
		}
	}
}

package charset

import (
	"slices"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"
)

// usage says for which languages, and in which time zones, Windows saves text in a code page.
type usage struct {
	encoding  encoding.Encoding
	languages string // English is left out, since feeds from everywhere give it as their language
	cities    string // as in the names of time zones
}

var usages = []usage{
	{charmap.Windows1252, "fr nl de lb es ca eu gl pt it da sv no nb nn fi is", ""},
	{
		charmap.Windows1250, "pl cs sk hu sl hr bs ro sq sr-latn",
		"Warsaw Prague Bratislava Budapest Ljubljana Zagreb Sarajevo Belgrade Podgorica Bucharest Chisinau Tirane",
	},
	{
		charmap.Windows1251, "ru uk be bg mk kk ky mn sr-cyrl",
		"Moscow Kaliningrad Samara Saratov Volgograd Kirov Astrakhan Ulyanovsk Yekaterinburg Omsk Novosibirsk Novokuznetsk " +
			"Barnaul Tomsk Krasnoyarsk Irkutsk Chita Yakutsk Vladivostok Sakhalin Magadan Kamchatka " +
			"Kyiv Kiev Uzhgorod Zaporozhye Simferopol Minsk Sofia Skopje Almaty Bishkek Ulaanbaatar",
	},
	{charmap.Windows1253, "el", "Athens Nicosia"},
	{charmap.Windows1254, "tr az", "Istanbul Baku"},
	{charmap.Windows1255, "he iw", "Jerusalem Tel_Aviv Israel"},
	{charmap.Windows1256, "ar fa ur", "Cairo Riyadh Dubai Qatar Kuwait Bahrain Muscat Amman Beirut Damascus Baghdad Tripoli Tehran Karachi"},
	{charmap.Windows1257, "et lv lt", "Tallinn Riga Vilnius"},
	{charmap.Windows1258, "vi", "Ho_Chi_Minh Saigon"},
	{charmap.Windows874, "th", "Bangkok"},
	{japanese.ShiftJIS, "ja jp", "Tokyo Japan"},
	{korean.EUCKR, "ko", "Seoul"},
	{simplifiedchinese.GBK, "zh-cn zh-sg zh-hans", "Shanghai Chongqing Urumqi Singapore"},
	{traditionalchinese.Big5, "zh-tw zh-hk zh-mo zh-hant", "Taipei Hong_Kong Macau"},
}

// Guess returns the code page of the first language that has a known page, else the time zone's page, else Western.
func Guess(languages []string, zone string) Page {
	for _, language := range languages {
		tag := strings.ToLower(strings.ReplaceAll(language, "_", "-")) + "-"
		for _, u := range usages {
			if slices.ContainsFunc(strings.Fields(u.languages), func(l string) bool { return strings.HasPrefix(tag, l+"-") }) {
				return Page{u.encoding}
			}
		}
	}
	city := zone[strings.LastIndex(zone, "/")+1:]
	for _, u := range usages {
		if slices.Contains(strings.Fields(u.cities), city) {
			return Page{u.encoding}
		}
	}
	return Western
}

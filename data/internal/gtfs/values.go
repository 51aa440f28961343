package gtfs

import (
	"bytes"
	"math"
	"strconv"
	"strings"

	"perron/data/internal/limits"
	"perron/data/internal/table"
)

// digits parses b if it consists of 1 to 18 digits, and nothing else.
func digits(b []byte) (n int64, ok bool) {
	for _, c := range b {
		if c-'0' > 9 {
			return 0, false
		}
		n = n*10 + int64(c-'0')
	}
	return n, len(b) > 0 && len(b) <= 18
}

// withoutZeroFraction turns 3.0 or 3,00 into 3.
func withoutZeroFraction(b []byte) []byte {
	whole := bytes.TrimRight(b, "0")
	if n := len(whole); n > 1 && n < len(b) && (whole[n-1] == '.' || whole[n-1] == ',') {
		return whole[:n-1]
	}
	return b
}

// parseWhole reads a whole number that is not negative.
func parseWhole(b []byte) (int64, bool) {
	if n, ok := digits(b); ok || len(b) == 0 {
		return n, ok
	}
	whole := withoutZeroFraction(b)
	if len(b)-len(whole) == len(",000") && whole[0] != '0' {
		return 0, false // 3,000 may mean three or three thousand
	}
	return digits(bytes.TrimPrefix(whole, []byte("+")))
}

// parseCode parses the value of an enumerated field, from 0 to most. A blank field is 0.
func parseCode(b []byte, most int64) (int64, bool) {
	if len(b) == 0 {
		return 0, true
	}
	n, ok := parseWhole(b)
	return n, ok && n <= most
}

// parseFlag parses 1 or 0, or a spreadsheet's TRUE or FALSE. A blank field is false.
func parseFlag(b []byte) (set, ok bool) {
	if n, ok := parseCode(b, 1); ok {
		return n == 1, true
	}
	set, err := strconv.ParseBool(strings.ToLower(string(b)))
	return set, err == nil
}

var degreeSpelling = strings.NewReplacer(",", ".", "\u2212", "-")

// parseDegrees reads a coordinate, with a decimal point or comma.
func parseDegrees(b []byte, most float64) (float64, bool) {
	x, err := strconv.ParseFloat(string(b), 64)
	if err != nil {
		x, err = strconv.ParseFloat(degreeSpelling.Replace(string(b)), 64)
	}
	return x, err == nil && math.Abs(x) <= most
}

// parseTime parses H:MM:SS or H:MM as seconds, where H may exceed 24. It also accepts what spreadsheets add to a time:
// a fraction of zero, and AM or PM.
func parseTime(b []byte) (seconds int64, ok bool) {
	if len(b) == len("08:05:00") && b[2] == ':' && b[5] == ':' {
		h1, h0, m1, m0, s1, s0 := b[0]-'0', b[1]-'0', b[3]-'0', b[4]-'0', b[6]-'0', b[7]-'0'
		if h1 <= 9 && h0 <= 9 && m1 <= 5 && m0 <= 9 && s1 <= 5 && s0 <= 9 {
			return int64(h1*10+h0)*3600 + int64(m1*10+m0)*60 + int64(s1*10+s0), true
		}
	}
	var half byte
	if n := len(b); n > 2 && b[n-1]|0x20 == 'm' {
		half, b = b[n-2]|0x20, bytes.TrimSpace(b[:n-2])
	}
	hourText, rest, _ := bytes.Cut(b, []byte(":"))
	minuteText, secondText, hasSeconds := bytes.Cut(rest, []byte(":"))
	hour, hourOK := digits(hourText)
	minute, minuteOK := digits(minuteText)
	second, secondOK := digits(withoutZeroFraction(secondText))
	if !hourOK || !minuteOK || hasSeconds && !secondOK || minute > 59 || second > 59 || len(minuteText) > 2 {
		return 0, false
	}
	switch {
	case half == 0:
	case hour < 1 || hour > 12:
		return 0, false
	case half == 'a':
		hour %= 12
	case half == 'p':
		hour = hour%12 + 12
	default:
		return 0, false
	}
	return min(hour, math.MaxInt32)*3600 + minute*60 + second, true
}

// parseColour returns six hexadecimal digits as "#rrggbb", and anything else as "".
func parseColour(b []byte) string {
	hex := strings.ToLower(strings.TrimPrefix(string(b), "#"))
	if _, err := strconv.ParseUint(hex, 16, 24); err != nil || len(hex) != 6 {
		return ""
	}
	return "#" + hex
}

// ParseTime parses a time of a service day, such as a live message's start_time.
func ParseTime(text string) (table.Seconds, bool) {
	seconds, ok := parseTime([]byte(text))
	return table.Seconds(seconds), ok && limits.Hour.Check(seconds/3600) == nil
}

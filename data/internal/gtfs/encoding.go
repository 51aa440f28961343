package gtfs

import (
	"perron/data/internal/charset"
	"perron/data/internal/csv"
)

// choosePage settles how text that is not Unicode is read: as the user says, or else by the feed's
// language and time zone. Those are ASCII, so any page will do to read them.
func (r *reader) choosePage() error {
	page, chosen, err := charset.Chosen(r.source.Encoding)
	if err != nil {
		return err
	}
	if !chosen {
		languages := []string{r.firstValue("feed_info", "feed_lang"), r.firstValue("agency", "agency_lang")}
		page = charset.Guess(languages, r.firstValue("agency", "agency_timezone"))
	}
	r.page, r.feed.CodePage = page, page.String()
	return nil
}

// firstValue returns a column's value in the first row of a file, or "" for any reason.
func (r *reader) firstValue(name, column string) string {
	file, ok := r.source.Files[name]
	if !ok {
		return ""
	}
	stream, err := file.Open()
	if err != nil {
		return ""
	}
	ahead := readAhead(r.ctx, stream, file.Size, func(int) {})
	defer ahead.Close()
	s, err := csv.NewScanner(ahead, charset.Western, column)
	if err != nil || !s.Next() {
		return ""
	}
	return s.Text(s.Column(column))
}

package gtfs

import "perron/data/internal/charset"

// choosePage chooses the code page for text that is not Unicode: as the user says, or else by the feed's language and
// time zone. Languages and zones are ASCII, so any page can read them.
func (r *reader) choosePage() error {
	page, chosen, err := charset.Chosen(r.source.Encoding)
	if err != nil {
		return err
	}
	info, agency := r.firstRow("feed_info", "feed_lang"), r.firstRow("agency", "agency_timezone")
	r.feed.Languages = []string{info("feed_lang"), agency("agency_lang")}
	if !chosen {
		page = charset.Guess(r.feed.Languages, agency("agency_timezone"))
	}
	r.page, r.feed.CodePage = page, page.String()
	return nil
}

// firstRow gives access to the first row of a file with the required column. If reading fails, every field is blank.
func (r *reader) firstRow(name, required string) (field func(column string) string) {
	field = func(string) string { return "" }
	scratch := newReader(r.ctx, r.source) // so that the findings about the file are not counted twice
	_ = scratch.open(name, []string{required}, func(s *rowReader) {
		if s.next() {
			field = func(column string) string { return s.Text(s.Column(column)) }
		}
	})
	return field
}

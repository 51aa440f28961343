package store

import (
	"archive/zip"
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"net/http"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/klauspost/compress/flate"

	"perron/data"
	"perron/data/internal/clean"
	"perron/data/internal/gtfs"
	"perron/data/store/internal/downloads"
	"perron/data/store/internal/lists"
)

// timetables is the kind of the GTFS feeds.
var timetables = kind{
	noun: "feed", folder: "feeds", ending: ".zip", version: 3,
	builtIn:  downloads.Operators,
	format:   "a zip",
	isHead:   func(head []byte) bool { return bytes.HasPrefix(head, []byte("PK")) },
	convert:  zipFeed,
	describe: describeFeed,
}

// Expand returns the feeds, each with a Name and a Source, that a text stands for: "belgium" for all four operators,
// "stib", "sncb", "delijn" or "tec", a URL, a zip, a folder, or a folder of feeds.
func Expand(source string) (feeds []Feed, err error) {
	for _, name := range downloads.Operators {
		if strings.EqualFold(source, name) || strings.EqualFold(source, downloads.Belgium) {
			feeds = append(feeds, Feed{Name: name, Source: name})
		}
	}
	if len(feeds) > 0 {
		return feeds, nil
	}
	if clean.IsAddress(source) {
		file, err := fileAt(source)
		if err != nil {
			return nil, &gtfs.Error{Feed: clean.Address(source), Err: err}
		}
		return []Feed{{Name: nameFor(file), Source: source}}, nil
	}
	found, err := gtfs.Find([]string{source})
	if err != nil {
		return nil, err
	}
	defer found.Close()
	if found, err = found.Unpack(context.Background()); err != nil {
		return nil, err
	}
	for _, s := range found {
		f := Feed{Name: nameFor(s.Name), Source: s.Path}
		if s.Zipped() && slices.ContainsFunc(found, func(other *gtfs.Source) bool { return other != s && other.Path == s.Path }) {
			f.Name = nameFor(s.Path) // a zip of several feeds stays whole
		}
		if !slices.Contains(feeds, f) {
			feeds = append(feeds, f)
		}
	}
	return feeds, nil
}

// zipFeed makes the store's zip from a zip or folder of the user's.
func zipFeed(ctx context.Context, name, from, to string, progress downloads.Progress) error {
	found, err := gtfs.Find([]string{from})
	if err != nil {
		return err
	}
	defer found.Close()
	feed := found[0]
	if feed.Path != from {
		return errors.New("the folder is no feed itself: add each of the feeds in it")
	}
	if err := feed.Check(); err != nil {
		return &gtfs.Error{Feed: name, Err: err}
	}
	meter := &downloads.Meter{Context: ctx, Total: feed.Size() + feed.Files["shapes"].Size}
	meter.Report = func(done float64) { progress(done, "Copying "+name) }
	return lists.WriteFrom(to, 0, func(w io.Writer) error {
		if !feed.Zipped() {
			return zipFolder(w, feed, meter)
		}
		if info, err := os.Stat(from); err == nil {
			meter.Total = info.Size()
		}
		return copyFrom(func() (io.ReadCloser, error) { return os.Open(from) }, w, meter)
	})
}

// zipFolder packs every table of a feed, also the tables that only a later perron will read.
func zipFolder(w io.Writer, feed *gtfs.Source, meter *downloads.Meter) error {
	archive := zip.NewWriter(w)
	archive.RegisterCompressor(zip.Deflate, func(w io.Writer) (io.WriteCloser, error) { return flate.NewWriter(w, flate.BestSpeed) })
	for _, name := range slices.Sorted(maps.Keys(feed.Files)) {
		member, err := archive.Create(feed.Files[name].Name)
		if err == nil {
			err = copyFrom(feed.Files[name].Open, member, meter)
		}
		if err != nil {
			return err
		}
	}
	return archive.Close()
}

func copyFrom(open func() (io.ReadCloser, error), w io.Writer, meter *downloads.Meter) error {
	r, err := open()
	if err != nil {
		return err
	}
	_, err = io.Copy(io.MultiWriter(w, meter), r)
	return cmp.Or(err, r.Close())
}

func describeFeed(ctx context.Context, f *Feed, path string, progress downloads.Progress) error {
	t, err := data.Load(ctx, data.Options{Feeds: []string{path}, Encodings: map[string]string{path: f.Encoding}, Progress: progress})
	if err != nil {
		return err
	}
	defer t.Close()
	var agencies []string
	for _, feed := range t.Feeds() {
		agencies = append(agencies, feed.Agencies...)
		if !feed.Last.IsZero() {
			first := feed.First.Format(time.DateOnly)
			f.First, f.Last = min(cmp.Or(f.First, first), first), max(f.Last, feed.Last.Format(time.DateOnly))
		}
	}
	f.Credit = credit(*f, agencies)
	return nil
}

// credit returns the line with which a feed's publisher is to be credited.
func credit(f Feed, agencies []string) string {
	if title := downloads.Title(f.Source); title != "" {
		date, err := http.ParseTime(f.Modified)
		if err != nil {
			date = f.Fetched
		}
		return fmt.Sprintf("Source: %s – Open Data – %s (CC BY 4.0)", title, date.Format(time.DateOnly))
	}
	const mostNamed = 3
	if len(agencies) > mostNamed {
		agencies = append(agencies[:mostNamed], "and others")
	}
	return fmt.Sprintf("Source: %s (under its publisher's licence)", cmp.Or(strings.Join(agencies, ", "), f.Name))
}

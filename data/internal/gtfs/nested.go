package gtfs

import (
	"archive/zip"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"perron/data/internal/limits"
)

// Unpack returns the sources with each zip inside a zip replaced by the feeds that it holds. An inner zip must be read
// into memory, so Find leaves this step until the feeds have to be read. The sources must remain open.
func (sources Sources) Unpack(ctx context.Context) (Sources, error) {
	u := unpacker{ctx: ctx}
	feeds, err := u.unpack(sources, 1)
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case err != nil:
		return nil, err
	}
	for _, s := range sources {
		if !slices.ContainsFunc(feeds, func(feed *Source) bool { return feed.Given == s.Given }) {
			return nil, &Error{Feed: s.Given, Err: errNoFeed}
		}
	}
	feeds.tellApart()
	return feeds, feeds.checkRatios()
}

// unpacker opens zips inside zips, and counts them and their bytes against the limits.
type unpacker struct {
	ctx         context.Context
	zips, bytes int64
}

func (u *unpacker) unpack(sources Sources, depth int64) (feeds Sources, err error) {
	for _, s := range sources {
		if s.nested == nil {
			feeds = append(feeds, s)
			continue
		}
		inner, err := u.open(s, depth)
		if err != nil {
			// A zip beside a feed's folder may be just a manual, so a failure to open it is only a finding.
			i := slices.IndexFunc(sources, func(other *Source) bool { return other.Path == s.Path && other.nested == nil })
			if i < 0 {
				return nil, &Error{Feed: s.Given, Err: fmt.Errorf("%s: %w", s.within[1:], err)}
			}
			sources[i].unread = append(sources[i].unread, unreadZip{s.within[1:], err})
		}
		if inner, err = u.unpack(inner, depth+1); err != nil {
			return nil, err
		}
		feeds = append(feeds, inner...)
	}
	return feeds, nil
}

// unreadZip is an inner zip that lies beside a feed, and could not be opened.
type unreadZip struct {
	name string
	why  error
}

func (u *unpacker) open(s *Source, depth int64) (Sources, error) {
	u.zips++
	u.bytes += min(s.nested.Size, limits.NestedBytes.Most+1)
	err := errors.Join(u.ctx.Err(), limits.NestedDepth.Check(depth), limits.NestedZips.Check(u.zips), limits.NestedBytes.Check(u.bytes), limits.CheckRatio(s.nested.Size, s.nested.packed))
	if err != nil {
		return nil, err
	}
	stream, err := s.nested.Open()
	if err != nil {
		return nil, err
	}
	ahead := readAhead(u.ctx, stream, s.nested.Size, func(int) {})
	defer ahead.Close()
	content := bytes.NewBuffer(make([]byte, 0, s.nested.Size+bytes.MinRead))
	if _, err := io.Copy(content, ahead); err != nil {
		return nil, err
	}
	archive, err := zip.NewReader(bytes.NewReader(content.Bytes()), int64(content.Len()))
	if err != nil {
		return nil, explainOpenError(err)
	}
	found := findInArchive(archive, s.Name)
	for _, inner := range found {
		inner.Given, inner.Path, inner.Encoding, inner.zip = s.Given, s.Path, s.Encoding, s.zip
	}
	return found, nil
}

// checkRatios applies limits.PackingRatio to all the feeds of each zip together. Otherwise a zip bomb could pass as
// many small files, or as several layers of zips.
func (sources Sources) checkRatios() error {
	unpacked := map[string]int64{}
	for _, s := range sources {
		info, err := os.Stat(s.Path)
		if err != nil || !s.Zipped() {
			continue
		}
		unpacked[s.Path] += min(s.Size(), limits.UnpackedBytes.Most)
		if err := limits.CheckRatio(unpacked[s.Path], info.Size()); err != nil {
			return &Error{Feed: s.Given, Err: err}
		}
	}
	return nil
}

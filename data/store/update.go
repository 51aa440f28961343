package store

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"time"
	"unicode"

	"perron/data"
	"perron/data/internal/clean"
	"perron/data/internal/gtfs"
	"perron/data/store/internal/downloads"
	"perron/data/store/internal/lists"
)

// Add fetches a feed, and keeps it if it loads. Only the Name, Source and Encoding of f count. With no Encoding,
// a feed that is added again keeps its old Encoding.
//
// Unless replace is set, Add refuses a name that belongs to a feed from another source, and reports no change if
// the server says that the store's copy is up to date.
func (s *Feeds) Add(ctx context.Context, f Feed, replace bool) (kept Feed, changed bool, err error) {
	wanted, listed, err := s.prepare(f)
	if err != nil {
		return f, false, err
	}
	nameIsFree := func(other Feed) error {
		if other.Name != "" && other.Source != wanted.Source && !replace {
			return nameError(fmt.Sprintf("the name %q belongs to the %s from %s", other.Name, s.kind.noun, other.Origin()))
		}
		return nil
	}
	if err := nameIsFree(listed); err != nil {
		return f, false, err
	}
	if listed.Source == wanted.Source {
		wanted.Encoding = cmp.Or(wanted.Encoding, listed.Encoding)
	}
	if replace {
		listed = Feed{}
	}
	return s.keep(ctx, wanted, listed, nameIsFree)
}

// Update fetches a feed again. It reports no change if the server says that the store's copy is up to date. It
// returns an error if the feed has been removed or replaced since f came from the list.
func (s *Feeds) Update(ctx context.Context, f Feed) (kept Feed, changed bool, err error) {
	wanted, listed, err := s.prepare(f)
	if err != nil {
		return f, false, err
	}
	neverKept, sameCopy := f.Fetched.IsZero(), f.Fetched.Equal(listed.Fetched) && f.checksum == listed.checksum
	if !neverKept && !sameCopy && listed.Source != wanted.Source {
		return f, false, errOvertaken
	}
	kept, changed, err = s.keep(ctx, wanted, listed, func(current Feed) error {
		if current.Source != listed.Source || current.Encoding != listed.Encoding {
			return errOvertaken
		}
		return nil
	})
	if err != nil {
		return f, false, err
	}
	return kept, changed, nil
}

const errOvertaken = nameError("it has been removed or replaced meanwhile, and is left so")

// prepare checks a feed's Name, Source and Encoding, and returns them as they are stored. It also returns the feed
// that is listed under that name, or the zero Feed.
func (s *Feeds) prepare(f Feed) (wanted, listed Feed, err error) {
	wanted = Feed{Name: strings.ToLower(f.Name), Encoding: f.Encoding}
	if !usable(wanted.Name) {
		return wanted, listed, nameError(fmt.Sprintf("%q cannot be a %s's name: use letters, digits, dots and dashes", clean.Address(f.Name), s.kind.noun))
	}
	wanted.Source, err = s.canonical(f.Source)
	if err = cmp.Or(data.CheckEncoding(f.Encoding), err); err != nil {
		return wanted, listed, err
	}
	feeds, err := s.read(s.list.ReadWhole) // a list that cannot be written back is not worth a download
	listed, _ = s.find(feeds, wanted.Name)
	return wanted, listed, err
}

// canonical returns a source as it is stored: a built-in name, a URL, or an absolute path.
func (s *Feeds) canonical(source string) (string, error) {
	switch i := slices.IndexFunc(s.kind.builtIn, func(name string) bool { return strings.EqualFold(name, source) }); {
	case i >= 0:
		return s.kind.builtIn[i], nil
	case source == "":
		return "", fmt.Errorf("a %s needs a source", s.kind.noun)
	case clean.IsAddress(source):
		return source, nil
	}
	return filepath.Abs(source)
}

// keep fetches a feed and commits it, unless the server says that the listed feed's copy is up to date.
func (s *Feeds) keep(ctx context.Context, f, listed Feed, allow func(current Feed) error) (kept Feed, changed bool, err error) {
	folder, err := downloads.NewFolder(s.list.Dir)
	if err != nil {
		return f, false, err
	}
	defer os.RemoveAll(folder)
	var have downloads.Edition
	if listed.served != "" && listed.Source == f.Source && listed.Encoding == f.Encoding && s.isWhole(listed) {
		have = downloads.Edition{Address: listed.served, Modified: listed.Modified, Tag: listed.etag}
	}
	fresh, copied := f, filepath.Join(folder, f.Name+s.kind.ending)
	got, err := s.fetch(ctx, f, have, copied)
	if errors.Is(err, downloads.ErrNotModified) {
		return listed, false, nil
	}
	if err == nil {
		fresh.served, fresh.Modified, fresh.etag = got.Address, got.Modified, got.Tag
		fresh.checksum, fresh.Bytes, err = lists.Checksum(copied)
		fresh.Fetched = time.Now().UTC().Truncate(time.Second)
	}
	if err == nil {
		err = s.kind.describe(ctx, &fresh, copied, s.progress)
	}
	if err == nil {
		err = s.commit(ctx, &fresh, copied, allow)
	}
	if err != nil {
		return f, false, err
	}
	return fresh, true, nil
}

// isWhole reports whether a feed's copy still has the checksum that the list gives.
func (s *Feeds) isWhole(f Feed) bool {
	sum, _, err := lists.Checksum(s.Path(f))
	return err == nil && sum == f.checksum
}

// fetch makes a new copy of a feed at a path. For a download, it returns the edition.
func (s *Feeds) fetch(ctx context.Context, f Feed, have downloads.Edition, to string) (got downloads.Edition, err error) {
	if filepath.IsAbs(f.Source) {
		if s.holds(f.Source) {
			return got, errors.New("it lies in perron's own folder, where it could be deleted: move it elsewhere first")
		}
		return got, s.kind.convert(ctx, f.Name, f.Source, to, s.progress)
	}
	file := downloads.File{Name: f.Name, To: to, Have: have, Format: s.kind.format, IsHead: s.kind.isHead, Progress: s.progress}
	if file.Request, err = downloads.RequestFor(f.Source); err != nil {
		return got, err
	}
	if s.kind.convertsDownloads {
		file.To = filepath.Join(filepath.Dir(to), "download")
	}
	if got, err = s.client.Download(ctx, file); err != nil || file.To == to {
		return got, err
	}
	return got, s.kind.convert(ctx, f.Name, file.To, to, s.progress)
}

// holds reports whether a path leads into the folder of the store's copies.
func (s *Feeds) holds(path string) bool {
	path, err := filepath.EvalSymlinks(path)
	parent, parentErr := os.Stat(filepath.Dir(path))
	own, ownErr := os.Stat(s.list.Dir)
	return errors.Join(err, parentErr, ownErr) == nil && os.SameFile(parent, own)
}

// commit puts a feed on the list, with the file at a path as its copy. Another perron may have changed the list during
// the download, so allow is first asked about the feed that has the name by now, or about the zero Feed.
func (s *Feeds) commit(ctx context.Context, f *Feed, path string, allow func(current Feed) error) error {
	return s.change(ctx, func(feeds []Feed) error {
		current, _ := s.find(feeds, f.Name)
		if err := cmp.Or(ctx.Err(), allow(current)); err != nil {
			return err
		}
		if current.Source == f.Source {
			f.live = current.live
		}
		return s.list.Commit(recordsOf(with(feeds, *f)), f.Name, path)
	})
}

// Origin returns the feed's Source as it may be shown: a URL loses its password and query, which may be secret.
func (f Feed) Origin() string { return clean.Address(f.Source) }

// fileAt returns the name of the file at a URL, or the name of the host if the URL has no path.
func fileAt(address string) (string, error) {
	u, err := downloads.ParseURL(address)
	if err != nil {
		return "", err
	}
	return cmp.Or(strings.Trim(path.Base(u.Path), "/."), u.Hostname()), nil
}

// nameFor returns a usable name for the feed in a file.
func nameFor(file string) string {
	return cmp.Or(strings.Trim(strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune("._", r) {
			return r
		}
		return '-'
	}, gtfs.NameOf(file)), ".-"), "feed")
}

// usable reports whether a feed's name is safe to use as the name of its copy.
func usable(name string) bool { return name == nameFor(name) }

package store

import (
	"archive/zip"
	"bufio"
	"cmp"
	"context"
	"errors"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/klauspost/compress/flate"

	"perron/data/internal/gtfs"
	"perron/data/store/internal/lists"
)

var errOwnFolder = errors.New("it lies in perron's own folder, where it could be deleted: move it elsewhere first")

// copyIn makes a zip of a feed among the user's files.
func (s *Feeds) copyIn(ctx context.Context, f Feed, to string) error {
	if s.holds(f.Source) {
		return errOwnFolder
	}
	found, err := gtfs.Find([]string{f.Source})
	if err != nil {
		return err
	}
	defer found.Close()
	if found[0].Path != f.Source {
		return errors.New("the folder is no feed itself: add each of the feeds in it")
	}
	if err := found[0].Check(); err != nil {
		return &gtfs.Error{Feed: f.Name, Err: err}
	}
	return lists.WriteFrom(to, 0, func(w io.Writer) error {
		m := &meter{ctx: ctx, total: found[0].Size() + found[0].Files["shapes"].Size, report: func(done float64, _ int64) { s.progress(done, "Copying "+f.Name) }}
		if found[0].Zipped() {
			return copyFile(w, f.Source, m)
		}
		return zipFolder(w, found[0], m)
	})
}

// holds reports whether a path leads into the folder of perron's copies.
func (s *Feeds) holds(path string) bool {
	path, err := filepath.EvalSymlinks(path)
	parent, parentErr := os.Stat(filepath.Dir(path))
	own, ownErr := os.Stat(s.copies.Dir)
	return errors.Join(err, parentErr, ownErr) == nil && os.SameFile(parent, own)
}

func copyFile(w io.Writer, path string, m *meter) error {
	r, err := os.Open(path)
	if err != nil {
		return err
	}
	defer r.Close()
	if info, err := r.Stat(); err == nil {
		m.total = info.Size()
	}
	_, err = io.Copy(io.MultiWriter(w, m), r)
	return err
}

// zipFolder packs every table, also those that only a later perron will read.
func zipFolder(w io.Writer, source *gtfs.Source, m *meter) error {
	buffered := bufio.NewWriter(w)
	archive := zip.NewWriter(buffered)
	archive.RegisterCompressor(zip.Deflate, func(w io.Writer) (io.WriteCloser, error) { return flate.NewWriter(w, flate.BestSpeed) })
	for _, name := range slices.Sorted(maps.Keys(source.Files)) {
		member, err := archive.Create(source.Files[name].Name)
		if err != nil {
			return err
		}
		r, err := source.Files[name].Open()
		if err != nil {
			return err
		}
		_, err = io.Copy(io.MultiWriter(member, m), r)
		if err = cmp.Or(err, r.Close()); err != nil {
			return err
		}
	}
	return cmp.Or(archive.Close(), buffered.Flush())
}

// meter counts the bytes that are written to it, until its context ends.
type meter struct {
	ctx          context.Context
	bytes, total int64
	report       func(done float64, bytes int64)
}

func (m *meter) Write(p []byte) (int, error) {
	m.bytes += int64(len(p))
	if m.total > 0 {
		m.report(min(1, float64(m.bytes)/float64(m.total)), m.bytes)
	} else {
		m.report(-1, m.bytes)
	}
	return len(p), context.Cause(m.ctx)
}

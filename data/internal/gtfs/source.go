package gtfs

import (
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"maps"
	"path"
	"slices"
	"strings"

	"perron/data/internal/limits"
)

// essential names the files that every feed must have.
var essential = []string{"stops", "routes", "trips", "stop_times"}

// optional names the other files that Read reads.
var optional = []string{
	"feed_info", "agency", "calendar", "calendar_dates", "frequencies", "transfers", "translations", "stop_time_overrides",
}

// Source is a feed that has been found but not yet read. Before Unpack, a Source may also be a zip inside a zip.
type Source struct {
	Name     string
	Given    string          // the path that Find was given
	Path     string          // of the feed's zip or folder
	Files    map[string]File // by the file's name in lower case, without ".txt" or ".csv"
	Encoding string          // the code page for text that is not Unicode, if the user has named a page

	zip    io.Closer
	within string // the feed's path inside the zip
	nested *File
	unread []unreadZip
}

// File is one file of a feed, such as stops.txt.
type File struct {
	Name string
	Size int64
	Open func() (io.ReadCloser, error)

	packed int64                  // the compressed size in a zip, or 0
	stamp  func() (string, error) // returns a text that changes with the file's content
}

// Zipped reports whether the feed lies in a zip.
func (s *Source) Zipped() bool { return s.zip != nil }

// Sources is a list of feeds. Their zips remain open until Close.
type Sources []*Source

// Close closes the zips.
func (sources Sources) Close() {
	for _, s := range sources {
		if s.zip != nil {
			_ = s.zip.Close() // the zip was only read, and another source that shares it may have closed it
		}
	}
}

// FromFS returns the feed whose files lie at the top of a file system.
func FromFS(name string, files fs.FS) (*Source, error) {
	entries, err := fs.ReadDir(files, ".")
	if err != nil {
		return nil, err
	}
	s := &Source{Name: name, Files: map[string]File{}}
	for _, entry := range entries {
		info, err := fs.Stat(files, entry.Name())
		if err != nil || !info.Mode().IsRegular() {
			continue
		}
		f := File{Name: entry.Name(), Size: info.Size()}
		f.Open = func() (io.ReadCloser, error) { return files.Open(entry.Name()) }
		f.stamp = func() (string, error) {
			sum, err := sample(f)
			return fmt.Sprint(info.ModTime().UnixNano(), sum), err
		}
		s.add(f)
	}
	return s, nil
}

// sample returns a checksum of a file's first megabyte. It catches an edit that left the size and the time unchanged.
func sample(f File) (uint32, error) {
	const sampleBytes = 1 << 20
	r, err := f.Open()
	if err != nil {
		return 0, err
	}
	defer r.Close()
	sum := crc32.NewIEEE()
	_, err = io.Copy(sum, io.LimitReader(r, sampleBytes))
	return sum.Sum32(), err
}

// add puts f in s.Files, if f is a .txt or .csv file. Where a feed has both stops.txt and stops.csv, the .txt wins.
func (s *Source) add(f File) {
	lower := strings.ToLower(f.Name)
	ending := path.Ext(lower)
	name := strings.TrimSuffix(lower, ending)
	if _, taken := s.Files[name]; !hidden(f.Name) && (ending == ".txt" || ending == ".csv" && !taken) {
		s.Files[name] = f
	}
}

// isFeed reports whether s is meant as a feed, even if a file is missing.
func (s *Source) isFeed() bool {
	return slices.ContainsFunc(essential, func(name string) bool { _, ok := s.Files[name]; return ok })
}

// Size returns the number of bytes that Read goes through.
func (s *Source) Size() (size int64) {
	for _, name := range slices.Concat(essential, optional) {
		size += s.Files[name].Size
	}
	return size
}

// Stamp returns a text that changes when the feed does.
func (s *Source) Stamp() (string, error) {
	var b strings.Builder
	fmt.Fprintln(&b, s.Encoding, s.within)
	if s.nested != nil {
		stamp, err := s.nested.stamp()
		return fmt.Sprintln(&b, s.nested.Size, stamp), err
	}
	for _, name := range slices.Sorted(maps.Keys(s.Files)) {
		f := s.Files[name]
		fmt.Fprintln(&b, f.Name, f.Size)
		if slices.Contains(essential, name) || slices.Contains(optional, name) {
			stamp, err := f.stamp()
			if err != nil {
				return "", &Error{Feed: s.Name, Err: err}
			}
			fmt.Fprintln(&b, stamp)
		}
	}
	return b.String(), nil
}

// Check refuses a feed that lacks a file or is too large, without reading the feed. It accepts any zip inside a zip,
// whose files are not known before Unpack.
func (s *Source) Check() error {
	if s.nested != nil {
		return nil
	}
	for _, name := range essential {
		if _, ok := s.Files[name]; !ok {
			return fmt.Errorf("it has no %s.txt", name)
		}
	}
	for _, name := range slices.Concat(essential, optional) {
		f := s.Files[name]
		if err := limits.CheckRatio(f.Size, f.packed); err != nil {
			return fmt.Errorf("%s: %w", f.Name, err)
		}
	}
	return limits.UnpackedBytes.Check(s.Size())
}

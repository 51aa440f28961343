package gtfs

import (
	"archive/zip"
	"compress/flate"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"perron/data/internal/clean"
)

// folderDepth is how far below a folder its feeds are looked for.
const folderDepth = 2

// Find returns the feeds at some paths. Each path is a zip, a folder, or a folder of those.
func Find(paths []string) (Sources, error) {
	var all Sources
	seen, names := map[string]bool{}, map[string]bool{}
	for _, given := range paths {
		found, err := findAt(given)
		if err != nil {
			all.Close()
			return nil, &Error{Feed: given, Err: err}
		}
		for _, s := range found {
			identity := s.Path + "\x00" + s.Name
			if seen[identity] {
				Sources{s}.Close()
				continue
			}
			for n, base := 2, s.Name; names[s.Name]; n++ {
				s.Name = fmt.Sprintf("%s-%d", base, n)
			}
			seen[identity], names[s.Name], all = true, true, append(all, s)
		}
	}
	return all, nil
}

// NameOf returns the name of the feed at a path: its base name, in lower case, less ".zip".
func NameOf(file string) string {
	return clean.Name(strings.TrimSuffix(strings.ToLower(filepath.Base(file)), ".zip"))
}

var errNoFeed = errors.New("it holds no feed: a feed has stops, routes, trips and stop_times, as .txt or .csv files")

func findAt(given string) (Sources, error) {
	at, err := filepath.Abs(given)
	if err != nil {
		return nil, err
	}
	info, err := os.Stat(at)
	var found Sources
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, errors.New("there is no such file or folder")
	case err != nil:
		return nil, err
	case info.IsDir():
		found, err = findInFolder(at, folderDepth)
	case info.Mode().IsRegular():
		found, err = findInZip(at)
	}
	if err == nil && len(found) == 0 {
		err = errNoFeed
	}
	return found, err
}

func hidden(name string) bool { return strings.HasPrefix(name, ".") || name == "__MACOSX" }

func findInFolder(dir string, depth int) (Sources, error) {
	s, err := FromFS(NameOf(dir), os.DirFS(dir))
	if err != nil {
		return nil, err
	}
	if s.Path = dir; s.isFeed() {
		return Sources{s}, nil
	}
	entries, err := os.ReadDir(dir)
	if err != nil || depth == 0 {
		return nil, err
	}
	var all Sources
	for _, entry := range entries {
		var found Sources
		child := filepath.Join(dir, entry.Name())
		switch info, statErr := os.Stat(child); {
		case hidden(entry.Name()) || statErr != nil:
		case info.IsDir():
			found, err = findInFolder(child, depth-1)
		case info.Mode().IsRegular() && strings.EqualFold(filepath.Ext(child), ".zip"):
			found, err = findInZip(child)
		}
		if err != nil {
			all.Close()
			return nil, fmt.Errorf("%s: %w", entry.Name(), err)
		}
		all = append(all, found...)
	}
	return all, nil
}

func findInZip(file string) (Sources, error) {
	archive, err := zip.OpenReader(file)
	if errors.Is(err, zip.ErrFormat) || errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, io.EOF) {
		return nil, errors.New("it is not a zip, or the zip is cut off: get it again, or give the feed's folder")
	} else if err != nil {
		return nil, err
	}
	archive.RegisterDecompressor(zip.Deflate, flate.NewReader)
	folders := map[string]*Source{}
	for _, member := range archive.File {
		dir, name := path.Split(path.Clean("/" + strings.ReplaceAll(member.Name, `\`, "/")))
		if slices.ContainsFunc(strings.Split(dir, "/"), hidden) {
			continue
		}
		if folders[dir] == nil {
			folders[dir] = &Source{Name: NameOf(dir), Path: file, Files: map[string]File{}, zip: archive}
		}
		folders[dir].add(File{
			Name: name, Size: int64(min(member.UncompressedSize64, 1<<56)), Open: member.Open,
			packed: int64(min(member.CompressedSize64, 1<<56)),
			stamp:  func() (string, error) { return fmt.Sprint(member.CRC32), nil },
		})
	}
	var found Sources
	for _, dir := range slices.Sorted(maps.Keys(folders)) {
		if !folders[dir].isFeed() {
			continue
		}
		if found = append(found, folders[dir]); dir == "/" {
			break // the folders beside a feed's files are its own business
		}
	}
	if len(found) == 0 {
		return nil, archive.Close()
	}
	if len(found) == 1 {
		found[0].Name = NameOf(file)
	}
	return found, nil
}

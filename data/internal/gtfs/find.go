package gtfs

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"perron/data/internal/clean"
)

// folderDepth is how many levels of subfolders are searched for feeds.
const folderDepth = 2

// Find returns the feeds at the given paths. Each path is a zip, a feed's folder, or a folder of such zips and folders.
// Zips inside a zip are left for Unpack.
func Find(paths []string) (Sources, error) {
	var all Sources
	seen := map[[2]string]bool{}
	for _, given := range paths {
		found, err := findAt(given)
		if err != nil {
			all.Close()
			return nil, &Error{Feed: clean.Address(given), Err: err}
		}
		for _, s := range found {
			identity := [2]string{s.Path, s.within}
			if seen[identity] {
				Sources{s}.Close() // findAt has opened the same zip a second time
				continue
			}
			seen[identity] = true
			s.Given = given
			all = append(all, s)
		}
	}
	return all, nil
}

// tellApart makes the feeds' names unique, by appending -2, -3 and so on to a name that is taken.
func (sources Sources) tellApart() {
	taken := map[string]bool{}
	for _, s := range sources {
		for n, base := 2, s.Name; taken[s.Name]; n++ {
			s.Name = fmt.Sprintf("%s-%d", base, n)
		}
		taken[s.Name] = true
	}
}

// NameOf returns the name of the feed at a path: the base name, in lower case, without ".zip".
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
	case err != nil && clean.IsAddress(given):
		return nil, errors.New("it is an address, not a path: download it with perron feeds add")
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
		case info.Mode().IsRegular() && isZipName(child):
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

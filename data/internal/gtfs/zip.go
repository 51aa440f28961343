package gtfs

import (
	"archive/zip"
	"bufio"
	"errors"
	"fmt"
	"io"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/klauspost/compress/flate"
)

// findInZip returns the feeds and the inner zips of a zip file, which remains open until the sources are closed.
func findInZip(file string) (Sources, error) {
	archive, err := zip.OpenReader(file)
	if err != nil {
		return nil, explainOpenError(err)
	}
	found := findInArchive(&archive.Reader, NameOf(file))
	if len(found) == 0 {
		return nil, archive.Close()
	}
	for _, s := range found {
		s.Path, s.zip = file, archive
	}
	return found, nil
}

// findInArchive returns an archive's feeds, followed by the inner zips that lie outside the feeds' folders.
func findInArchive(archive *zip.Reader, name string) Sources {
	archive.RegisterDecompressor(zip.Deflate, inflate)
	folders := map[string]*Source{}
	var feeds, zips Sources
	for _, member := range archive.File {
		whole := path.Clean("/" + strings.ReplaceAll(member.Name, `\`, "/"))
		dir, base := path.Split(whole)
		file := fileOf(member, base)
		switch {
		case slices.ContainsFunc(strings.Split(whole, "/"), hidden), member.FileInfo().IsDir():
		case isZipName(base):
			zips = append(zips, &Source{within: whole, nested: &file})
		case folders[dir] == nil:
			folders[dir] = &Source{within: dir, Files: map[string]File{}}
			fallthrough
		default:
			folders[dir].add(file)
		}
	}
	if top := folders["/"]; top != nil && top.isFeed() {
		top.Name = name
		return Sources{top} // folders and zips beside a feed's files are not further feeds
	}
	for _, dir := range slices.Sorted(maps.Keys(folders)) {
		if folders[dir].isFeed() {
			feeds = append(feeds, folders[dir])
		}
	}
	zips = slices.DeleteFunc(zips, func(s *Source) bool {
		dir, _ := path.Split(s.within)
		return folders[dir] != nil && folders[dir].isFeed()
	})
	slices.SortFunc(zips, func(a, b *Source) int { return strings.Compare(a.within, b.within) })
	found := slices.Concat(feeds, zips)
	nameMembers(found)
	if len(feeds) == 1 || len(found) == 1 {
		found[0].Name = name
	}
	return found
}

// inflate gives flate a large buffer. With its own small buffer, system calls take a fifth of flate's time.
func inflate(packed io.Reader) io.ReadCloser {
	return flate.NewReader(bufio.NewReaderSize(packed, 64<<10))
}

// nameMembers names each source after its folder or zip, or after its whole path if the name would not be unique.
func nameMembers(members Sources) {
	namesakes := map[string]int{}
	for _, s := range members {
		namesakes[NameOf(s.within)]++
	}
	for _, s := range members {
		if s.Name = NameOf(s.within); namesakes[s.Name] > 1 {
			s.Name = NameOf(strings.ReplaceAll(strings.Trim(s.within, "/"), "/", "-"))
		}
	}
}

func isZipName(name string) bool { return strings.EqualFold(path.Ext(name), ".zip") }

func fileOf(member *zip.File, name string) File {
	const largest = 1 << 56 // so that sizes can be added up
	return File{
		Name: name, Size: int64(min(member.UncompressedSize64, largest)),
		packed: int64(min(member.CompressedSize64, largest)),
		stamp:  func() (string, error) { return fmt.Sprint(member.CRC32), nil },
		Open: func() (io.ReadCloser, error) {
			if err := checkPacking(member); err != nil {
				return nil, err
			}
			r, err := member.Open()
			return r, explainZipError(err)
		},
	}
}

// otherMethods names the compression methods that archivers offer and perron cannot read, by their number in a zip.
var otherMethods = map[uint16]string{9: "Deflate64", 12: "bzip2", 14: "LZMA", 93: "Zstandard", 95: "XZ", 98: "PPMd"}

func checkPacking(member *zip.File) error {
	const (
		encrypted = 1 // a bit of the flags
		remedy    = "unpack it with an archiver such as 7-Zip, and give the folder"
	)
	method, named := otherMethods[member.Method]
	switch {
	case member.Flags&encrypted != 0:
		return errors.New("the zip is encrypted with a password: " + remedy)
	case named:
		return fmt.Errorf("the zip is packed with %s, which perron cannot read: %s", method, remedy)
	case member.Method != zip.Store && member.Method != zip.Deflate:
		return fmt.Errorf("the zip is packed by method %d, which perron cannot read: %s", member.Method, remedy)
	}
	return nil
}

func explainOpenError(err error) error {
	if errors.Is(err, zip.ErrFormat) || errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, io.EOF) {
		return errors.New("it is not a zip, or the zip is cut off: get it again, or unpack it and give the folder")
	}
	return err
}

func explainZipError(err error) error {
	var corrupt flate.CorruptInputError
	if errors.Is(err, zip.ErrChecksum) || errors.Is(err, zip.ErrFormat) || errors.Is(err, io.ErrUnexpectedEOF) || errors.As(err, &corrupt) {
		return errors.New("the zip is damaged: get it again")
	}
	return err
}

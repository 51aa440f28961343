package store

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"perron/data/internal/tomlfile"
	"perron/data/store/internal/lists"
)

const (
	configVersion = 1
	// versionKey holds the version of the format. A file with none has the first.
	versionKey = "version"
	// largestConfig is in bytes.
	largestConfig = 1 << 20
)

// Config is the user's TOML file of defaults. It knows nothing of what its keys mean.
type Config struct{ dir string }

// Setting is a Key with its value or, if it IsList, with those of its list. They are text, however they are written.
type Setting struct {
	Key    string
	Values []string
	IsList bool
	Line   int // of one that was read
}

// OpenConfig returns the file in a folder.
func OpenConfig(dir string) *Config { return &Config{dir} }

// Path returns that of config.toml or, if there is only that, of the config.toml.txt that Notepad makes of it.
func (c *Config) Path() string { return lists.AsSaved(filepath.Join(c.dir, "config.toml")) }

// Read returns the settings, in their order. A file that does not exist has none. An error names the line at fault.
func (c *Config) Read() ([]Setting, error) {
	f, err := c.parse()
	if err != nil {
		return nil, err
	}
	var all []Setting
	for _, e := range f.Entries {
		if e.Key != versionKey {
			all = append(all, Setting{e.Key, e.Values, e.IsList, e.Line})
		}
	}
	return all, nil
}

func (c *Config) parse() (*tomlfile.File, error) {
	path := c.Path()
	text, err := readAtMost(path, largestConfig)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	f, err := tomlfile.Parse(text)
	for _, e := range f.Entries { // a newer format may have what this one takes for a fault
		if e.Key != versionKey {
			continue
		}
		switch version, _ := strconv.Atoi(append(e.Values, "")[0]); {
		case version > configVersion:
			return nil, lists.FromNewerPerron(path, version, configVersion)
		case version < 1 || e.IsList:
			return nil, fmt.Errorf("%s, line %d: %s is that of the file's format, so give %d", path, e.Line, versionKey, configVersion)
		}
	}
	if err != nil {
		return nil, fmt.Errorf("%s, %w", path, err)
	}
	return f, nil
}

func readAtMost(path string, bytes int64) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	text, err := io.ReadAll(io.LimitReader(file, bytes+1))
	if int64(len(text)) > bytes {
		return nil, fmt.Errorf("%s is over %d bytes long, so it is no file of settings", path, bytes)
	}
	return text, err
}

// Save gives some keys their values, and takes out those that have none. The other keys and all comments stay.
// A file that cannot be read is left as it is.
func (c *Config) Save(changes []Setting) error {
	return lists.LockedBriefly(filepath.Join(c.dir, "config.toml"), func() error {
		f, err := c.parse()
		if err != nil {
			return err
		}
		for _, s := range slices.Insert(slices.Clone(changes), 0, Setting{Key: versionKey, Values: []string{strconv.Itoa(configVersion)}}) {
			if err := f.Set(s.Key, s.Values, s.IsList); err != nil {
				return err
			}
		}
		return lists.Replace(c.Path(), f.Bytes())
	})
}

package store

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strconv"

	"perron/data/internal/limits"
	"perron/data/internal/tomlfile"
	"perron/data/store/internal/lists"
)

const (
	configVersion = 1
	// versionKey holds the version of the file's format. A file without that key has version 1.
	versionKey = "version"
	// largestConfig is the limit of the file's size, in bytes.
	largestConfig = 1 << 20
)

// Config is the user's TOML file of defaults. It does not know what the keys mean.
type Config struct{ path string }

// Setting is a Key with its one value or, if IsList is set, with a list of Values. Numbers and booleans are text too.
type Setting struct {
	Key    string
	Values []string
	IsList bool
	// Line is where Read found the setting. Save ignores it.
	Line int
}

// OpenConfig returns the config file in a folder.
func OpenConfig(dir string) *Config { return &Config{filepath.Join(dir, "config.toml")} }

// Path returns the path of config.toml, or of config.toml.txt if Notepad has saved the file only under that name.
func (c *Config) Path() string { return lists.AsSaved(c.path) }

// Read returns the settings in the file's order, or nothing if there is no file. An error names the line at fault.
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
	text, err := limits.ReadStart(path, largestConfig+1)
	if len(text) > largestConfig {
		return nil, fmt.Errorf("%s is over %d bytes long, so it is no file of settings", path, largestConfig)
	}
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	f, err := tomlfile.Parse(text)
	for _, e := range f.Entries { // before err, since a newer format may allow what this perron takes for a fault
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

// Save writes some settings, and takes out the key of any setting that has no Values. The other keys and all
// comments stay. A file that cannot be read is left as it is.
func (c *Config) Save(changes []Setting) error {
	return lists.LockedBriefly(c.path, func() error {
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

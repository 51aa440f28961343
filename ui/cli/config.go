package cli

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/adrg/xdg"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"perron/data/store"
)

func openConfig() *store.Config { return store.OpenConfig(filepath.Join(xdg.ConfigHome, "perron")) }

// defaults are the settings of the config file that a command has taken. A command takes a setting if it has a flag
// of that name, and the flag was not given.
type defaults struct {
	path  string
	lines map[string]int // by key
}

// placeOf returns the path and the line of a flag's setting, and whether the flag has its value from the config file.
func (d defaults) placeOf(key string) (where string, isDefault bool) {
	line, isDefault := d.lines[key]
	return fmt.Sprintf("%s, line %d", d.path, line), isDefault
}

// configured are the commands, beside the explorer, whose own flags the config file may set.
// It may set the global flags of every command.
var configured = []string{"perron route", "perron departures", "perron reach", "perron stops", "perron stars", "perron stars list"}

// flagFor returns the flag of a command that a key sets, or nil.
func flagFor(cmd *cobra.Command, key string) *pflag.Flag {
	isExplorer := !cmd.HasParent()
	switch {
	case slices.Contains([]string{"help", "no-config", "batch"}, key):
		return nil
	case key == "to" && !isExplorer, key == "json" && isExplorer: // a board's --to is no destination
		return nil
	case isExplorer || slices.Contains(configured, cmd.CommandPath()):
		return cmp.Or(cmd.Flags().Lookup(key), cmd.Root().PersistentFlags().Lookup(key))
	}
	return cmd.Root().PersistentFlags().Lookup(key)
}

// configure gives a command's flags the defaults of the config file.
func (a *app) configure(cmd *cobra.Command) error {
	if a.noConfig || isAboutPerronItself(cmd) {
		return nil
	}
	config := openConfig()
	settings, err := config.Read()
	if err == nil {
		err = a.checkSettings(config.Path(), settings)
	}
	if err != nil {
		return fmt.Errorf("%w\nTo go on without that file, give --no-config.", err) //nolint:revive,staticcheck // the error ends in a sentence of advice
	}
	a.defaults, err = applySettings(cmd, config.Path(), settings)
	return err
}

// isAboutPerronItself reports whether a command only prints help or a script. A bad config file must not
// stop such a command.
func isAboutPerronItself(cmd *cobra.Command) bool {
	for cmd.HasParent() && cmd.Parent().HasParent() {
		cmd = cmd.Parent()
	}
	return cmd.Hidden || cmd.Name() == "help" || cmd.Name() == "completion"
}

func applySettings(cmd *cobra.Command, path string, settings []store.Setting) (defaults, error) {
	taken := defaults{path, map[string]int{}}
	for _, s := range settings {
		flag := flagFor(cmd, s.Key)
		if flag == nil || flag.Changed {
			continue
		}
		taken.lines[s.Key] = s.Line
		if err := setFlag(flag, s, filepath.Dir(path)); err != nil {
			where, _ := taken.placeOf(s.Key)
			return taken, fmt.Errorf("%s: %s: %w", where, s.Key, err)
		}
	}
	return taken, nil
}

// checkSettings tries the config file's settings on all commands, so that a fault shows whichever command is run.
func (a *app) checkSettings(path string, settings []store.Setting) error {
	if len(settings) == 0 {
		return nil
	}
	var keys []string
	root := (&app{now: a.now}).root()
	for _, cmd := range append(root.Commands(), root) {
		if _, err := applySettings(cmd, path, settings); err != nil {
			return err
		}
		cmd.LocalFlags().VisitAll(func(f *pflag.Flag) {
			if flagFor(cmd, f.Name) != nil || f.Name == "json" {
				keys = append(keys, f.Name)
			}
		})
	}
	for _, s := range settings {
		if !slices.Contains(keys, s.Key) {
			return fmt.Errorf("%s, line %d: %q is no flag that this file can set%s", path, s.Line, s.Key, likelyKey(s.Key, keys))
		}
	}
	return nil
}

// likelyKey suggests the known keys that resemble an unknown key, or returns "".
func likelyKey(key string, keys []string) string {
	// Cobra measures likeness only between the names of commands.
	known := &cobra.Command{SuggestionsMinimumDistance: 2}
	for _, name := range slices.Compact(slices.Sorted(slices.Values(keys))) {
		known.AddCommand(&cobra.Command{Use: name, Run: func(*cobra.Command, []string) {}})
	}
	if like := known.SuggestionsFor(strings.TrimLeft(key, "-")); len(like) > 0 {
		return "; perhaps: " + strings.Join(like, ", ")
	}
	return ""
}

// setFlag gives a flag the values of a setting. A relative path counts from dir.
func setFlag(flag *pflag.Flag, s store.Setting, dir string) error {
	kind := flag.Value.Type()
	declared, isOption := flag.Value.(optionFlag)
	takesList := isOption && declared.IsList() || kind == "stringArray" || kind == "limits"
	switch {
	case s.IsList && !takesList:
		return errors.New("give one value, and not a list")
	case kind == "bool" && s.Values[0] != "true" && s.Values[0] != "false":
		return errors.New("give true or false")
	}
	for _, value := range s.Values {
		if slices.Contains([]string{"feed", "streets", "updates"}, s.Key) {
			value = pathFrom(dir, value)
		}
		if err := flag.Value.Set(value); err != nil {
			return err
		}
	}
	return nil
}

// pathFrom expands the ~ of a path as a shell would, and makes a relative path count from dir. A URL stays as it is.
func pathFrom(dir, path string) string {
	if rest, ok := strings.CutPrefix(filepath.ToSlash(path), "~/"); ok {
		if home, err := os.UserHomeDir(); err == nil {
			return filepath.Join(home, rest)
		}
	}
	if path == "" || path == "none" || filepath.IsAbs(path) || strings.Contains(path, "://") {
		return path
	}
	return filepath.Join(dir, path)
}

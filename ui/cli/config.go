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

// defaults are the settings of the config file that a command has taken: those for which it has a flag that was
// not given.
type defaults struct {
	path  string
	lines map[string]int // by key
}

// placeOf says where a flag's value comes from, if that is the file.
func (d defaults) placeOf(key string) (where string, isDefault bool) {
	line, isDefault := d.lines[key]
	return fmt.Sprintf("%s, line %d", d.path, line), isDefault
}

// configured are the commands, beside the explorer, whose own flags the file may set. All have the common ones.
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
		return fmt.Errorf("%w\nTo go on without that file, give --no-config.", err) //nolint:revive,staticcheck // it ends in advice
	}
	a.defaults, err = applySettings(cmd, config.Path(), settings)
	return err
}

// isAboutPerronItself reports whether a command only prints help or a script. A bad file must not keep it from that.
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

// checkSettings tries them on all commands, so that a fault shows whichever is run.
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

// likelyKey suggests one of some keys for one that is none of them, or returns "".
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

// setFlag gives a flag the values of a setting. A path counts from some folder.
func setFlag(flag *pflag.Flag, s store.Setting, dir string) error {
	kind := flag.Value.Type()
	switch {
	case s.IsList && !slices.Contains([]string{"stringArray", "modes", "criteria", "limits"}, kind):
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

// pathFrom returns a path as a shell would have made it, and from some folder. An address stays as it is.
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

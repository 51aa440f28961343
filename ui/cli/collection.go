package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"perron/data/store"
	"perron/ui/internal/drawing/screen"
)

type (
	// addedJSON has the list of feeds or of maps, under the name of its command.
	addedJSON     map[string][]addedFeedJSON
	addedFeedJSON struct {
		Name     string   `json:"name"`
		Source   string   `json:"source"`
		Path     string   `json:"path,omitempty"`
		First    string   `json:"first,omitempty"`
		Last     string   `json:"last,omitempty"`
		Bytes    int64    `json:"bytes"`
		Fetched  moment   `json:"fetched,omitempty"`
		Credit   string   `json:"credit,omitempty"`
		Encoding string   `json:"encoding,omitempty"`
		Live     []string `json:"live,omitempty"`
		Outcome  string   `json:"outcome,omitempty"`
		Error    string   `json:"error,omitempty"`
	}
)

// collection describes one kind of thing of which perron keeps copies: the added feeds, or the added maps.
type collection struct {
	command, noun string
	builtIn       []string // the sources that need no address
	hasEncoding   bool     // each copy keeps the encoding that it was added with
	open          func(dir string) *store.Feeds
	expand        func(source string) ([]store.Feed, error)
	facts         func(store.Feed) string
}

func (c collection) store() *store.Feeds { return c.open(dataDir()) }

// none says that nothing has been added.
func (c collection) none() string {
	return fmt.Sprintf("no %s has been added; get Belgium with: perron %s add belgium", c.noun, c.command)
}

// copies returns what has been added, with the paths of the copies. If a copy is gone, the error wraps unreadable.
func (c collection) copies(unreadable error) (feeds []store.Feed, paths []string, err error) {
	added := c.store()
	feeds, err = added.List()
	for _, f := range feeds {
		paths = append(paths, added.Path(f))
		if _, gone := os.Stat(added.Path(f)); gone != nil {
			return nil, nil, fmt.Errorf("%w: the copy of %s is gone; get it again with: perron %s update %[2]s", unreadable, f.Name, c.command)
		}
	}
	return feeds, paths, err
}

// collectionCommand builds a collection's command and its subcommands. cmd and add bring only their help texts.
func (a *app) collectionCommand(c collection, cmd, add *cobra.Command) *cobra.Command {
	words := strings.NewReplacer("COMMAND", c.command, "NOUN", c.noun, "LAST", c.builtIn[len(c.builtIn)-1]).Replace
	list := func(*cobra.Command, []string) error { return a.listAdded(c) }
	cmd.Use, cmd.Example = c.command, words("  perron COMMAND add belgium\n  perron COMMAND list")
	cmd.Args, cmd.RunE = takes(0, 0, "one of its commands"), list
	cmd.AddCommand(a.addCommand(c, add), &cobra.Command{
		Use: "list", Short: words("List the added NOUNs, with their dates, sizes and credits"),
		Example: words("  perron COMMAND list --json"),
		Args:    takes(0, 0, "no arguments"), RunE: list,
	}, &cobra.Command{
		Use: "update [NAME...]", Short: words("Fetch the added NOUNs again"),
		Long:              words("Fetch some or all of the added NOUNs again. A new copy replaces the old one only\nafter it has loaded."),
		Example:           words("  perron COMMAND update\n  perron COMMAND update LAST"),
		RunE:              func(cmd *cobra.Command, names []string) error { return a.updateAdded(cmd.Context(), c, names) },
		ValidArgsFunction: c.completeName,
	}, &cobra.Command{
		Use: "remove NAME...", Short: words("Remove added NOUNs"),
		Long:              words("Remove added NOUNs, and perron's copies of them. Your own files are left alone."),
		Example:           words("  perron COMMAND remove LAST"),
		Args:              takes(1, -1, words("the names of added NOUNs")),
		RunE:              func(cmd *cobra.Command, names []string) error { return a.removeAdded(cmd.Context(), c, names) },
		ValidArgsFunction: c.completeName,
	})
	return cmd
}

func (a *app) addCommand(c collection, cmd *cobra.Command) *cobra.Command {
	var (
		name    string
		replace bool
	)
	cmd.Use, cmd.ValidArgsFunction = "add SOURCE...", c.completeSource
	cmd.RunE = func(cmd *cobra.Command, sources []string) error {
		tasks := a.newTaskList(cmd.Context(), c)
		for _, source := range sources {
			feeds, err := c.expand(source)
			if name != "" && len(sources)*len(feeds) > 1 {
				return errors.New("--name needs a single " + c.noun)
			} else if err != nil {
				tasks.do(store.Feed{Source: source}, func() (store.Feed, string, error) { return store.Feed{}, "", err })
			}
			for _, f := range feeds {
				f.Name, f.Encoding = cmp.Or(name, f.Name), tasks.ownEncoding()
				tasks.do(f, func() (store.Feed, string, error) {
					kept, changed, err := tasks.store.Add(tasks.ctx, f, replace)
					if errors.Is(err, store.ErrName) {
						err = fmt.Errorf("%w; give another with --name, or use --replace", err)
					}
					return kept, outcomeOf(changed, "added"), err
				})
			}
		}
		return tasks.finish()
	}
	cmd.Flags().StringVar(&name, "name", "", "the "+c.noun+"'s name (default: its base name)")
	cmd.Flags().BoolVar(&replace, "replace", false, "fetch it whole, and replace any added "+c.noun+" of the same name")
	return cmd
}

func (a *app) removeAdded(ctx context.Context, c collection, names []string) error {
	tasks := a.newTaskList(ctx, c)
	for _, name := range names {
		tasks.do(store.Feed{Name: name}, func() (store.Feed, string, error) {
			return store.Feed{Name: name}, "removed", tasks.store.RemoveContext(ctx, name)
		})
	}
	return tasks.finish()
}

func outcomeOf(changed bool, verb string) string {
	if changed {
		return verb
	}
	return "up to date"
}

func (a *app) updateAdded(ctx context.Context, c collection, names []string) error {
	tasks := a.newTaskList(ctx, c)
	feeds, err := tasks.store.List()
	if err != nil {
		return err
	}
	if len(names) == 0 {
		for _, f := range feeds {
			names = append(names, f.Name)
		}
	}
	if len(names) == 0 {
		a.say(c.none())
	}
	for _, name := range names {
		tasks.do(store.Feed{Name: name}, func() (store.Feed, string, error) {
			f, err := tasks.store.Find(name)
			if err != nil {
				return f, "", err
			}
			f.Encoding = cmp.Or(tasks.ownEncoding(), f.Encoding)
			kept, changed, err := tasks.store.Update(ctx, f)
			if err != nil && !errors.Is(err, store.ErrName) {
				err = fmt.Errorf("%w; the old copy is kept", err)
			}
			return kept, outcomeOf(changed, "updated"), err
		})
	}
	return tasks.finish()
}

func (a *app) listAdded(c collection) error {
	added := c.store()
	feeds, err := added.List()
	if err != nil {
		return err
	}
	t, result := a.theme(a.out), []addedFeedJSON{}
	var lines []screen.Line
	for _, f := range feeds {
		result = append(result, addedFeed(added, f))
		summary := screen.Line{t.Accent.Bolder().Of(f.Name), screen.Plain("  " + c.facts(f))}
		if f.Last != "" && f.Last < a.now().Format(time.DateOnly) {
			summary = append(summary, t.Warning.Of("  has run out"))
		}
		lines = append(lines, summary, screen.Line{t.Muted.Of("  from " + f.Origin() + " on " + f.Fetched.Format(time.DateOnly))}, screen.Line{t.Muted.Of("  " + f.Credit)})
	}
	if len(feeds) == 0 {
		a.say(c.none())
	}
	if a.json {
		return printJSON(a, addedJSON{c.command: result})
	}
	return a.print(lines...)
}

func addedFeed(s *store.Feeds, f store.Feed) addedFeedJSON {
	result := addedFeedJSON{Name: f.Name, Source: f.Origin(), First: f.First, Last: f.Last, Bytes: f.Bytes, Credit: f.Credit, Encoding: f.Encoding, Live: f.LiveOrigins()}
	if f.Bytes > 0 {
		result.Path, result.Fetched = s.Path(f), momentOf(f.Fetched)
	}
	return result
}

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
	// addedJSON has one list, under the name of its command.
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

// kept is what perron keeps copies of: feeds, or maps.
type kept struct {
	command, noun string
	builtIn       []string // the sources that need no address
	hasEncoding   bool     // each keeps the one that it was added with
	open          func(dir string) *store.Feeds
	expand        func(source string) ([]store.Feed, error)
	facts         func(store.Feed) string
}

func (k kept) store() *store.Feeds { return k.open(dataDir()) }

// none says that nothing has been added.
func (k kept) none() string {
	return fmt.Sprintf("no %s has been added; get Belgium with: perron %s add belgium", k.noun, k.command)
}

// copies returns those that have been added, with their paths. For one that is gone, it wraps some error.
func (k kept) copies(unreadable error) (feeds []store.Feed, paths []string, err error) {
	added := k.store()
	feeds, err = added.List()
	for _, f := range feeds {
		paths = append(paths, added.Path(f))
		if _, gone := os.Stat(added.Path(f)); gone != nil {
			return nil, nil, fmt.Errorf("%w: the copy of %s is gone; get it again with: perron %s update %[2]s", unreadable, f.Name, k.command)
		}
	}
	return feeds, paths, err
}

// keptCommand completes a command and its add, which have only their words so far.
func (a *app) keptCommand(k kept, cmd, add *cobra.Command) *cobra.Command {
	words := strings.NewReplacer("COMMAND", k.command, "NOUN", k.noun, "LAST", k.builtIn[len(k.builtIn)-1]).Replace
	list := func(*cobra.Command, []string) error { return a.listKept(k) }
	cmd.Use, cmd.Example = k.command, words("  perron COMMAND add belgium\n  perron COMMAND list")
	cmd.Args, cmd.RunE = needs(0, 0, "one of its commands"), list
	cmd.AddCommand(a.addCommand(k, add), &cobra.Command{
		Use: "list", Short: words("List the added NOUNs, with their dates, sizes and credits"),
		Example: words("  perron COMMAND list --json"),
		Args:    needs(0, 0, "no arguments"), RunE: list,
	}, &cobra.Command{
		Use: "update [NAME...]", Short: words("Fetch the added NOUNs again"),
		Long:              words("Fetch some or all of the added NOUNs again. A new copy replaces the old one only\nafter it has loaded."),
		Example:           words("  perron COMMAND update\n  perron COMMAND update LAST"),
		RunE:              func(cmd *cobra.Command, names []string) error { return a.updateKept(cmd.Context(), k, names) },
		ValidArgsFunction: k.completeName,
	}, &cobra.Command{
		Use: "remove NAME...", Short: words("Remove added NOUNs"),
		Long:              words("Remove added NOUNs, and perron's copies of them. Your own files are left alone."),
		Example:           words("  perron COMMAND remove LAST"),
		Args:              needs(1, -1, words("the names of added NOUNs")),
		RunE:              func(cmd *cobra.Command, names []string) error { return a.removeKept(cmd.Context(), k, names) },
		ValidArgsFunction: k.completeName,
	})
	return cmd
}

func (a *app) addCommand(k kept, cmd *cobra.Command) *cobra.Command {
	var (
		name    string
		replace bool
	)
	cmd.Use, cmd.ValidArgsFunction = "add SOURCE...", k.completeSource
	cmd.RunE = func(cmd *cobra.Command, sources []string) error {
		b := a.newBatch(cmd.Context(), k)
		for _, source := range sources {
			feeds, err := k.expand(source)
			if name != "" && len(sources)*len(feeds) > 1 {
				return errors.New("--name needs a single " + k.noun)
			} else if err != nil {
				b.do(store.Feed{Source: source}, func() (store.Feed, string, error) { return store.Feed{}, "", err })
			}
			for _, f := range feeds {
				f.Name, f.Encoding = cmp.Or(name, f.Name), b.ownEncoding()
				b.do(f, func() (store.Feed, string, error) {
					kept, changed, err := b.store.Add(b.ctx, f, replace)
					if errors.Is(err, store.ErrName) {
						err = fmt.Errorf("%w; give another with --name, or use --replace", err)
					}
					return kept, outcomeOf(changed, "added"), err
				})
			}
		}
		return b.finish()
	}
	cmd.Flags().StringVar(&name, "name", "", "the "+k.noun+"'s name (default: its base name)")
	cmd.Flags().BoolVar(&replace, "replace", false, "fetch it whole, and replace any added "+k.noun+" of the same name")
	return cmd
}

func (a *app) removeKept(ctx context.Context, k kept, names []string) error {
	b := a.newBatch(ctx, k)
	for _, name := range names {
		b.do(store.Feed{Name: name}, func() (store.Feed, string, error) {
			return store.Feed{Name: name}, "removed", b.store.RemoveContext(ctx, name)
		})
	}
	return b.finish()
}

func outcomeOf(changed bool, verb string) string {
	if changed {
		return verb
	}
	return "up to date"
}

func (a *app) updateKept(ctx context.Context, k kept, names []string) error {
	b := a.newBatch(ctx, k)
	feeds, err := b.store.List()
	if err != nil {
		return err
	}
	if len(names) == 0 {
		for _, f := range feeds {
			names = append(names, f.Name)
		}
	}
	if len(names) == 0 {
		a.say(k.none())
	}
	for _, name := range names {
		b.do(store.Feed{Name: name}, func() (store.Feed, string, error) {
			f, err := b.store.Find(name)
			if err != nil {
				return f, "", err
			}
			f.Encoding = cmp.Or(b.ownEncoding(), f.Encoding)
			kept, changed, err := b.store.Update(ctx, f)
			if err != nil && !errors.Is(err, store.ErrName) {
				err = fmt.Errorf("%w; the old copy is kept", err)
			}
			return kept, outcomeOf(changed, "updated"), err
		})
	}
	return b.finish()
}

func (a *app) listKept(k kept) error {
	added := k.store()
	feeds, err := added.List()
	if err != nil {
		return err
	}
	t, result := a.theme(a.out), []addedFeedJSON{}
	var lines []screen.Line
	for _, f := range feeds {
		result = append(result, addedFeed(added, f))
		summary := screen.Line{t.Accent.Bolder().Of(f.Name), screen.Plain("  " + k.facts(f))}
		if f.Last != "" && f.Last < a.now().Format(time.DateOnly) {
			summary = append(summary, t.Warning.Of("  has run out"))
		}
		lines = append(lines, summary, screen.Line{t.Muted.Of("  from " + f.Origin() + " on " + f.Fetched.Format(time.DateOnly))}, screen.Line{t.Muted.Of("  " + f.Credit)})
	}
	if len(feeds) == 0 {
		a.say(k.none())
	}
	if a.json {
		return printJSON(a, addedJSON{k.command: result})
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

package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"perron/data/store"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/wording/format"
)

type (
	addedJSON struct {
		Feeds []addedFeedJSON `json:"feeds"`
	}
	addedFeedJSON struct {
		Name     string `json:"name"`
		Source   string `json:"source"`
		Path     string `json:"path,omitempty"`
		First    string `json:"first,omitempty"`
		Last     string `json:"last,omitempty"`
		Bytes    int64  `json:"bytes"`
		Fetched  moment `json:"fetched,omitempty"`
		Credit   string `json:"credit,omitempty"`
		Encoding string `json:"encoding,omitempty"`
		Outcome  string `json:"outcome,omitempty"`
		Error    string `json:"error,omitempty"`
	}
)

func (a *app) feedsCommand() *cobra.Command {
	list := func(*cobra.Command, []string) error { return a.listFeeds() }
	cmd := &cobra.Command{
		Use:   "feeds",
		Short: "Keep the feeds that are used when no --feed is given",
		Example: `  perron feeds add belgium
  perron feeds list`,
		Args: needs(0, 0, "add, list, update or remove"), RunE: list,
	}
	cmd.AddCommand(a.feedsAdd(), &cobra.Command{
		Use: "list", Short: "List the added feeds, with their dates, sizes and credits",
		Example: "  perron feeds list --json",
		Args:    needs(0, 0, "no arguments"), RunE: list,
	}, &cobra.Command{
		Use: "update [NAME...]", Short: "Fetch the added feeds again",
		Long:    "Fetch some or all of the added feeds again. A new copy replaces the old one only\nafter it has loaded.",
		Example: "  perron feeds update\n  perron feeds update stib",
		RunE:    func(cmd *cobra.Command, names []string) error { return a.updateFeeds(cmd.Context(), names) },
	}, &cobra.Command{
		Use: "remove NAME...", Short: "Remove added feeds",
		Long:    "Remove added feeds, and perron's copies of them. Your own files are left alone.",
		Example: "  perron feeds remove tec",
		Args:    needs(1, -1, "the names of added feeds"),
		RunE: func(cmd *cobra.Command, names []string) error {
			b := a.newFeedBatch(cmd.Context())
			for _, name := range names {
				b.do(store.Feed{Name: name}, func() (store.Feed, string, error) {
					return store.Feed{Name: name}, "removed", b.store.RemoveContext(b.ctx, name)
				})
			}
			return b.finish()
		},
	})
	return cmd
}

func (a *app) feedsAdd() *cobra.Command {
	var (
		name    string
		replace bool
	)
	cmd := &cobra.Command{
		Use:   "add SOURCE...",
		Short: "Add feeds from a path, a URL, or Belgium's operators",
		Long: `Add feeds, of which perron keeps its own copy. A SOURCE is a zip, a folder, a folder
of feeds, a URL, one of stib, sncb, delijn and tec, or belgium for all four.
--encoding is remembered. So is a URL, with any password in it.

For the operators, PERRON_BELGIUM_KEY may hold a personal key, and PERRON_BELGIUM_URL
another address, with NAME where the operator's name goes.`,
		Example: `  perron feeds add belgium
  perron feeds add ~/Downloads/gtfs.zip --name strasbourg`,
		Args: needs(1, -1, "a path, a URL, stib, sncb, delijn, tec or belgium"),
		RunE: func(cmd *cobra.Command, sources []string) error {
			b := a.newFeedBatch(cmd.Context())
			for _, source := range sources {
				feeds, err := store.Expand(source)
				if name != "" && len(sources)*len(feeds) > 1 {
					return errors.New("--name needs a single feed")
				} else if err != nil {
					b.do(store.Feed{Source: source}, func() (store.Feed, string, error) { return store.Feed{}, "", err })
				}
				for _, f := range feeds {
					f.Name, f.Encoding = cmp.Or(name, f.Name), a.encoding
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
		},
	}
	cmd.Flags().StringVar(&name, "name", "", "the feed's name (default: its base name)")
	cmd.Flags().BoolVar(&replace, "replace", false, "fetch it whole, and replace any added feed of the same name")
	return cmd
}

func outcomeOf(changed bool, verb string) string {
	if changed {
		return verb
	}
	return "up to date"
}

func (a *app) updateFeeds(ctx context.Context, names []string) error {
	b := a.newFeedBatch(ctx)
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
		a.say(noFeeds)
	}
	for _, name := range names {
		b.do(store.Feed{Name: name}, func() (store.Feed, string, error) {
			f, err := b.store.Find(name)
			if err != nil {
				return f, "", err
			}
			f.Encoding = cmp.Or(a.encoding, f.Encoding)
			kept, changed, err := b.store.Update(ctx, f)
			if err != nil && !errors.Is(err, store.ErrName) {
				err = fmt.Errorf("%w; the old copy is kept", err)
			}
			return kept, outcomeOf(changed, "updated"), err
		})
	}
	return b.finish()
}

const noFeeds = "no feed has been added; get Belgium with: perron feeds add belgium"

func (a *app) listFeeds() error {
	added := store.OpenFeeds(dataDir())
	feeds, err := added.List()
	if err != nil {
		return err
	}
	t, result := a.theme(a.out), addedJSON{[]addedFeedJSON{}}
	var lines []screen.Line
	for _, f := range feeds {
		result.Feeds = append(result.Feeds, addedFeed(added, f))
		summary := screen.Line{t.Accent.Bolder().Of(f.Name), screen.Plain("  " + feedFacts(f))}
		if f.Last != "" && f.Last < a.now().Format(time.DateOnly) {
			summary = append(summary, t.Warning.Of("  has run out"))
		}
		lines = append(lines, summary, screen.Line{t.Muted.Of("  from " + f.Origin() + " on " + f.Fetched.Format(time.DateOnly))}, screen.Line{t.Muted.Of("  " + f.Credit)})
	}
	if len(feeds) == 0 {
		a.say(noFeeds)
	}
	if a.json {
		return printJSON(a, result)
	}
	return a.print(lines...)
}

func feedFacts(f store.Feed) string {
	facts := []string{"every day", format.Bytes(f.Bytes)}
	if f.Last != "" {
		facts[0] = f.First + " to " + f.Last
	}
	if f.Encoding != "" {
		facts = append(facts, "encoding "+f.Encoding)
	}
	return strings.Join(facts, ", ")
}

func addedFeed(s *store.Feeds, f store.Feed) addedFeedJSON {
	result := addedFeedJSON{Name: f.Name, Source: f.Origin(), First: f.First, Last: f.Last, Bytes: f.Bytes, Credit: f.Credit, Encoding: f.Encoding}
	if f.Bytes > 0 {
		result.Path, result.Fetched = s.Path(f), momentOf(f.Fetched)
	}
	return result
}

package cli

import (
	"context"
	"slices"

	"github.com/spf13/cobra"

	"perron/data/store"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/wording/notice"
)

type liveFeedsJSON struct {
	Feeds []addedFeedJSON `json:"feeds"`
	Quota quotaJSON       `json:"quota,omitzero"`
}

// noAddress, in the place of a feed's live addresses, removes them.
const noAddress = "none"

func (a *app) feedsLiveCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "live [NAME [URL...]]",
		Short: "Set or show the addresses that --live uses",
		Long: `Set the addresses of an added feed's GTFS-Realtime trip updates and alerts, for --live.
A URL is remembered, with any password in it, and is not asked now. "none" removes them.
With no URL, show them, and what is left of the Belgian quota.

The addresses of sncb, delijn and tec are built in. They have not been tried.`,
		Example: `  perron feeds live
  perron feeds live strasbourg https://example.org/trips.pb https://example.org/alerts.pb
  perron feeds live strasbourg none`,
		RunE: func(cmd *cobra.Command, args []string) error {
			feeds, err := liveFeeds(cmd.Context(), args)
			if err != nil {
				return err
			}
			return a.printLiveFeeds(feeds)
		},
		ValidArgsFunction: func(cmd *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
			if len(args) > 0 {
				return nil, cobra.ShellCompDirectiveNoFileComp
			}
			return addedFeeds.completeName(cmd, args, typed)
		},
	}
}

// liveFeeds returns the feeds that the command's arguments name. If the arguments give addresses, it stores them first.
func liveFeeds(ctx context.Context, args []string) ([]store.Feed, error) {
	var (
		kept = addedFeeds.store()
		f    store.Feed
		err  error
	)
	switch {
	case len(args) == 0:
		return kept.List()
	case len(args) == 1:
		f, err = kept.Find(args[0])
	case slices.Equal(args[1:], []string{noAddress}):
		f, err = kept.SetLive(ctx, args[0], nil)
	default:
		f, err = kept.SetLive(ctx, args[0], args[1:])
	}
	return []store.Feed{f}, err
}

func (a *app) printLiveFeeds(feeds []store.Feed) error {
	kept, t := addedFeeds.store(), a.theme(a.out)
	result, grid := liveFeedsJSON{Feeds: []addedFeedJSON{}}, newGrid(t)
	for _, f := range feeds {
		result.Feeds = append(result.Feeds, addedFeed(kept, f))
		name, origins := t.Accent.Bolder().Of(f.Name), f.LiveOrigins()
		if len(origins) == 0 {
			grid.add(screen.Line{name}, screen.Line{t.Muted.Of("no live address")})
		}
		for _, origin := range origins {
			grid.add(screen.Line{name}, screen.Line{screen.Plain(origin)})
			name.Text = ""
		}
	}
	lines := grid.lines()
	if slices.ContainsFunc(feeds, func(f store.Feed) bool { return slices.Contains(addedFeeds.builtIn, f.Source) }) {
		quota := kept.Quota(a.now())
		result.Quota = quotaJSON(quota)
		lines = append(lines, screen.Line{t.Muted.Of(notice.WhoseQuota(quota))})
	}
	if len(feeds) == 0 {
		a.say(addedFeeds.none())
	}
	if a.json {
		return printJSON(a, result)
	}
	return a.print(lines...)
}

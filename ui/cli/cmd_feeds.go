package cli

import (
	"strings"

	"github.com/spf13/cobra"

	"perron/data/store"
	"perron/ui/internal/wording/format"
)

var addedFeeds = collection{
	command: "feeds", noun: "feed", open: store.OpenFeeds, expand: store.Expand, facts: feedFacts,
	builtIn: []string{"belgium", "stib", "sncb", "delijn", "tec"}, hasEncoding: true,
}

func (a *app) feedsCommand() *cobra.Command {
	cmd := a.collectionCommand(addedFeeds, &cobra.Command{
		Short: "Keep the feeds that are used when no --feed is given",
	}, &cobra.Command{
		Short: "Add feeds from a path, a URL, or Belgium's operators",
		Long: `Add feeds, of which perron keeps its own copy. A SOURCE is a zip, a folder, a folder
of feeds, a URL, one of stib, sncb, delijn and tec, or belgium for all four.
--encoding is remembered. So is a URL, with any password in it.

For the operators, PERRON_BELGIUM_KEY may hold a personal key, and PERRON_BELGIUM_URL
another address, with NAME where the operator's name goes.`,
		Example: `  perron feeds add belgium
  perron feeds add ~/Downloads/gtfs.zip --name strasbourg`,
		Args: takes(1, -1, "a path, a URL, stib, sncb, delijn, tec or belgium"),
	})
	cmd.AddCommand(a.feedsLiveCommand())
	return cmd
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

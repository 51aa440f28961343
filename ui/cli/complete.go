package cli

import (
	"context"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"perron/data"
	"perron/ui/cli/internal/bench"
	"perron/ui/cli/internal/shell"
	"perron/ui/internal/wording/format"
	"perron/ui/internal/wording/tradeoff"
)

// completionPatience is how long a shell is kept waiting for feeds that are not in the cache yet.
const completionPatience = 2 * time.Second

// addCompletions teaches the shell the values of flags and arguments, for a command and those below it.
func (a *app) addCompletions(cmd *cobra.Command) {
	words := func(all ...string) cobra.CompletionFunc {
		return cobra.FixedCompletions(all, cobra.ShellCompDirectiveNoFileComp)
	}
	for name, complete := range map[string]cobra.CompletionFunc{
		"from": a.completeStop, "to": a.completeStop, "via": a.completeStop, "avoid": a.completeStop,
		"stay": words("15m", "30m", "1h"), "window": words("30m", "1h", "2h"), "max-changes": words("0", "1", "2", "3", "any"),
		"line": words(), "without-line": words(), "without-operator": a.completeOperator,
		"without":  completeList(format.Names(slices.Values(vehicles()))),
		"criteria": completeList(format.Names(tradeoff.Counted.All())),
		"only":     completeList(bench.Names()),
		"count":    words("rides", "hops"), "theme": words(backgroundNames...), "lang": words("nl", "fr", "de", "en"),
		"slack": words("15m", "30m", "1h", "2h", "4h", "all"), "within": words("15m", "30m", "45m", "1h", "2h"),
		"access": words("500", "1000", "2000"), "horizon": words("6h", "24h", "2d", "8d"),
		"change": words("0s", "2m", "5m"), "radius": words("250", "500", "1000"), "walk-speed": words("3", "4", "5", "6"),
		"at":       words("now", "+20m", "tomorrow", "mon", "tue", "wed", "thu", "fri", "sat", "sun"),
		"encoding": words("auto", "windows-1250", "windows-1251", "windows-1252", "windows-1253", "windows-1254", "windows-1257", "shift_jis", "gbk", "big5", "euc-kr"),
		"budget":   words("10s,1GB", "60s,4GB"), "number": words(), "seed": words(), "name": words(),
	} {
		if cmd.LocalFlags().Lookup(name) != nil {
			_ = cmd.RegisterFlagCompletionFunc(name, complete) // fails only for a flag that is absent or has one
		}
	}
	byName := map[string]cobra.CompletionFunc{
		"route": a.completeStops(2), "stops": a.completeStops(1), "departures": a.completeStops(1), "reach": a.completeStops(1),
		"list": words(), "bench": words(),
	}
	if cmd.ValidArgsFunction == nil {
		cmd.ValidArgsFunction = byName[cmd.Name()]
	}
	for _, child := range cmd.Commands() {
		a.addCompletions(child)
	}
}

// completeList completes the last of some names with commas between them.
func completeList(names []string) cobra.CompletionFunc {
	return func(_ *cobra.Command, _ []string, typed string) (all []string, _ cobra.ShellCompDirective) {
		before := typed[:strings.LastIndex(typed, ",")+1]
		for _, name := range names {
			if !slices.Contains(strings.Split(before, ","), name) && strings.HasPrefix(before+name, typed) {
				all = append(all, before+name)
			}
		}
		return all, cobra.ShellCompDirectiveNoFileComp
	}
}

// completeStops completes up to some number of arguments.
func (a *app) completeStops(most int) cobra.CompletionFunc {
	return func(cmd *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
		if len(args) >= most {
			return nil, cobra.ShellCompDirectiveNoFileComp
		}
		return a.completeStop(cmd, args, typed)
	}
}

func (a *app) completeStop(cmd *cobra.Command, _ []string, typed string) ([]string, cobra.ShellCompDirective) {
	return a.completeFrom(cmd, typed, stopNames)
}

// completeOperator offers the agencies whose names a shell leaves as they are: unlike a stop's, they must be exact.
func (a *app) completeOperator(cmd *cobra.Command, _ []string, typed string) ([]string, cobra.ShellCompDirective) {
	return a.completeFrom(cmd, typed, func(t *data.Timetable, typed string, safe func(string) string) (names []string) {
		for _, f := range t.Feeds() {
			names = append(append(names, f.Agencies...), f.Name)
		}
		return slices.DeleteFunc(names, func(name string) bool { return safe(name) != name || !shell.StartsWith(name, typed) })
	})
}

// completeFrom loads the timetable, and offers the names that a function finds in it.
func (a *app) completeFrom(
	cmd *cobra.Command, typed string, find func(t *data.Timetable, typed string, safe func(string) string) []string,
) ([]string, cobra.ShellCompDirective) {
	const directive = cobra.ShellCompDirectiveNoFileComp | cobra.ShellCompDirectiveKeepOrder
	ctx, cancel := context.WithTimeout(cmd.Context(), completionPatience)
	defer cancel()
	for _, paths := range [][]string{a.feeds, a.streets} {
		for i, path := range paths {
			paths[i] = shell.ExpandPath(path)
		}
	}
	_ = a.configure(cmd) // the command itself will say what is wrong
	options, err := a.loadOptions()
	if err != nil {
		return nil, directive
	}
	t, err := data.Load(ctx, options)
	if err != nil {
		return nil, directive
	}
	defer t.Close()
	_ = openPlaces().GiveTo(t) // likewise
	safe := shell.Quotable
	if !a.quotesNames {
		safe, typed = shell.Inert, strings.NewReplacer(`\`, "", `"`, "").Replace(typed)
	}
	return shell.Shortlist(find(t, typed, safe), typed), directive
}

// stopNames returns the names that match a text, best first, in a form that safe makes of them. That
// changes only punctuation, to which a name is blind. A reference is not, and is left out if it changes.
func stopNames(t *data.Timetable, typed string, safe func(string) string) (names []string) {
	for i := 0; typed == "" && i < min(shell.MostShown, t.NumPlaces()); i++ {
		names = append(names, safe(t.Place(data.PlaceIndex(i)).Name))
	}
	for _, m := range t.Search(typed, t.NumPlaces()) {
		switch {
		case m.Matched != "" && shell.StartsWith(safe(m.Name), typed): // though a translation may match better
			names = append(names, safe(m.Name))
		case m.Matched != "":
			names = append(names, safe(m.Matched))
		case safe(m.Ref) == m.Ref:
			names = append(names, m.Ref)
		}
	}
	return names
}

func (k kept) completeName(*cobra.Command, []string, string) (names []string, _ cobra.ShellCompDirective) {
	feeds, _ := k.store().List()
	for _, f := range feeds {
		names = append(names, f.Name)
	}
	return names, cobra.ShellCompDirectiveNoFileComp
}

// completeSource offers those that are built in, and leaves anything else to the shell's own file names.
func (k kept) completeSource(_ *cobra.Command, _ []string, typed string) ([]string, cobra.ShellCompDirective) {
	return slices.DeleteFunc(slices.Clone(k.builtIn), func(name string) bool { return !strings.HasPrefix(name, typed) }), cobra.ShellCompDirectiveDefault
}

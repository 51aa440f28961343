package cli

import (
	"context"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"perron/data"
	"perron/engine/option"
	"perron/ui/cli/internal/bench"
	"perron/ui/cli/internal/shell"
)

// completionPatience is how long a shell is kept waiting for feeds that are not in the cache yet.
const completionPatience = 2 * time.Second

// addCompletions teaches the shell the values of flags and arguments, for a command and those below it.
func (a *app) addCompletions(cmd *cobra.Command) {
	cmd.LocalFlags().VisitAll(func(flag *pflag.Flag) {
		if complete := a.completionOf(flag); complete != nil {
			_ = cmd.RegisterFlagCompletionFunc(flag.Name, complete) // fails only for a flag that has a completion already
		}
	})
	byName := map[string]cobra.CompletionFunc{
		"route": a.completeStops(2), "stops": a.completeStops(1), "departures": a.completeStops(1), "reach": a.completeStops(1),
		"list": words(""), "bench": words(""),
	}
	if cmd.ValidArgsFunction == nil {
		cmd.ValidArgsFunction = byName[cmd.Name()]
	}
	for _, child := range cmd.Commands() {
		a.addCompletions(child)
	}
}

// completionOf returns what completes a flag's value, or nil to leave that to the shell.
func (a *app) completionOf(flag *pflag.Flag) cobra.CompletionFunc {
	switch flag.Name {
	case "from", "to":
		return a.completeStop
	case "without-operator":
		return a.completeOperator
	case "only":
		return completeList(bench.Names())
	}
	if examples, ok := flagExamples[flag.Name]; ok {
		return words(examples)
	}
	o, isOption := flag.Value.(optionFlag)
	if !isOption {
		return nil
	}
	switch value := o.Value.(type) {
	case option.Switch:
		return nil
	case option.Place, option.Places:
		return a.completeStop
	case interface{ Names() []string }:
		return completeList(value.Names())
	}
	return words(o.Examples)
}

// flagExamples has the values to offer for the flags that are no declared options.
var flagExamples = map[string]string{
	"theme": "auto dark light", "lang": "nl fr de en", "within": "15m 30m 45m 1h 2h", "budget": "10s,1GB 60s,4GB",
	"at":       "now +20m tomorrow mon tue wed thu fri sat sun",
	"encoding": "auto windows-1250 windows-1251 windows-1252 windows-1253 windows-1254 windows-1257 shift_jis gbk big5 euc-kr",
	"line":     "", "number": "", "seed": "", "name": "",
}

// words offers the words of a text, and no file names.
func words(text string) cobra.CompletionFunc {
	return cobra.FixedCompletions(strings.Fields(text), cobra.ShellCompDirectiveNoFileComp)
}

// completeList completes the last name of a list that has commas between its names.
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

// completeStops completes the arguments of a command that takes at most so many stops.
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

// completeOperator offers the operators whose names need no change to be safe in a shell.
// Unlike a stop's name, an operator's name must be exact.
func (a *app) completeOperator(cmd *cobra.Command, _ []string, typed string) ([]string, cobra.ShellCompDirective) {
	return a.completeFrom(cmd, typed, func(t *data.Timetable, typed string, safe func(string) string) (names []string) {
		for _, f := range t.Feeds() {
			names = append(append(names, f.Agencies...), f.Name)
		}
		return slices.DeleteFunc(names, func(name string) bool { return safe(name) != name || !shell.StartsWith(name, typed) })
	})
}

// completeFrom loads the timetable, and offers the names that find returns.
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
	_ = openPlaces().GiveTo(t) // the command itself will say what is wrong
	safe := shell.Quotable
	if !a.quotesNames {
		safe, typed = shell.Inert, strings.NewReplacer(`\`, "", `"`, "").Replace(typed)
	}
	return shell.Shortlist(find(t, typed, safe), typed), directive
}

// stopNames returns the names that match a text, best first, as safe rewrites them for the shell.
// safe changes only punctuation, which the search for names ignores. A reference must be exact, so it is left out if
// safe would change it.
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

func (c collection) completeName(*cobra.Command, []string, string) (names []string, _ cobra.ShellCompDirective) {
	feeds, _ := c.store().List()
	for _, f := range feeds {
		names = append(names, f.Name)
	}
	return names, cobra.ShellCompDirectiveNoFileComp
}

// completeSource offers the sources that are built in, and leaves anything else to the shell's own file names.
func (c collection) completeSource(_ *cobra.Command, _ []string, typed string) ([]string, cobra.ShellCompDirective) {
	return slices.DeleteFunc(slices.Clone(c.builtIn), func(name string) bool { return !strings.HasPrefix(name, typed) }), cobra.ShellCompDirectiveDefault
}

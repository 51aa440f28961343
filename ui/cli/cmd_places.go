package cli

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"perron/data"
	"perron/data/store"
	"perron/ui/cli/internal/shell"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/wording/notice"
)

type namedJSON struct {
	Name string  `json:"name"`
	End  endJSON `json:"end"`
}

type namedListJSON struct {
	Places   []namedJSON `json:"places"`
	Replaced *namedJSON  `json:"replaced,omitempty"`
}

func openPlaces() *store.Places { return store.OpenPlaces(dataDir()) }

func (a *app) places() *cobra.Command {
	list := func(*cobra.Command, []string) error { return a.listPlaces() }
	cmd := &cobra.Command{
		Use: "places", Short: "Give ends names of your own, such as home",
		Long: `Give ends names of your own. Such a name works wherever an end does, and comes before
any stop's. It outlasts a feed whose ids change.`,
		Example: "  perron places add home \"Gare du Nord\"\n  perron route home ULB",
		Args:    takes(0, 0, "one of its commands"), RunE: list,
	}
	cmd.AddCommand(&cobra.Command{
		Use: "add NAME END", Short: "Name an end, or move a name to another",
		Example: "  perron places add home \"Gare du Nord\"\n  perron places add work 50.8467,4.3525",
		Args:    takes(2, -1, "a name and an end"),
		RunE: func(cmd *cobra.Command, args []string) error {
			return a.addPlace(cmd.Context(), strings.TrimSpace(args[0]), strings.Join(args[1:], " "))
		},
		ValidArgsFunction: func(cmd *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
			if len(args) == 1 {
				return a.completeStop(cmd, args, typed)
			}
			return nil, cobra.ShellCompDirectiveNoFileComp
		},
	}, &cobra.Command{
		Use: "list", Short: "List your names", Example: "  perron places list --json", Args: takes(0, 0, "no arguments"), RunE: list,
	}, &cobra.Command{
		Use: "remove NAME...", Short: "Forget names", Example: "  perron places remove work", Args: takes(1, -1, "the names of your places"),
		RunE:              func(_ *cobra.Command, names []string) error { return a.removePlaces(names) },
		ValidArgsFunction: completePlace,
	})
	return cmd
}

func (a *app) addPlace(ctx context.Context, name, text string) error {
	_, err := openPlaces().List() // a flaw in the list should end the command before a long load, which would only warn of it
	if err = cmp.Or(data.CheckAlias(name), err); err != nil {
		return err
	}
	t, err := a.load(ctx)
	if err != nil {
		return err
	}
	defer t.Close()
	end, err := t.Resolve(text)
	if err != nil {
		return err
	}
	named := store.Named{Name: name, End: store.Keep(t, end)}
	replaced, err := openPlaces().Put(named.Name, named.End)
	if err != nil {
		return err
	}
	a.say(missingNumber(t, text, end)...)
	if replaced != nil {
		a.say(notice.Replaced(*replaced))
	}
	return a.printPlaces([]store.Named{named}, replaced)
}

func (a *app) removePlaces(names []string) error {
	all, err := openPlaces().List()
	if err != nil {
		return err
	}
	for _, name := range names {
		if err := openPlaces().Remove(name); err != nil {
			return err
		}
		if i := slices.IndexFunc(all, func(n store.Named) bool { return data.SameAlias(n.Name, name) }); i >= 0 && all[i].Name != name {
			a.say("this removes “" + all[i].Name + "”, which was " + all[i].End.Name)
		}
	}
	if a.json {
		return a.listPlaces()
	}
	return nil
}

func (a *app) listPlaces() error {
	all, err := usable(a, openPlaces().List)
	if err != nil {
		return err
	}
	if len(all) == 0 {
		a.say(`you have named no place yet; try: perron places add home "A STOP"`)
	}
	return a.printPlaces(all, nil)
}

func (a *app) printPlaces(all []store.Named, replaced *store.Named) error {
	t, result := a.theme(a.out), namedListJSON{Places: []namedJSON{}}
	if replaced != nil {
		result.Replaced = &namedJSON{replaced.Name, storedEndOf(replaced.End)}
	}
	grid := newGrid(t)
	for _, named := range all {
		result.Places = append(result.Places, namedJSON{named.Name, storedEndOf(named.End)})
		grid.add(screen.Line{t.Strong.Of(named.Name)}, screen.Line{screen.Plain(named.End.Name)}, screen.Line{t.Muted.Of(shell.Word(named.End.Ref))})
	}
	if a.json {
		return printJSON(a, result)
	}
	return a.print(grid.lines()...)
}

func storedEndOf(e store.End) endJSON { return endJSON{e.Name, e.Ref, e.Lat, e.Lon} }

func completePlace(*cobra.Command, []string, string) (names []string, _ cobra.ShellCompDirective) {
	all, _ := openPlaces().List()
	for _, named := range all {
		names = append(names, shell.Inert(named.Name))
	}
	return names, cobra.ShellCompDirectiveNoFileComp
}

package cli

import (
	"errors"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/adrg/xdg"

	"perron/data"
	"perron/engine/journey"
	"perron/engine/pareto"
	"perron/ui/internal/panes/settings"
)

func TestSavingChangesOnlyWhatDiffersFromTheFile(t *testing.T) {
	defer func(old string) { xdg.ConfigHome = old }(xdg.ConfigHome)
	xdg.ConfigHome = t.TempDir()
	path := openConfig().Path()
	const before = "change = '2m' # as usual\nbike = true\nwithout-line = ['of another feed']\nlang = 'nl'\n"
	timetable, err := data.Load(t.Context(), data.Options{})
	if err = errors.Join(err, os.MkdirAll(filepath.Dir(path), 0o700), os.WriteFile(path, []byte(before), 0o600)); err != nil {
		t.Fatal(err)
	}
	flagey, _ := timetable.Resolve("flagey")
	chosen := settings.Chosen{Query: journey.Query{Walking: data.DefaultWalking(), Horizon: 48 * time.Hour}, Options: pareto.DefaultOptions()}
	chosen.Walking.Speed, chosen.Options.Window, chosen.Options.Criteria = 4.5, 90*time.Minute, 0
	chosen.Needs = journey.Needs{WithoutLines: []string{"71"}, Avoid: []data.End{flagey}, MostRides: 1}
	const after = "change = '2m' # as usual\nwithout-line = [\"71\", \"of another feed\"]\nlang = 'nl'\nversion = 1\nwalk-speed = 4.5\n" +
		"horizon = \"48h\"\nmax-changes = 0\navoid = [\"Flagey\"]\ncriteria = [\"none\"]\nwindow = \"1h30\"\n"
	for range 2 { // the second save reads back what the first has written
		_, err := saveDefaults(timetable, chosen)
		if got, _ := os.ReadFile(path); err != nil || string(got) != after {
			t.Fatalf("got %q (%v)", got, err)
		}
	}
}

package ui

import (
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"
	"github.com/charmbracelet/x/exp/golden"
	"github.com/muesli/termenv"

	"perron/ui/internal/drawing/theme"
)

var screens = map[string]string{
	"journeys": "", "candidates": "t gare", "time": "w", "trade-offs": "p", "legs": "p j <enter> j j <enter> j",
	"compare": "p <space> j <space> j j <space> c", "departures": "3 <enter>", "reach": "4 j", "map": "m",
	"settings": "o", "help": "?", "empty": "T B",
	"via": "v flagey <enter> T o <right> <esc> <backspace>", "window": "p W", "day": "5", "arrivals": "3 a l", "naming": "N ho",
}

// To take new golden files: go test ./ui -update
func TestViews(t *testing.T) {
	for name, keys := range screens {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			golden.RequireEqual(t, between(t, "gare du nord", "ulb").press(keys).views())
		})
	}
}

// views returns the screen at three sizes.
func (d *driver) views() string {
	var views strings.Builder
	for _, size := range [][2]int{{80, 24}, {40, 12}, {140, 40}} {
		fmt.Fprintln(&views, regexp.MustCompile(`(?m) +$`).ReplaceAllString(d.resize(size[0], size[1]).screen(), ""))
	}
	return views.String()
}

// coastFeed has a train that splits, and goes on over a border.
const coastFeed = "cli/testdata/coast"

func TestViewsOfAThroughTrain(t *testing.T) {
	for name, keys := range map[string]string{"legs": "<enter>", "board": "3 <enter> j j j"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			c := testConfig(t)
			c.From, c.To, c.Load.Feeds = "gent", "sluis", []string{coastFeed}
			golden.RequireEqual(t, start(t, c).press(keys).views())
		})
	}
}

// islesFeed has weekly ferries with long names to another zone, and a bus that stops on request.
const islesFeed = "cli/testdata/isles"

func onTheIsles(t *testing.T, from, to string) *driver {
	c := testConfig(t)
	c.From, c.To, c.Load.Feeds = from, to, []string{islesFeed}
	return start(t, c)
}

func TestViewsOfTheIsles(t *testing.T) {
	for name, c := range map[string]struct{ to, keys string }{"ferry": {"oster", "j <enter>"}, "board": {"oster", "B 3"}, "bus": {"mill", "<enter>"}} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			golden.RequireEqual(t, onTheIsles(t, "harbour", c.to).press(c.keys).views())
		})
	}
}

func TestThemesKeepToTheirColours(t *testing.T) {
	d := between(t, "gare du nord", "ulb").press("p").resize(120, 40)
	text := d.screen()
	for colours, forbidden := range map[termenv.Profile]string{termenv.Ascii: `[\[;](3|4|9|10)\d[;m]`, termenv.ANSI: `[34]8;[25];`, termenv.ANSI256: `[34]8;2;\d+;\d+;\d+m`} {
		for _, background := range []theme.Background{theme.Unknown, theme.Dark, theme.Light} {
			d.theme = theme.New(colours, background)
			if found := regexp.MustCompile(forbidden).FindString(d.View()); found != "" || d.screen() != text || d.View() == text {
				t.Errorf("profile %d: found %q in\n%s", colours, found, d.View())
			}
		}
	}
}

// awkwardFeed has names that are long, double-width, or made of several code points, and odd positions.
func awkwardFeed(t *testing.T) string {
	names := []string{"a 岡山駅前・おかでんミュージアム駅", "a " + strings.Repeat("Llanfair", 30), "a 👩‍👩‍👧 🇧🇪 ☂️", "a e\u0301\u0323\u200d", "a \x1b[2Jb", "a"}
	points := []string{"34.6,133.9", "34.601,133.9", "-17,179.999", "-17,-179.999", "89.999,0", "0,0"}
	files := map[string]string{
		"stops": "stop_id,stop_name,stop_lat,stop_lon,platform_code\n", "routes": "route_id,route_short_name,route_type\n", "trips": "trip_id,route_id\n",
		"stop_times": "trip_id,stop_sequence,stop_id,departure_time\n", "frequencies": "trip_id,start_time,end_time,headway_secs\n",
	}
	for i, name := range names {
		files["stops"] += fmt.Sprintf("%d,%s,%s,%[2]s\n", i, name, points[i])
		files["routes"] += fmt.Sprintf("%d,%s,%[1]d\n", i, name[1:])
		files["trips"] += fmt.Sprintf("%d,%[1]d\n", i)
		files["frequencies"] += fmt.Sprintf("%d,6:00,26:00,1800\n", i)
		for k := range 3 {
			files["stop_times"] += fmt.Sprintf("%d,%d,%d,%d:00\n", i, k, (i+k)%len(names), k*i)
		}
	}
	dir, tree := t.TempDir(), fstest.MapFS{}
	for name, text := range files {
		tree[name+".txt"] = &fstest.MapFile{Data: []byte(text)}
	}
	if err := os.CopyFS(dir, tree); err != nil {
		t.Fatal(err)
	}
	return dir
}

var seeds = flag.Uint64("seeds", 5, "how many random users to try; every five cover the five test feeds")

func TestRandomKeysAndSizesBreakNothing(t *testing.T) {
	words := []string{"a", "ga", "8:00", "岡", "50.84,4.35", "id:ulb", "<enter>", "<enter>", "<enter>", "<enter>", "<down>", "<space>", "<space>"}
	sections, _ := newModel(t.Context(), testConfig(t), theme.Plain(), nil).helpContent()
	for _, section := range sections {
		for _, binding := range section.Keys {
			words = append(words, slices.DeleteFunc(slices.Clone(binding.Keys()), func(k string) bool { return len(k) > 1 || k == "q" || k == " " })...)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(namedKeys)) {
		if name != "ctrl+c" {
			words = append(words, "<"+name+">")
		}
	}
	for seed := range *seeds {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			r, c := rand.New(rand.NewPCG(seed, 0)), testConfig(t)
			switch seed % 5 {
			case 0:
				c.From, c.To = "flagey", "brugge"
			case 1:
				c.From, c.To, c.Load.Feeds = "岡山", "id:3", []string{awkwardFeed(t)}
			case 2:
				c.From, c.To, c.Load.Feeds = "harbour", "oster", []string{islesFeed}
			case 3:
				c = townConfig(t, "rue haute 12", "dorp")
			default:
				c.From, c.To, c.Load.Feeds = "gent", "sluis", []string{coastFeed}
			}
			d := start(t, c)
			for range 500 {
				switch n := r.IntN(40); {
				case n == 0:
					d.send(tea.WindowSizeMsg{Width: r.IntN(45), Height: r.IntN(14)})
				case n < 4:
					d.send(tea.WindowSizeMsg{Width: 40 + r.IntN(161), Height: 12 + r.IntN(49)})
				case n < 6:
					d.send(tea.MouseMsg{X: r.IntN(d.width), Y: r.IntN(d.height), Button: tea.MouseButton(r.IntN(6)), Action: tea.MouseAction(r.IntN(6) % 4 % 3)})
				case n < 14 && d.focus.IsField() && d.overlay == nil: // otherwise most keys would be typed as text
					d.press("<esc> <esc>")
				default:
					d.send(keyOf(words[r.IntN(len(words))]))
				}
				if r.IntN(3) > 0 {
					d.settleDown()
				}
				lines := strings.Split(d.View(), "\n")
				if len(lines) != d.height || slices.ContainsFunc(lines, func(l string) bool { return ansi.StringWidth(l) != d.width || strings.Contains(l, "\x1b[2J") }) {
					t.Fatalf("the frame is not %d×%d, or clears the screen:\n%s", d.width, d.height, d.screen())
				}
			}
		})
	}
}

var (
	feed    = flag.String("feed", "", "the feeds on which to benchmark, in place of the demo")
	streets = flag.String("streets", "", "the maps on which to benchmark")
	cache   = flag.String("cache", "", "a folder in which to keep the compiled feeds and maps")
	ends    = flag.String("ends", "flagey;gent korenmarkt;8:00", "FROM;TO;WHEN for the benchmark")
)

func BenchmarkFrame(b *testing.B) {
	for _, name := range slices.Sorted(maps.Keys(screens)) {
		b.Run(name, func(b *testing.B) {
			c, query := testConfig(b), strings.Split(*ends, ";")
			c.Load.Streets, c.Load.CacheDir = filepath.SplitList(*streets), *cache
			c.Load.Feeds, c.From, c.To, c.When = filepath.SplitList(*feed), query[0], query[1], query[2]
			d := start(b, c).resize(200, 60).press("4 + + + 1").press(screens[name])
			for b.Loop() {
				d.View()
			}
		})
	}
}

// BenchmarkMap draws the large map at each zoom, from the furthest in.
func BenchmarkMap(b *testing.B) {
	for name, keys := range map[string]string{"journey": "z", "reach": "4 z"} {
		c, query := testConfig(b), strings.Split(*ends, ";")
		c.Load.Streets, c.Load.CacheDir = filepath.SplitList(*streets), *cache
		c.Load.Feeds, c.From, c.To, c.When = filepath.SplitList(*feed), query[0], query[1], query[2]
		d := start(b, c).resize(200, 60).press(keys + strings.Repeat(" +", 16))
		for zoom := range 13 {
			b.Run(fmt.Sprintf("%s/%dm", name, 1<<zoom), func(b *testing.B) {
				for b.Loop() {
					d.View()
				}
			})
			d.press("-")
		}
	}
}

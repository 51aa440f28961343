package data_test

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"perron/data"
)

// files are a feed's files by name.
type files map[string]string

// cleanFeed uses every file and column that perron reads.
func cleanFeed() files {
	return files{
		"agency.txt": "agency_id,agency_name,agency_timezone\nx,Société,Europe/Brussels\n",
		"stops.txt": `stop_id,stop_name,stop_lat,stop_lon,location_type,parent_station,platform_code
10,Liège,50.6246,5.5667,1,,
11,Liège,50.6246,5.5667,0,10,1
12,Liège,50.6247,5.5668,0,10,2
é,"Église, ""Nord""",50.6266,5.5667,0,,
30,Huy,50.5272,5.2342,0,,
40,Namur,50.4688,4.8622,0,,
`,
		"routes.txt": "route_id,agency_id,route_short_name,route_type,route_color\n1,x,IC,2,0000FF\n2,x,4,3,\n",
		"trips.txt":  "trip_id,route_id,service_id,trip_headsign\na,1,week,Namur\nb,2,extra,Huy\nc,1,week,Liège\n",
		"stop_times.txt": `trip_id,arrival_time,departure_time,stop_id,stop_sequence,pickup_type,drop_off_type
a,08:00:00,08:05:00,11,1,0,0
a,,,30,2,1,0
a,08:50:00,08:50:00,40,10,0,0
b,09:00:00,09:00:00,é,1,0,0
b,09:40:00,09:40:00,30,2,0,0
c,23:30:00,23:30:00,40,1,0,0
c,24:15:00,24:15:00,12,2,0,0
`,
		"calendar.txt":       "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date\nweek,1,1,1,1,1,0,0,20190304,20190329\n",
		"calendar_dates.txt": "service_id,date,exception_type\nweek,20190305,2\nextra,20190306,1\nextra,20190316,1\n",
		"frequencies.txt":    "trip_id,start_time,end_time,headway_secs\nb,09:00:00,10:00:00,1800\n",
		"transfers.txt":      "from_stop_id,to_stop_id,transfer_type,min_transfer_time\n12,11,2,300\n",
		"translations.txt":   "table_name,field_name,language,translation,field_value\nstops,stop_name,nl,Luik,Liège\n",
	}
}

// with returns the files with some of them replaced. An empty text removes a file.
func (f files) with(others files) files {
	f = maps.Clone(f)
	maps.Copy(f, others)
	maps.DeleteFunc(f, func(_, text string) bool { return text == "" })
	return f
}

// each returns the files after applying a change to each file.
func (f files) each(change func(name, text string) (string, string)) files {
	changed := files{}
	for name, text := range f {
		name, text = change(name, text)
		changed[name] = text
	}
	return changed
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func (f files) writeTo(t testing.TB, dir string) string {
	t.Helper()
	for name, text := range f {
		path := filepath.Join(dir, name)
		must(t, errors.Join(os.MkdirAll(filepath.Dir(path), 0o700), os.WriteFile(path, []byte(text), 0o600)))
	}
	return dir
}

// folder writes the files as a feed called net.
func (f files) folder(t testing.TB) string { return f.writeTo(t, filepath.Join(t.TempDir(), "net")) }

func (f files) zipped(t testing.TB) string {
	var b bytes.Buffer
	w := zip.NewWriter(&b)
	for _, name := range slices.Sorted(maps.Keys(f)) {
		member, err := w.Create(name)
		must(t, err)
		_, err = member.Write([]byte(f[name]))
		must(t, err)
	}
	must(t, w.Close())
	return b.String()
}

// asZip writes some bytes as Net.zip.
func asZip(t testing.TB, content string) string {
	return filepath.Join(files{"Net.zip": content}.writeTo(t, t.TempDir()), "Net.zip")
}

func open(t testing.TB, o data.Options) *data.Timetable {
	t.Helper()
	timetable, err := data.Load(t.Context(), o)
	must(t, err)
	t.Cleanup(func() { must(t, timetable.Close()) })
	return timetable
}

func load(t testing.TB, paths ...string) *data.Timetable {
	t.Helper()
	return open(t, data.Options{Feeds: paths})
}

// dump lists all that a search can learn from a timetable in March 2019, so that equal dumps give equal answers.
func dump(t testing.TB, timetable *data.Timetable) string {
	t.Helper()
	walks, err := timetable.Walks(t.Context(), data.DefaultWalking())
	must(t, err)
	var lines []string
	add := func(facts ...any) { lines = append(lines, fmt.Sprintln(facts...)) }
	id := func(i data.StopIndex) string { return timetable.Stop(i).ID }
	for i := range data.StopIndex(timetable.NumStops()) {
		stop := timetable.Stop(i)
		add("stop", stop.Feed, stop.ID, stop.Name, stop.Platform, stop.Point)
		for kind, edges := range map[string][]data.Edge{"footpath": walks.Footpaths(i), "change": walks.Changes(i)} {
			for _, e := range edges {
				add(kind, stop.ID, id(e.Stop), e.Takes)
			}
		}
	}
	march := time.Date(2019, 3, 1, 0, 0, 0, 0, time.UTC)
	for run, start := range timetable.RunsBetween(march.Unix(), march.AddDate(0, 1, 0).Unix()) {
		schedule := timetable.Schedule(run)
		for k, call := range schedule.Calls {
			add("call", start, timetable.Trip(run, k), k, id(call.Stop), call.Board, call.Alight, schedule.Times[k])
		}
	}
	for _, m := range timetable.Search("luik", 5) {
		add("match", m.Name, m.Ref, m.Language)
	}
	slices.Sort(lines)
	return strings.Join(lines, "")
}

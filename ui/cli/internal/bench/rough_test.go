package bench

import (
	"archive/zip"
	"bufio"
	"cmp"
	"crypto/sha256"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"perron/data"
)

const (
	wideFeed      = "delijn" // the feed that gets quotes, more columns and the longest ids
	calendarDates = 4_700_000
	steadyWeeks   = 8 // from -date on, in which every trip keeps its days
)

// BenchmarkRough times the first load of the feeds as they are, as zips, and as zips that are as untidy as real
// feeds. It needs -feed to be a folder of feeds whose stop times are in order and have no blank times.
func BenchmarkRough(b *testing.B) {
	if *feed == "" {
		b.Skip("it needs -feed")
	}
	dir := cmp.Or(*keep, b.TempDir())
	for _, set := range []struct{ name, path string }{
		{"given", *feed},
		{"zips", writeZips(b, filepath.Join(dir, "zips"), copyFeed)},
		{"rough", writeZips(b, filepath.Join(dir, "rough"), roughenFeed)},
	} {
		b.Run(set.name, func(b *testing.B) {
			for b.Loop() {
				if _, err := data.Load(b.Context(), data.Options{Feeds: []string{set.path}}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

// feedWriter writes some form of a feed into a zip.
type feedWriter func(to *zip.Writer, from fs.FS, name string) error

// writeZips makes a folder with a zip for each feed, unless an earlier run has kept the folder.
func writeZips(b *testing.B, dir string, write feedWriter) string {
	b.Helper()
	if _, err := os.Stat(dir); err == nil {
		return dir
	}
	entries, err := os.ReadDir(*feed)
	err = cmp.Or(err, os.MkdirAll(dir, 0o755))
	for _, entry := range entries {
		err = errors.Join(err, writeZip(dir, entry, write))
	}
	if err != nil {
		b.Fatal(errors.Join(err, os.RemoveAll(dir)))
	}
	return dir
}

func writeZip(dir string, entry fs.DirEntry, write feedWriter) error {
	path, name := filepath.Join(*feed, entry.Name()), strings.TrimSuffix(entry.Name(), ".zip")
	from := os.DirFS(path)
	if !entry.IsDir() {
		archive, err := zip.OpenReader(path)
		if err != nil {
			return err
		}
		defer archive.Close()
		from = archive
	}
	file, err := os.Create(filepath.Join(dir, name+".zip"))
	if err != nil {
		return err
	}
	to := zip.NewWriter(file)
	return errors.Join(write(to, from, name), to.Close(), file.Close())
}

func copyFeed(to *zip.Writer, from fs.FS, _ string) error { return to.AddFS(from) }

// row is a line of a file, by column.
type row struct {
	header []string
	fields []string
}

func (r row) get(column string) string {
	if i := slices.Index(r.header, column); i >= 0 {
		return strings.TrimSpace(r.fields[i])
	}
	return ""
}

func (r row) set(column, value string) { r.fields[slices.Index(r.header, column)] = value }

// with returns a copy of the row with one field changed.
func (r row) with(column, value string) row {
	r.fields = slices.Clone(r.fields)
	r.set(column, value)
	return r
}

// eachRow visits each row of a file. The columns in more are added, empty, where the file lacks them.
func eachRow(from fs.FS, name string, more []string, visit func(row)) error {
	file, err := from.Open(name)
	if err != nil {
		return err
	}
	defer file.Close()
	reader := csv.NewReader(file)
	header, err := reader.Read()
	for _, column := range more {
		if !slices.Contains(header, column) {
			header = append(header, column)
		}
	}
	for err == nil {
		var fields []string
		if fields, err = reader.Read(); err == nil {
			visit(row{header, append(fields, make([]string, len(header)-len(fields))...)})
		}
	}
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}

// roughener rewrites one feed.
type roughener struct {
	name   string
	random *rand.Rand
	out    *bufio.Writer
	headed bool // the header of the current file has been written

	copies     int     // how many copies each service gets
	steadyTill string  // the last date that all copies share
	keptShare  float64 // the share of the later dates that a copy keeps

	trips map[string]row
	calls []row // the calls of the current trip

	lastTrip, lastLongTrip string
}

func roughenFeed(to *zip.Writer, from fs.FS, name string) error {
	r := &roughener{name: name, random: rand.New(rand.NewPCG(1, 16)), copies: 1, trips: map[string]row{}}
	files, err := fs.Glob(from, "*.txt")
	err = errors.Join(err, r.planServices(from), eachRow(from, "trips.txt", nil, func(trip row) { r.trips[trip.get("trip_id")] = trip }))
	for _, file := range files {
		err = errors.Join(err, r.rewrite(to, from, file))
	}
	return err
}

// planServices works out how many copies of each service make the wanted number of calendar dates.
func (r *roughener) planServices(from fs.FS) error {
	first, err := time.Parse(time.DateOnly, *date)
	if err != nil {
		return err
	}
	r.steadyTill = first.AddDate(0, 0, 7*steadyWeeks).Format("20060102")
	var steady, later float64
	err = eachRow(from, "calendar_dates.txt", nil, func(exception row) {
		if exception.get("date") <= r.steadyTill {
			steady++
		} else {
			later++
		}
	})
	if later > 0 {
		copies := math.Ceil(calendarDates / (steady + later))
		r.copies, r.keptShare = int(copies), (calendarDates/copies-steady)/later
	}
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	return err
}

func (r *roughener) rewrite(to *zip.Writer, from fs.FS, file string) error {
	out, err := to.Create(file)
	if err != nil {
		return err
	}
	r.out, r.headed = bufio.NewWriterSize(out, 1<<16), false
	switch file {
	case "calendar.txt", "calendar_dates.txt":
		err = r.rewriteServices(from, file)
	case "trips.txt":
		err = eachRow(from, file, nil, func(trip row) { r.write(inCopy(trip, r.random.IntN(r.copies))) })
	case "stop_times.txt":
		err = r.rewriteStopTimes(from, file)
	default:
		err = eachRow(from, file, nil, r.write)
	}
	return cmp.Or(err, r.out.Flush())
}

// inCopy returns a row that names some copy of its service. The first copy keeps the original service's id.
func inCopy(of row, n int) row {
	return of.with("service_id", strings.TrimSuffix(of.get("service_id")+"-"+strconv.Itoa(n), "-0"))
}

// rewriteServices writes the copies of each service, each without some of its later dates.
func (r *roughener) rewriteServices(from fs.FS, file string) (err error) {
	for n := 0; n < r.copies && err == nil; n++ {
		err = eachRow(from, file, nil, func(days row) {
			if days.get("date") <= r.steadyTill || r.random.Float64() < r.keptShare {
				r.write(inCopy(days, n))
			}
		})
	}
	return err
}

func (r *roughener) rewriteStopTimes(from fs.FS, file string) error {
	var more []string
	if r.name == wideFeed {
		more = []string{"stop_headsign", "shape_dist_traveled", "timepoint"}
	}
	err := eachRow(from, file, more, func(call row) {
		if len(r.calls) > 0 && call.get("trip_id") != r.calls[0].get("trip_id") {
			r.writeCalls()
		}
		r.calls = append(r.calls, call)
	})
	if len(r.calls) > 0 {
		r.writeCalls()
	}
	return err
}

func (r *roughener) writeCalls() {
	trip := r.trips[r.calls[0].get("trip_id")]
	r.deviate(trip.get("block_id") != "")
	for i, call := range r.calls {
		if r.name == wideFeed {
			call.set("stop_headsign", trip.get("trip_headsign"))
			call.set("shape_dist_traveled", strconv.FormatFloat(float64(i)*617.283, 'f', 3, 64))
			call.set("timepoint", "1")
		}
		r.write(call)
	}
	r.calls = r.calls[:0]
}

// deviate makes about a third of the current trip's hops longer or shorter: by a minute if the trip's times are whole
// minutes, else by up to 20 seconds. No hop comes to take no time. A trip stays within three minutes of its
// original times, and a trip in a block is never later, so that it still leads into the block's next trip.
func (r *roughener) deviate(inBlock bool) {
	const most = 3 * 60
	latest := most
	if inBlock {
		latest = 0
	}
	inSeconds := slices.ContainsFunc(r.calls, func(call row) bool { return seconds(call.get("departure_time"))%60 != 0 })
	late, left := 0, seconds(r.calls[0].get("departure_time"))
	for _, call := range r.calls[1:] {
		arrive, depart := seconds(call.get("arrival_time")), seconds(call.get("departure_time"))
		step := 60
		if inSeconds {
			step = 1 + r.random.IntN(20)
		}
		step *= []int{-1, -1, 1, 0, 0, 0}[r.random.IntN(6)]
		if arrive-left+step > 0 && -most <= late+step && late+step <= latest {
			late += step
		}
		call.set("arrival_time", clock(arrive+late))
		call.set("departure_time", clock(depart+late))
		left = depart
	}
}

func seconds(clock string) (total int) {
	for part := range strings.SplitSeq(clock, ":") {
		n, _ := strconv.Atoi(part)
		total = total*60 + n
	}
	return total
}

func clock(seconds int) string {
	return fmt.Sprintf("%02d:%02d:%02d", seconds/3600, seconds/60%60, seconds%60)
}

// write writes a row with long ids.
func (r *roughener) write(line row) {
	if !r.headed {
		r.writeFields(line.header)
		r.headed = true
	}
	for i, column := range line.header {
		line.fields[i] = r.lengthen(column, line.fields[i])
	}
	r.writeFields(line.fields)
}

// lengthen returns a field, made longer if its column holds the ids of trips, stops, routes or services.
func (r *roughener) lengthen(column, field string) string {
	id := strings.TrimSpace(field)
	switch {
	case id == "":
		return field
	case strings.HasSuffix(column, "trip_id"):
		return r.longTrip(id)
	case strings.HasSuffix(column, "stop_id"), column == "parent_station":
		return "gs:" + r.name + ":" + id
	case strings.HasSuffix(column, "route_id"):
		return "gr:" + r.name + ":" + id
	case column == "service_id":
		return "gc:" + r.name + ":" + id
	}
	return field
}

func (r *roughener) longTrip(id string) string {
	if id != r.lastTrip {
		sum, length := sha256.Sum256([]byte(id)), 8
		if r.name == wideFeed {
			length = 28
		}
		r.lastTrip, r.lastLongTrip = id, fmt.Sprintf("gt:%s:%s_%x", r.name, id, sum[:length])
	}
	return r.lastLongTrip
}

func (r *roughener) writeFields(fields []string) {
	line := r.out.AvailableBuffer()
	for i, field := range fields {
		if i > 0 {
			line = append(line, ',')
		}
		if r.name == wideFeed || strings.ContainsAny(field, "\",\n") {
			field = `"` + strings.ReplaceAll(field, `"`, `""`) + `"`
		}
		line = append(line, field...)
	}
	_, _ = r.out.Write(append(line, "\r\n"...)) // Flush has the error
}

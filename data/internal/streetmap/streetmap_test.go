package streetmap

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"google.golang.org/protobuf/encoding/protowire"

	"perron/data/internal/mapped"
	"perron/data/internal/places"
	"perron/data/internal/streetmap/gazetteer"
	"perron/data/internal/streetmap/osm"
	"perron/data/internal/streetmap/plane"
	"perron/data/internal/streetmap/sketch"
	"perron/data/internal/streetmap/streets"
	"perron/data/maptest"
	"perron/geo"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func silently(float64, string) {}

func compiled(t *testing.T, path string) (*Map, []byte) {
	t.Helper()
	files, err := Find(path)
	must(t, err)
	m, err := Compile(t.Context(), files, silently)
	must(t, err)
	var b bytes.Buffer
	must(t, mapped.Write(&b, mapped.Stamp{}, m.Parts()))
	return m, b.Bytes()
}

func TestADistilledExtractIsSmallerAndGivesTheSameMap(t *testing.T) {
	town := maptest.Town().Relation("natural=water", []float64{0, 500, 90, 500, 90, 590, 0, 500})
	for i := range 100 {
		east := 7.3 * float64(i*i)
		town.Way("building=yes;roof:shape=flat", east, 400, east+5, 400, east+5, 405, east, 400)
	}
	whole, distilled := town.Write(t, "town"), filepath.Join(t.TempDir(), "town.osm.pbf")
	files, err := Find(whole)
	must(t, err)
	var b bytes.Buffer
	must(t, files[0].Distil(t.Context(), &b, silently))
	must(t, os.WriteFile(distilled, b.Bytes(), 0o600))
	_, want := compiled(t, whole)
	if _, got := compiled(t, distilled); !bytes.Equal(got, want) || 3*b.Len() > 2*len(town.Bytes()) {
		t.Errorf("%d bytes of %d give another map, or are too many", b.Len(), len(town.Bytes()))
	}
}

func TestASketchHasTheDetailThatSuitsAScale(t *testing.T) {
	town := maptest.Town()
	m, _ := compiled(t, town.Write(t, "town"))
	for _, c := range []struct {
		layer        sketch.Layer
		metres, want float64
	}{{sketch.River, 2, 3000}, {sketch.River, 200, 3000}, {sketch.Rail, 20, 8000}, {sketch.MainRoad, 50, 7000}, {sketch.Path, 5, 650}, {sketch.Path, 50, 0}} {
		var got float64
		for from, to := range m.Sketch.Strokes(c.layer, town.At(-2000, -1000), town.At(7000, 1000), c.metres) {
			got += geo.Distance(from, to)
		}
		if math.Abs(got-c.want) > max(20, c.metres) {
			t.Errorf("%+v: got %.0f m", c, got)
		}
	}
	for range m.Sketch.Strokes(sketch.River, town.At(4000, -100), town.At(4200, 100), 2) {
		t.Fatal("the river is drawn far from its end")
	}
}

// message is a protobuf message that a test builds, by the field numbers of osmformat.proto and fileformat.proto.
type message []byte

func (m message) bytes(name protowire.Number, b ...byte) message {
	return protowire.AppendBytes(protowire.AppendTag(m, name, protowire.BytesType), b)
}

func (m message) number(name protowire.Number, n uint64) message {
	return protowire.AppendVarint(protowire.AppendTag(m, name, protowire.VarintType), n)
}

func (m message) signed(name protowire.Number, n int64) message {
	return m.number(name, protowire.EncodeZigZag(n))
}

func framed(kind string, blob message) []byte {
	frame := message{}.bytes(1, []byte(kind)...).number(3, uint64(len(blob)))
	return slices.Concat(binary.BigEndian.AppendUint32(nil, uint32(len(frame))), frame, blob)
}

func raw(kind string, content message) []byte { return framed(kind, message{}.bytes(1, content...)) }

// oldFashioned returns a file with the forms that perron's own writer never uses: no compression, nodes one by one,
// negative ids, another granularity, an offset, and repeated fields that are not packed.
func oldFashioned() []byte {
	node := func(id, lat, lon int64) message { return message{}.signed(1, id).signed(8, lat).signed(9, lon) }
	texts := message{}.bytes(1).bytes(1, []byte("highway")...).bytes(1, []byte("path")...)
	nodes := message{}.bytes(1, node(-1, 0, 4_000_000)...).bytes(1, node(-2, 30_000, 4_000_000)...)
	ways := message{}.bytes(3, message{}.number(1, 7).number(2, 1).number(3, 2).signed(8, -1).signed(8, -1)...)
	block := message{}.bytes(1, texts...).bytes(2, nodes...).bytes(2, ways...).number(17, 1000).number(19, 50e9)
	return slices.Concat(raw("OSMHeader", nil), raw("Unknown", message("ignored")), raw("OSMData", block))
}

func read(t testing.TB, file []byte) (*osm.Extract, error) {
	return osm.Read(t.Context(), io.NewSectionReader(bytes.NewReader(file), 0, int64(len(file))), sieve, func(float64) {})
}

func TestEveryFormOfThePBFFormatIsReadOrNamed(t *testing.T) {
	e, err := read(t, oldFashioned())
	must(t, err)
	if got := plane.Geo(e.AppendPoints(nil, e.Ways.Members.Of(0))); !slices.Equal(got, []geo.Point{{Lat: 50, Lon: 4}, {Lat: 50.03, Lon: 4}}) {
		t.Errorf("got %v", got)
	}
	for want, file := range map[string][]byte{
		`"HistoricalInformation"`: raw("OSMHeader", message{}.bytes(4, []byte("HistoricalInformation")...)),
		"not packed with zlib":    slices.Concat(raw("OSMHeader", nil), framed("OSMData", message{}.number(2, 9).bytes(7, 1, 2, 3))),
		"damaged":                 slices.Concat(raw("OSMHeader", nil), raw("OSMData", message{}.bytes(2, message{}.bytes(3, message{}.number(2, 9).number(3, 9)...)...))),
	} {
		if _, err := read(t, file); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestLocationsOnWaysAreRead(t *testing.T) {
	texts := message{}.bytes(1).bytes(1, []byte("highway")...).bytes(1, []byte("path")...)
	way := func(id uint64, firstNode int64) message {
		return message{}.number(1, id).number(2, 1).number(3, 2).signed(8, firstNode).signed(8, 1)
	}
	located := way(8, 2).signed(9, 500_000_000).signed(9, 300_000).signed(10, 40_000_000).signed(10, -100_000)
	block := message{}.bytes(1, texts...).bytes(2, message{}.bytes(3, way(7, 1)...).bytes(3, located...)...)
	e, err := read(t, slices.Concat(raw("OSMHeader", message{}.bytes(5, []byte("LocationsOnWays")...)), raw("OSMData", block)))
	must(t, err)
	if got := plane.Geo(e.Points); !slices.Equal(got, []geo.Point{{}, {Lat: 50, Lon: 4}, {Lat: 50.03, Lon: 3.99}}) {
		t.Errorf("got %v", got)
	}
}

func TestAPointJoinsOnlySoManyParallelWays(t *testing.T) {
	bundle := maptest.New(geo.Point{Lat: 50, Lon: 4})
	for range 1500 {
		bundle.Way("highway=path", 0, 0, 300, 0)
	}
	m, _ := compiled(t, bundle.Way("highway=path", 0, 0, 150, 10, 300, 0).Write(t, "bundle"))
	joins := m.Streets.Joins(plane.Of(bundle.At(150, 12)))
	if hasNearest := slices.ContainsFunc(joins, func(j streets.Join) bool { return j.Step < 300 }); len(joins) != 1000 || !hasNearest {
		t.Errorf("got %d joins, with the nearest: %t", len(joins), hasNearest)
	}
}

// lastField returns the value of a message's last field.
func lastField(m []byte) (value []byte) {
	for len(m) > 0 {
		name, kind, n := protowire.ConsumeTag(m)
		size := protowire.ConsumeFieldValue(name, kind, m[n:])
		value, m = m[n:n+size], m[n+size:]
	}
	return value
}

// unpacked returns a file that perron wrote with its blobs uncompressed, so that a fuzzer gets past their checksums.
func unpacked(t testing.TB, file []byte) (result []byte) {
	for kind := "OSMHeader"; len(file) > 0; kind = "OSMData" {
		start := 4 + int(binary.BigEndian.Uint32(file))
		size, _ := protowire.ConsumeVarint(lastField(file[4:start]))
		deflated, _ := protowire.ConsumeBytes(lastField(file[start : start+int(size)]))
		inflater, err := zlib.NewReader(bytes.NewReader(deflated))
		must(t, err)
		content, err := io.ReadAll(inflater)
		must(t, err)
		result, file = append(result, raw(kind, content)...), file[start+int(size):]
	}
	return result
}

// FuzzExtract checks that whatever is read can be compiled and used, and survives being written.
func FuzzExtract(f *testing.F) {
	f.Add(maptest.Town().Bytes())
	f.Add(unpacked(f, maptest.Town().Bytes()))
	f.Add(oldFashioned())
	f.Fuzz(func(t *testing.T, file []byte) {
		e, err := read(t, file)
		if err != nil {
			return
		}
		var b bytes.Buffer
		must(t, e.Write(t.Context(), &b))
		again, err := read(t, b.Bytes())
		must(t, err)
		if len(again.Ways.IDs) > len(e.Ways.IDs) || streets.HasStreets(again) != streets.HasStreets(e) {
			t.Errorf("%d ways have become %d", len(e.Ways.IDs), len(again.Ways.IDs))
		}
		e, err = osm.Merge(e, again)
		must(t, err)
		sketchOf(e)
		gazetteer.Build(e).Search("rue haute 12", "nl", 5, places.Scattered)
		network := streets.Build(e)
		search := network.NewSearch()
		for i, p := range e.Points[:min(len(e.Points), 20)] {
			search.Start(network.Joins(p))
			search.Path(network.Joins(e.Points[i/2]), streets.LengthOf(5000), "")
		}
	})
}

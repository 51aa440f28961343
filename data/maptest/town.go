package maptest

import (
	"fmt"
	"io/fs"
	"testing/fstest"

	"perron/geo"
)

// Town returns the map of Rivage, on a river with one bridge that is open, and of the village of Dorp.
//
//	 300  ┌────────────────┬─────────────────┐  Rue Haute, with houses
//	      │                ┊ steps    ╶─╴    │  a path that joins nothing
//	 100  └─────────┬──────┴────┬────────────┘  Quai Nord
//	   0  ~~~~~~~~~ ╎ private ~~│ bridge ~~~~~
//	-100  ──────────┴───────────┴────────────── Zuidkaai, and on to Dorp
//	    -1000     -300     0   300          1000
func Town() *Map {
	const street, inRivage = "highway=residential;name=", ";addr:street=Rue Haute - Hoogstraat"
	m := New(geo.Point{Lat: 50, Lon: 4}).
		Way("waterway=river;name=La Rivière", -1500, 0, 1500, 0).
		Way("railway=rail", -1500, -300, 6500, -300).
		Way(street+"Quai Nord", -1000, 100, -300, 100, 0, 100, 300, 100, 1000, 100).
		Way("highway=primary;name=Zuidkaai", -1000, -100, -300, -100, 300, -100, 1000, -100, 6000, -100).
		Way(street+"Rue Haute - Hoogstraat;name:fr=Rue Haute;name:nl=Hoogstraat", -1000, 300, 0, 300, 1000, 300).
		Way("highway=service", -1000, 100, -1000, 300).
		Way("highway=service", 1000, 100, 1000, 300).
		Way("highway=steps", 0, 100, 0, 300).
		Way(street+"Pont Neuf;bridge=yes", 300, 100, 300, -100).
		Way(street+"Pont du Comte;access=private", -300, 100, -300, -100).
		Way("highway=footway", 600, 160, 650, 160).
		Way(street+"Hoogstraat", 6000, -100, 6000, 400).
		Relation("boundary=administrative;admin_level=8;name=Rivage;name:nl=Oever", []float64{-2000, -900, 2000, -900, 2000, 900}, []float64{-2000, -900, -2000, 900, 2000, 900}).
		Node("place=town;name=Rivage;name:nl=Oever", -100, 200).
		Node("place=village;name=Dorp", 6050, 0).
		Node("addr:housenumber=12;addr:street=Hoogstraat", 6010, 200).
		Way("amenity=school;name=École Sainte-Anne", -700, 310, -600, 310, -600, 390, -700, 390, -700, 310).
		Way("building=yes;addr:housenumber=12"+inRivage, 90, 305, 110, 305, 110, 315, 90, 315, 90, 305)
	for east, number := range []string{"12a", "14-16", "40"} {
		m.Node("addr:housenumber="+number+inRivage, 150+200*float64(east), 310)
	}
	return m
}

// TownFeed returns the feed that goes with Town. Line 1 runs north of the river, and line 2 south of it.
func TownFeed() fs.FS {
	m, stops := Town(), "stop_id,stop_name,stop_lat,stop_lon\n"
	for _, s := range []struct {
		id, name    string
		east, north float64
	}{
		{"west", "Westgate", -900, 110}, {"north", "North Bank", 0, 110}, {"head", "Bridgehead", 280, 110}, {"isle", "Garden", 620, 150},
		{"south", "South Bank", 0, -110}, {"foot", "Bridgefoot", 320, -110}, {"dorp", "Dorp Kerk", 5900, -110}, {"field", "Field", 0, -500},
	} {
		p := m.At(s.east, s.north)
		stops += fmt.Sprintf("%s,%s,%v,%v\n", s.id, s.name, p.Lat, p.Lon)
	}
	shapes := "shape_id,shape_pt_sequence,shape_pt_lat,shape_pt_lon\n"
	for i, at := range [][2]float64{{0, -500}, {-200, -400}, {-200, -100}, {3000, -100}, {3500, 400}, {4000, -100}, {6000, -100}} {
		p := m.At(at[0], at[1])
		shapes += fmt.Sprintf("round,%d,%v,%v\n", i, p.Lat, p.Lon)
	}
	files := fstest.MapFS{}
	for name, text := range map[string]string{
		"stops": stops, "shapes": shapes,
		"routes": "route_id,route_short_name,route_type\n1,1,0\n2,2,3\n",
		"trips":  "trip_id,route_id,shape_id\n1,1,\n2,2,round\n",
		"stop_times": "trip_id,stop_sequence,stop_id,departure_time\n1,1,west,0:00\n1,2,north,0:03\n1,3,head,0:06\n1,4,isle,0:08\n" +
			"2,1,field,0:00\n2,2,south,0:02\n2,3,foot,0:03\n2,4,dorp,0:13\n",
		"frequencies": "trip_id,start_time,end_time,headway_secs\n1,6:00,22:00,1200\n2,6:06,22:00,600\n",
	} {
		files[name+".txt"] = &fstest.MapFile{Data: []byte(text)}
	}
	return files
}

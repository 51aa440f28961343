package gtfs

import (
	"cmp"
	"strings"

	"perron/data/internal/table"
)

// vehicle is what a route_type stands for: what people call it, and the mode that it counts as.
type vehicle struct {
	name string
	mode table.Mode
}

var unknownVehicle = vehicle{"vehicle", table.Other}

// vehicles maps a route_type to its vehicle. Of the extended types it lists the first of each hundred, and the types
// that differ from the rest of their hundred.
var vehicles = map[int64]vehicle{
	0: {"tram", table.Tram}, 1: {"metro", table.Metro}, 2: {"train", table.Train}, 3: {"bus", table.Bus},
	4: {"ferry", table.Other}, 5: {"cable tram", table.Tram}, 6: {"cable car", table.Other}, 7: {"funicular", table.Other},
	11: {"trolleybus", table.Bus}, 12: {"monorail", table.Metro},

	100: {"train", table.Train}, 116: {"rack railway", table.Train},
	200: {"coach", table.Bus},
	300: {"train", table.Train},
	400: {"metro", table.Metro}, 405: {"monorail", table.Metro},
	500: {"metro", table.Metro},
	600: {"metro", table.Metro},
	700: {"bus", table.Bus}, 714: {"replacement bus", table.Bus}, 715: {"on-demand bus", table.Bus},
	800: {"trolleybus", table.Bus},
	900: {"tram", table.Tram},

	1000: {"ferry", table.Other},
	1100: {"plane", table.Other},
	1200: {"ferry", table.Other},
	1300: {"cable car", table.Other}, 1303: {"lift", table.Other}, 1304: {"chairlift", table.Other}, 1305: {"drag lift", table.Other},
	1400: {"funicular", table.Other},
	1500: {"taxi", table.Other}, 1502: {"water taxi", table.Other},
	1600: {"hired vehicle", table.Other},
	1701: {"cable car", table.Other}, 1702: {"carriage", table.Other},
}

// parseRouteType reads a number, or the name of a mode as the four-file dialect has it.
func parseRouteType(b []byte) (_ vehicle, ok bool) {
	for mode := range table.Other {
		if strings.EqualFold(string(b), mode.String()) {
			return vehicle{mode.String(), mode}, true
		}
	}
	n, ok := parseWhole(b)
	if !ok {
		return unknownVehicle, strings.EqualFold(string(b), table.Other.String())
	}
	if n < 100 {
		return cmp.Or(vehicles[n], unknownVehicle), true
	}
	return cmp.Or(vehicles[n], vehicles[n-n%100], unknownVehicle), true
}

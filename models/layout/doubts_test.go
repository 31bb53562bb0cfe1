package layout

import (
	"fmt"
	"strings"
	"testing"

	"github.com/airtime/airtime/models/geo"
	"github.com/airtime/airtime/models/input"
	"github.com/airtime/airtime/models/setting"
)

// outcome is the places, to the metre, or the error; and the warnings.
func outcome(f File, text string, origin *geo.LatLon) (result, warnings string) {
	f.File = table(text).File
	f.File.Shared = &setting.Shared{Origin: origin, Warn: func(message string) { warnings += message }}
	places, err := f.Places(nil)
	if err != nil {
		return err.Error(), warnings
	}
	for _, p := range places {
		result += fmt.Sprintf("%s%.0f", p.Name, p.At)
	}
	return strings.ReplaceAll(result, "-0 ", "0 "), warnings
}

// At the equator, 0.01 degrees are 1,113.19 m to the east and 1,105.74 m to the north.
func TestDegreesHoweverTheyAreWritten(t *testing.T) {
	for text, f := range map[string]File{
		"name,lat,lon,alt (ft)\na,0.01,-0.01,10":                                  {},
		"ID;Longitude (°);Latitude [deg];ele\na;-0,01;0,01;3":                     {},
		"id,gps_lat,Lon (°W),z\na,0.01,0.01,3":                                    {},
		"id,x (°),y (°),z\na,359.99,0.01,3":                                       {},
		"id\tlat\tlng\tz\na\t0°0'36\"N\tW 0° 0.6'\t3":                             {},
		"id,X,Y,Z\na,-0.01,0.01,3":                                                {Degrees: new(true)},
		"a 0.01 -0.01 3":                                                          {Hints: input.Hints{Columns: []string{"id", "lat", "lon", "z"}}},
		`<gpx><wpt lat="0.01" lon="-0.01"><ele>3</ele><name>a</name></wpt></gpx>`: {},
	} {
		if got, warnings := outcome(f, text, &geo.LatLon{}); got != "a{-1113 1106 3}" || warnings != "" {
			t.Errorf("%q: got %s %s", text, got, warnings)
		}
	}
}

func TestDoubtsAndWhatSettlesThem(t *testing.T) {
	for _, c := range []struct {
		text          string
		f             File
		want, warning string
	}{
		{"lat,lon\n0,179.995\n0,-179.995", File{}, "{0 0 0}{1113 0 0}", ""},
		{"lat,lon\n48,11\n11,48", File{}, "{0 0 0}", "f:3: latitude 11, longitude 48 is"},
		{"lat,lon\n48,11\n111,48", File{}, "f:3: the latitude is 111", ""},
		{"lat,lon\n48°E,11", File{}, "letters NS", ""},
		{"x,y\n11.5,48.1\n11.6,48.2", File{}, "set degrees = true", ""},
		{"x,y\n11.4,48.1\n11.6,48.2", File{Degrees: new(false)}, "{11 48 0}{12 48 0}", ""},
		{"x,y\n11.4321,48.1\n13.4321,49", File{}, "{11 48 0}", "taken for metres; set degrees"},
		{"moteid x y\n7 1 2\n9 3 4", File{}, "7{1 2 0}9{3 4 0}", ""},
		// Names key the random streams, and these nodes have always gone by their place.
		{"moteid x y\n1 1 2\n2 3 4", File{}, "{1 2 0}{3 4 0}", ""},
		{"ap_id,x,y\n7,1,2\n7,3,4", File{}, "{1 2 0}{3 4 0}", ""},
		{"Knoten,x,y\n7,1,2\n9,3,4", File{}, "{1 2 0}{3 4 0}", `set id = "Knoten", or id = "none"`},
		{"Knoten,x,y\n7,1,2\n9,3,4", File{ID: "knoten"}, "7{1 2 0}9{3 4 0}", ""},
		{"id,x,y\n7,1,2\n7,3,4", File{ID: "none"}, "{1 2 0}{3 4 0}", ""},
		{"id,x,y\n7,1,2", File{ID: "mote"}, `id is "mote", but the columns are`, ""},
		{"id,x,y\nBUS,1,2\nbus,3,4", File{}, "BUS{1 2 0}bus{3 4 0}", `f:3: "bus" and "BUS" on line 2 look alike`},
		{"id,x,y\n\u00e9,1,2\ne\u0301,3,4", File{}, "is already on line 2", ""},
		{"<gpx><trk/></gpx>", File{}, "tracks go to mobility.file", ""},
	} {
		got, warnings := outcome(c.f, c.text, nil)
		if !strings.Contains(got, c.want) || !strings.Contains(warnings, c.warning) || c.warning == "" && warnings != "" {
			t.Errorf("%q: got %s, and the warning %q", c.text, got, warnings)
		}
	}
}

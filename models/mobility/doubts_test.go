package mobility

import (
	"strings"
	"testing"

	"github.com/airtime/airtime/models/geo"
	"github.com/airtime/airtime/models/input"
	"github.com/airtime/airtime/models/setting"
)

// reading is a file with its settings, and parts of its summary and of its warning.
type reading struct {
	text          string
	f             File
	want, warning string
}

func checkReadings(t *testing.T, shared *setting.Shared, readings []reading) {
	t.Helper()
	for _, c := range readings {
		warnings := ""
		c.f.File = movement(c.text).File
		c.f.File.Shared = shared
		if shared == nil {
			c.f.File.Shared = &setting.Shared{}
		}
		c.f.File.Shared.Warn = func(message string) { warnings += message }
		got := summary(c.f)
		missing := false
		for part := range strings.SplitSeq(c.want, "…") {
			missing = missing || !strings.Contains(got, part)
		}
		if missing || !strings.Contains(warnings, c.warning) || c.warning == "" && warnings != "" {
			t.Errorf("%q: got %s, and the warning %q; want %s", c.text, got, warnings, c.want)
		}
	}
}

func TestSkippedTimesteps(t *testing.T) {
	const (
		skip    = `<!-- <fcd-output.skip-empty value="true"/> -->`
		header  = "timestep_time;vehicle_id;vehicle_x;vehicle_y\n"
		returns = header + "0;a;0;0\n1;a;0;0\n2;a;0;0\n3;a;0;0\n4;a;0;0\n20;a;0;0\n"
	)
	at := func(time, id string) string {
		return "<timestep time='" + time + "'><vehicle id='" + id + "' x='0' y='0'/></timestep>"
	}
	xml := func(steps ...string) string { return "<fcd-export>" + strings.Join(steps, "") + "</fcd-export>" }
	waves := xml(at("0", "a"), at("0.5", "a"), at("100", "b"), at("100.5", "b"))
	checkReadings(t, nil, []reading{
		{skip + waves, File{}, "a 0-1 …b 100-101 ", ""},
		{waves, File{}, "a 0-1 …b 100-101 ", ""},
		{skip + `<!-- <end value="101"/> -->` + waves, File{}, "a 0-1 …b 100-0 ", ""},
		{skip + xml(at("0", "a"), at("60", "b")), File{}, "a 0-1 …b 60-61 ", ""},
		{skip + `<!-- <device.fcd.period value="5"/> -->` + xml(at("0", "a"), at("60", "b")), File{}, "a 0-5 …b 60-65 ", ""},
		{skip + xml(at("0", "a"), at("1", "a"), at("9", "a")), File{}, `"a" vanished at 2s and is back at 9s`, ""},
		// Uneven sampling is no skipping.
		{xml(at("0", "a"), at("1", "a"), at("9", "a")), File{}, "a 0-0 ", ""},
		{xml(at("0", "a"), at("1", "a"), "<timestep time='9'/>"), File{}, "a 0-9 ", ""},
		{returns, File{}, "a 0-0 ", "f:7: there are no timesteps between 4s and 20s"},
		{returns, File{Gaps: new("split")}, "a 0-5 …a (2) 20-21 ", ""},
		{header + "0;a;0;0\n0;b;0;0\n1;b;0;0\n", File{}, "a 0-1 …b 0-2 ", ""},
		{header + "0;a;0;0\n0;b;0;0\n1;a;0;0\n1;b;0;0\n", File{}, "a 0-0 …b 0-0 ", ""},
		{header + "8:00:00;a;0;0\n8:00:01;;;\n", File{TimeZero: "first"}, "a 0-1 ", ""},
		// Whether the empty steps before the first node are there changes nothing.
		{header + "0;;;\n1;;;\n2;a;0;0\n3;;;\n", File{TimeZero: "first"}, "a 0-1 ", ""},
		{header + "0;;;\n1;;;\n2;a;0;0\n3;;;\n", File{TimeZero: "1"}, "a 1-2 ", ""},
		{header + "28800;a;0;0\n28801;;;\n", File{}, "a 28800-28801 ", "f:2: no node is present until 28800 s"},
		{header + "10;a;0;0\n210;b;0;0\n", File{}, "a 10-210 ", "without --fcd-output.skip-empty"},
	})
}

func TestFloatingCarDataOrWaypoints(t *testing.T) {
	const (
		bare      = "time;id;x;y\n0.00;a;1.00;0.00\n1.00;a;2.00;0.00\n1.00;b;2.00;0.00\n2.00;b;3.00;0.00\n"
		fcd       = "a 0-2 …b 1-3 "
		waypoints = "a 0-0 …b 0-0 "
	)
	commas := strings.ReplaceAll(bare, ";", ",")
	names := input.Hints{Columns: []string{"time", "id", "x", "y"}}
	checkReadings(t, nil, []reading{
		{bare, File{}, fcd, `taken for the first; set format = "fcd" or "waypoints"`},
		{bare, File{Format: new("waypoints")}, waypoints, ""},
		{commas, File{}, waypoints, "taken for the second"},
		{commas, File{Format: new("fcd")}, fcd, ""},
		{strings.ReplaceAll(commas, ".00", ""), File{}, waypoints, ""},
		{strings.ReplaceAll(bare, ".00", ".000000"), File{}, waypoints, ""},
		{"Title\n" + strings.ReplaceAll(bare, ".", ",") + "3,00;;;\n", File{}, fcd, ""},
		{strings.Replace(bare, "time;id", "Zeit;Auto", 1), File{Hints: names, Format: new("fcd")}, fcd, ""},
		{"0.00;;;;;;;;;\n1.00;a;1.00;0.00;90.00;bus;1.00;5.10;e_0;0.00\n2.00;;;;;;;;;\n", File{}, "a 1-2 {1 0 0}", ""},
		{"timestep_time,vehicle_id,vehicle_x,vehicle_y,person_id,person_x,person_y\n0,bus,1,2,p,1,2\n0,bus,1,2,q,1,2\n1", File{}, "bus 0-1 …p 0-1 …q 0-1 ", ""},
		{bare + "3.00;;;\n4.00;c;1.00\n", File{}, "f:7: a <vehicle> needs an id, x and y", ""},
		{bare + "3.00;;;\n0.50;b;1.00;0.00\n", File{}, "f:7: the time of vehicle \"b\" goes back", ""},
		{"\n\n\n", File{}, "--output.column-header none", ""},
		{"0 1 2 5 3 4", File{Gaps: new("split")}, "BonnMotion file, for which gaps has no meaning", ""},
	})
}

func TestDegreesOrMetres(t *testing.T) {
	const asked = `<!-- <fcd-output.geo value="true"/> -->`
	still := steps(`<vehicle id="a" x="11.5" y="48.1"/>`, `<vehicle id="a" x="11.5" y="48.101"/>`)
	checkReadings(t, nil, []reading{
		// A thousandth of a degree of latitude is 111.19 m there.
		{asked + still, File{}, "a 0-0 {0 0 0} {0 111.19", ""},
		{still, File{Degrees: new(true)}, "{0 111.19", ""},
		{still, File{Degrees: new(false)}, "{11.5 48.101 0}", ""},
		{strings.ReplaceAll(still, "/>", ` speed="11"/>`), File{}, "{0 111.19", ""},
		{asked + steps(`<vehicle id="a" x="500" y="300"/>`), File{}, "{500 300 0}", ""},
		{asked + steps(`<vehicle id="a" x="5" y="3"/>`, `<vehicle id="a" x="15" y="3" speed="1"/>`), File{}, "{15 3 0}", ""},
		{asked + steps(`<vehicle id="a" x="5" y="3"/>`, `<vehicle id="a" x="15" y="3"/>`), File{}, "set degrees = true or false", ""},
		{"# t lat lon\n0 48.1 11.5\n10 48.101 11.5", File{}, "{0 111.19", ""},
	})
}

func TestIdsOfWaypoints(t *testing.T) {
	const cases = "id,t,x,y\nBUS,0,0,0\nbus,30,30,0"
	checkReadings(t, nil, []reading{
		{cases, File{}, "BUS 0-0…;bus 0-0", `f:3: "bus" and "BUS" on line 2 look alike, and are taken for two nodes; set similar_ids`},
		{cases, File{SimilarIDs: new("distinct")}, "BUS 0-0…;bus 0-0", ""},
		{cases, File{SimilarIDs: new("merge")}, "BUS 0-0 {0 0 0} {15 0 0}", ""},
		{"id,t,x,y\n7,0,0,0\n7.0,30,30,0", File{}, "7 0-0", "look alike"},
		{"id,t,x,y\n\u00e9,0,0,0\ne\u0301,30,30,0", File{}, "\u00e9 0-0 {0 0 0} {15 0 0}", ""},
		{"id,t,x,y\nbus,0,0,0\nbus.,30,30,0", File{}, "bus 0-0", "look alike"},
		{"timestep time;vehicle id;vehicle x;vehicle y\n0;BUS;−1;0\n30;bus;29;0", File{SimilarIDs: new("merge")}, "BUS 0-0 {-1 0 0} {14 0 0}", ""},
		{"uav,t,x,y\n4,0,1,2\n2,1,3,4", File{}, "4 0-0…;2 0-0", ""},
		{"tag,t,x,y\n4,0,1,2\n2,1,3,4", File{ID: "tag"}, "4 0-0…;2 0-0", ""},
		{"battery,t,x,y\n4,0,0,0\n2,30,30,0", File{ID: "none"}, " 0-0 {0 0 0} {15 0 0}", ""},
	})
}

func TestDates(t *testing.T) {
	walk := func(from, to string) string { return "time;x;y\n" + from + ";0;0\n" + to + ";30;0" }
	const half = "{0 0 0} {15 0 0} {30 0 0}"
	checkReadings(t, nil, []reading{
		{walk("2024-05-31T23:59:50Z", "2024-06-01T02:00:20.000+02:00"), File{}, half, ""},
		{walk("2024/05/31 9:00", "2024-05-31 09:00:30,0 UTC"), File{}, half, ""},
		{walk("31.05.2024 09:00:00", "31 May 2024 09:00:30"), File{}, half, ""},
		{walk("2024-05-31", "2024-05-31 00:00:30"), File{}, half, ""},
		{walk("0 days 00:00:00", "0 days 00:00:30.000000"), File{}, half, ""},
		{"id,time,x,y\na,23:59:50,0,0\na,00:00:20,30,0", File{}, "a 0-0", "f:3: this row seems to be of another day"},
		{"id,date,time,x,y\na,2024-05-30,0:00:00,0,0\na,2024-05-31,0:00:30,30,0", File{}, half, "f:3: this row seems to be of another day"},
		{"id,date,time,x,y\na,2024-05-31,0:00:30,30,0\na,2024-05-31,0:00:00,0,0", File{}, half, ""},
		{walk("45443.375", "45443.376"), File{}, "{0 0 0}", "count of days"},
		{walk("1700000000", "1700000030"), File{TimeZero: "first"}, half, ""},
		{walk("1700000010", "1700000040"), File{TimeZero: "2023-11-14T22:13:20Z"}, "{5 0 0}", ""},
		{walk("8:00:10", "8:00:40"), File{TimeZero: "8h"}, "{5 0 0}", ""},
		{walk("14:30:00", "14:30:30"), File{TimeZero: "14:29:50"}, "{5 0 0}", ""},
		{walk("01/02/2024 10:00", "01/02/2024 10:01"), File{}, "the day or the month", ""},
		{walk("2024-02-30 10:00", "2024-03-01 10:00"), File{}, "a date like", ""},
		{walk("5", "2024-05-31 09:00"), File{}, "f:3: the time is", ""},
		{walk("5", "9"), File{TimeZero: "7"}, "before the start", ""},
	})
	// The files of one run keep in step.
	checkReadings(t, &setting.Shared{}, []reading{
		{walk("2024-05-31 09:00:00", "2024-05-31 09:00:30"), File{}, half, ""},
		{walk("2024-05-31 09:00:10", "2024-05-31 09:00:40"), File{}, "{5 0 0}", ""},
		{walk("2024-06-01 09:00:00", "2024-06-01 09:00:30"), File{}, "{0 0 0} {0 0 0} {0 0 0}", `time_zero = "first"`},
		{walk("2024-05-31 08:00:00", "2024-05-31 08:00:30"), File{}, `time_zero = "2024-05-31T08:00:00Z"`, ""},
		{walk("2024-05-31 08:00:00", "2024-05-31 08:00:30"), File{TimeZero: "first"}, half, ""},
	})
}

const hike = `<?xml version="1.0"?>
<gpx version="1.1" xmlns="http://www.topografix.com/GPX/1/1" xmlns:x="urn:x">
<metadata><name>Walks</name><time>2030-01-01T00:00:00Z</time></metadata>
<wpt lat="9" lon="9"/>
<trk><name><![CDATA[Walk]]></name><trkseg>
<trkpt lat="0" lon="0"><time>2024-05-31T09:00:00Z</time></trkpt>
</trkseg><trkseg>
<trkpt lon="0" lat="0.001"><ele>7</ele><time>2024-05-31T09:00:30Z</time><extensions><x:ele>99</x:ele></extensions></trkpt>
</trkseg></trk>
<trk><name>Walk</name><trkseg><trkpt lat="0" lon="0.001"><ele>9</ele><time>2024-05-31T09:01:00Z</time></trkpt></trkseg></trk>
</gpx>`

func TestGPX(t *testing.T) {
	// At the equator, a degree is 110,574 m to the north and 111,319 m to the east.
	checkReadings(t, nil, []reading{
		{hike, File{}, "Walk 0-0 {0 0 7} {0 55.2871 7} {0 110.574 7};Walk (2) 0-0 {111.319 ", ""},
		{strings.Replace(hike, "<ele>9</ele>", "", 1), File{}, "Walk (2)", "f:10: this track has no <ele>"},
		{strings.Replace(hike, "<time>2024-05-31T09:00:30Z</time>", "", 1), File{}, "f:8: this <trkpt> has no <time>", ""},
		{strings.Replace(hike, "09:00:30", "08:00:30", 1), File{}, "f:8: time goes back", ""},
		{strings.Replace(hike, `lat="0.001"`, "", 1), File{}, "f:8: a <trkpt> needs lat and lon", ""},
		{hike[:400], File{}, "cut short", ""},
		{`<gpx><wpt lat="1" lon="2"/></gpx>`, File{}, "layout.file", ""},
	})
}

func TestSetdestInThreeDimensions(t *testing.T) {
	track := mustRead(t, "$node_(0) set X_ 0\n$node_(0) set Y_ 0\n$node_(0) set Z_ 10\n$ns_ at 0.0 \"$node_(0) setdest 30 0 50 5\"")[0]
	for seconds, want := range map[float64]geo.Point{5: {X: 15, Z: 30}, 10: {X: 30, Z: 50}, 99: {X: 30, Z: 50}} {
		if got := position(track, seconds); got.Distance(want) > 1e-9 {
			t.Errorf("at %g s: got %v, want %v", seconds, got, want)
		}
	}
}

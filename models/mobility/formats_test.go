package mobility

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/geo"
)

func gzipped(text string) string {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, _ = w.Write([]byte(text))
	_ = w.Close()
	return packed.String()
}

// summary gives each node's name, presence, and positions at 0, 15 and 100 s.
func summary(f File) string {
	tracks, err := f.Tracks()
	if err != nil {
		return err.Error()
	}
	var s strings.Builder
	for _, n := range tracks {
		fmt.Fprintf(&s, "%s %g-%g %.6g %.6g %.6g;", n.Name, n.Enter.Seconds(), n.Leave.Seconds(), position(n, 0), position(n, 15), position(n, 100))
	}
	return s.String()
}

func TestFormatsAgree(t *testing.T) {
	const want = "0 0-0 {1 2 0} {6 12 0} {11 22 0};1 0-0 {7 8 0} {7 8 0} {7 8 0};"
	for _, text := range []string{
		"10 1 2 20 11 22\n0.0 7 8\n",
		"\ufeff# two nodes\r\n1.0E1\t1 2 20 11 22 \r\n\r\n0 7 8",
		"10 1 2 0 20 11 22 0\n0 7 8 0",
		"#3D\n0 1 2 0 10 1 2 0 20 11 22 0\n0 7 8 0 1 7 8 0 2 7 8 0",
		"id,time,x,y\n0,20,11,22\n1,0,7,8\n0,10,1,2\n0,10,1,2",
		"Survey\n\nY (km);T [ms];X (km);Node\n0,002;10000;0,001;0\n0,008;0;0,007;1\n0,022;20000;0,011;0",
		"# id t x y\n0 10 1 2\n0 20 11 22\n1 0 7 8",
		"vehicle,timestamp,x,y,speed\n0,0:00:10,1,2,3\n0,00:00:20.0,11,22,3\n1,0:0:0,7,8,0",
		"run_id,time_ns,node,x_m,y_m,z_m\n1,10000000000,0,1,2,0\n1,20000000000,0,11,22,0\n1,0,1,7,8,0",
	} {
		for _, data := range []string{text, gzipped(text)} {
			if got := summary(movement(data)); got != want {
				t.Errorf("%q: got %s", text, got)
			}
		}
	}
}

func TestDimensionsSettleAnAmbiguousFile(t *testing.T) {
	f := movement("0 1 2 10 20 30 40 50 60 70 80 90")
	for dimensions, want := range map[int]string{2: "{80 90 0}", 3: "{70 80 90}"} {
		f.Dimensions = &dimensions
		if got := summary(f); !strings.Contains(got, want+";") {
			t.Errorf("%d-D: got %s", dimensions, got)
		}
	}
}

const fcd = `<?xml version="1.0" encoding="UTF-8"?>
<!-- <configuration><fcd-output.geo value="false"/></configuration> -->
<fcd-export>
  <timestep time="0.00"/>
  <timestep time="00:00:10">
    <vehicle id="bus.é" x="0" y="5" speed="10"><person id="p" x="0" y="5"/></vehicle>
  </timestep>
  <timestep time="0:00:00:20.00">
    <vehicle y="5" x="100" z="2" id="bus.é" speed="10"/>
    <vehicle id="p" x="9" y="9"/>
  </timestep>
  <timestep time="1:01:01:01.5"><vehicle id="p" x="9" y="9"/></timestep>
</fcd-export>`

func TestSUMO(t *testing.T) {
	const want = "bus.é 10-90061.5 {0 5 0} {50 5 1} {100 5 2};person p 10-20 {0 5 0} {0 5 0} {0 5 0};p 20-0 {9 9 0} {9 9 0} {9 9 0};"
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(strings.Replace(fcd, "UTF-8", "UTF-16", 1))
	latin := strings.NewReplacer("UTF-8", "ISO-8859-1", "é", "\xe9").Replace(fcd)
	for i, data := range []string{fcd, gzipped(fcd), "\ufeff" + fcd, wide, gzipped(wide), latin} {
		if got := summary(movement(data)); got != want {
			t.Errorf("form %d: got %s", i, got)
		}
	}
}

// steps returns a file with a timestep every 10 s, each on a line from line 2.
func steps(contents ...string) string {
	text := "<fcd-export>\n"
	for i, content := range contents {
		text += fmt.Sprintf("<timestep time='%d'>%s</timestep>\n", 10*i, content)
	}
	return text + "</fcd-export>"
}

const car = `<vehicle id="a" x="0" y="0"/>`

func TestSUMOGaps(t *testing.T) {
	f := movement(steps(car, "", `<vehicle id="a" x="20" y="0"/>`, ""))
	if got := summary(f); !strings.Contains(got, `f:4: vehicle "a" vanished at 10s`) {
		t.Errorf("got %s", got)
	}
	for gaps, want := range map[string]string{
		"bridge": "a 0-30 {0 0 0} {15 0 0} {20 0 0};",
		"split":  "a 0-10 {0 0 0} {0 0 0} {0 0 0};a (2) 20-30 {20 0 0} {20 0 0} {20 0 0};",
	} {
		f.Gaps = &gaps
		if summary(f) != want {
			t.Errorf("%s: got %s", gaps, summary(f))
		}
	}
}

func TestFaultsOfEachFormat(t *testing.T) {
	for _, c := range [][2]string{
		{"0 1 2 10 20 30 40 50 60 70 80 90", "f:1: every line can be read both"},
		{"0 1 2 5 3 4\n0 1 2 5 3", "f:2: the line has 5 numbers"},
		{"0 1 2 5 3 4\n6 1 2 5 3 4", "f:2: waypoint 2"},
		{"0 1 2 5 3 4\n0 1 NaN", `f:2: a value is "NaN"`},
		{"0 1,5 2 5 3 4", "decimal point"},
		{"#3D\n0 1 2 5 3 4", "f:2: the line has 6 numbers"},
		{"0 0 1 2\n0 5 3 4", "could be a table"},
		{"0 1 2\n5 3 4", "could be a table"},
		{"0,0,1,2\n0,5,3,4", "no header"},
		{"id,t,x,y\n1,0,11.5,48.1\n1,9,11.6,48.2", "like longitude"},
		{"id,t,x,y\n1,0,1,2\n1,0,3,4", "f:3: line 2 puts"},
		{"id,t,x,y\n1,0,1,2\n1,,3,4\n1,2,3,4", "f:3: time is missing"},
		{"id,t,x,y\n1,1:30,1,2", `f:2: time is "1:30"`},
		{"id,t,x,y\n1,-1,1,2", "f:2: time is -1"},
		{"id,t,x,y\n1,1700000000,1,2", "Unix timestamp"},
		{"id,t (days),x,y\n1,1,1,2", "unit of column"},
		{"tag,t,x,y\n1,0,1,2\n2,1,3,4", `"tag" might tell nodes apart`},
		{"t,x,y\n5,1,2\n0,3,4", "f:3: time goes back"},
		{"<routes/>", "root <routes>"},
		{steps(car, car+car), `f:3: vehicle "a" is in this timestep twice`},
		{steps(car, `<vehicle id="a" x="1"/>`), "f:3: a <vehicle> needs"},
		{steps(car, `<vehicle id="a" x="1" y="nan"/>`), `f:3: y is "nan"`},
		{steps(car, `<vehicel id="a" x="1" y="1"/>`), "f:3: <vehicel> does not belong"},
		{steps(car, `vehicle id="a" x="1" y="1"/>`), "f:3: the text"},
		{steps(car) + steps(car), "times must increase"},
		{strings.TrimSuffix(steps(car), "</fcd-export>"), "cut short"},
		{gzipped(fcd)[:len(gzipped(fcd))-3], "cut short"},
		{steps(`<vehicle id="a" x="11.5" y="48.1"/><vehicle id="b" x="11.6" y="48.1"/>`), "like longitude"},
	} {
		if got := summary(movement(c[0])); !strings.Contains(got, c[1]) {
			t.Errorf("%q: got %s, want %q", c[0], got, c[1])
		}
	}
}

func TestWaypoints(t *testing.T) {
	const s = engine.Second
	start := geo.Point{X: 10, Z: 2}
	w := Waypoints{Points: []Waypoint{{Time: 10 * s, X: 30}, {Time: 20 * s, X: 30}, {Time: 20 * s, Y: 7}}}
	for relative, want := range map[bool][3]geo.Point{
		false: {{X: 20, Z: 2}, {X: 30, Z: 2}, {Y: 7, Z: 2}},
		true:  {{X: 25, Z: 2}, {X: 40, Z: 2}, {X: 10, Y: 7, Z: 2}},
	} {
		w.Relative = relative
		c := follow(t, w, start, 0)
		if got := [3]geo.Point{c.At(5 * s), c.At(19 * s), c.At(20 * s)}; got != want {
			t.Errorf("relative %v: got %v, want %v", relative, got, want)
		}
	}
	for want, points := range map[string][]Waypoint{"empty": nil, "earlier": {{Time: 2 * s}, {Time: s}}, "make them agree": {{X: 5}}} {
		if _, err := (Waypoints{Points: points}).Path(start, nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func FuzzBonnMotion(f *testing.F) {
	f.Add("0 1 2 5 3 4 5 6 7\n1e-9 1e9 0\n")
	f.Add("#3D\n0 1 2 3 5 3 4 5\n")
	f.Fuzz(checkAnyText)
}

func FuzzSUMO(f *testing.F) {
	f.Add(fcd)
	f.Add(steps(car, car, ""))
	f.Fuzz(checkAnyText)
}

func FuzzTable(f *testing.F) {
	f.Add("id,time (ms),x,y\na,0,1,2\nb,5,3,4\na,7,5,6")
	f.Add("t;x;y;z\n0:0:1;1,5;2;3\n0:0:2;1;2;3")
	f.Fuzz(checkAnyText)
}

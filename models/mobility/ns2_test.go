package mobility

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/geo"
	"github.com/airtime/airtime/models/setting"
)

func movement(text string) File { return File{File: setting.File{Name: "f", Data: []byte(text)}} }

func mustRead(t *testing.T, text string) []Track {
	t.Helper()
	tracks, err := movement(text).Tracks()
	if err != nil {
		t.Fatal(err)
	}
	return tracks
}

func position(track Track, seconds float64) geo.Point {
	t := engine.Seconds(seconds)
	leg := track.Path.Leg(t)
	return leg.At(t)
}

const quirks = `# times out of order, start positions last
set god_ [God instance]
$ns_ at 30 "$node_(10) set X_ -5"
$ns_ at 25 "$node_(10) setdest 100 40 1"
$ns_ at 12 "$node_(10) setdest 30 40 20" ;# turns in mid-leg
$ns_ at 2.0 "$node_(10) setdest 100 0 3"
$ns_ at 3 "$god_ set-dist 9 10 1"
# $ns_ at 1 "$node_(9) setdest 0 0 9"
$ns_ at 1 {$node_(9) setdest 50 50 7}
$ns_ at 1 " \$node_(9)	setdest 1 101 2 "
$ns_ at 6 "$node_(9) setdest 70 70 0"
$ns_ at 8 "$node_(9) setdest 1 11 5"
$god_ set-dist 9 10 16777215
$node_(10) random-motion 0
$node_(10) set Z_ 1.5
$node_(10) set Y_ 0
$node_(10) set X_ 0
$ns_ at 0 "$node_(9) set X_ 1"
$node_(9) set Y_ 1e0
`

func TestNS2Semantics(t *testing.T) {
	tracks := mustRead(t, quirks)
	if len(tracks) != 2 || tracks[0].Name != "9" || tracks[1].Name != "10" {
		t.Fatalf("got %v, want nodes 9 and 10", tracks)
	}
	for _, c := range []struct {
		why              string
		node             int
		seconds, x, y, z float64
	}{
		{"waits for its first command", 1, 2, 0, 0, 1.5},
		{"moves at its height", 1, 7, 15, 0, 1.5},
		{"turns in mid-leg", 1, 13, 30, 20, 1.5},
		{"stops on arrival", 1, 20, 30, 40, 1.5},
		{"sets off again", 1, 29, 34, 40, 1.5},
		{"jumps", 1, 30, -5, 40, 1.5},
		{"rests after a jump", 1, 1e6, -5, 40, 1.5},
		{"obeys the later of two lines for one instant", 0, 2, 1, 3, 0},
		{"is held by speed 0", 0, 7, 1, 11, 0},
		{"is held by a move to where it is", 0, 100, 1, 11, 0},
	} {
		if got := position(tracks[c.node], c.seconds); got.Distance(geo.Point{X: c.x, Y: c.y, Z: c.z}) > 1e-9 {
			t.Errorf("a node %s, but at %v s it is at %v", c.why, c.seconds, got)
		}
	}
}

func TestFileFaults(t *testing.T) {
	const start = "$node_(0) set X_ 1\n$node_(0) set Y_ 1\n"
	for text, want := range map[string]string{
		start + `$ns_ at -1 "$node_(0) setdest 1 2 3"`:   "f:3: time is -1",
		start + `$ns_ at 1e30 "$node_(0) setdest 1 2 3"`: "f:3: time is 1e+30",
		start + `$ns_ at 1 "$node_(0) setdest 1 2 -3"`:   "f:3: speed is -3",
		start + `$ns_ at 1 "$node_(0) setdest NaN 2 3"`:  `f:3: x is "NaN"`,
		start + `$ns_ at 1 "$node_(0) setdest 1 inf 3"`:  "f:3: y is +Inf",
		start + `$ns_ at 1 "$node_(0) setdest 1 2,5 3"`:  "decimal point",
		start + `$ns_ at 1 "$node_(0) setdest 1 2"`:      "f:3: cannot read",
		start + `$ns_ at 1 "$node_(0) setdest 1 2 3`:     "f:3: the command after the time",
		start + `$ns_ at 1 "$node_(1) setdest 1 2 3"`:    "f:3: node 1 has no start position",
		start + `$node_(1) set X_ 1`:                     "$node_(1) set Y_",
		start + `$node_(0) set X_ 2`:                     "f:3: line 1 already starts node 0",
		start + `$node_($i) set X_ 2`:                    "f:3: the node's id",
		start + `$god_ set-dist 0 1 1; exec ls`:          "f:3: cannot read",
		"$god_ set-dist 0 1 1":                           "places no node",
		"# nothing\n":                                    "empty",
		"<?xml version=\"1.0\"?>\n<fcd-export/>":         "XML",
		"id,x,y\n1,2,3":                                  "layout.file",
	} {
		if _, err := movement(text).Tracks(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func TestNS2MatchesTimeStepping(t *testing.T) {
	const step = 0.01
	for seed := range 20 {
		random := stream(seed)
		lines := []string{"$node_(0) set X_ 5", "$node_(0) set Y_ 6"}
		var want []geo.Point
		p, to, v := geo.Point{X: 5, Y: 6}, geo.Point{}, 0.0
		for i := range 5000 {
			switch now := float64(i) * step; random.IntN(1000) {
			case 0:
				p.Y, v = 50*random.Float64(), 0
				lines = append(lines, fmt.Sprintf(`$ns_ at %v "$node_(0) set Y_ %v"`, now, p.Y))
			case 1, 2, 3, 4, 5:
				to, v = geo.Point{X: 50 * random.Float64(), Y: 50 * random.Float64()}, float64(random.IntN(5)*7)
				lines = append(lines, fmt.Sprintf(`$ns_ at %v "$node_(0) setdest %v %v %v"`, now, to.X, to.Y, v))
			}
			want = append(want, p)
			if d := p.Distance(to); d > 0 {
				p = p.Plus(to.Minus(p).Times(min(1, v*step/d)))
			}
		}
		random.Shuffle(len(lines), func(i, j int) { lines[i], lines[j] = lines[j], lines[i] })
		track := mustRead(t, strings.Join(lines, "\r\n"))[0]
		for i, p := range want {
			if got := position(track, float64(i)*step); got.Distance(p) > 1e-7 {
				t.Fatalf("seed %d, step %d: got %v, want %v", seed, i, got, p)
			}
		}
	}
}

func FuzzFile(f *testing.F) {
	f.Add(quirks)
	f.Add("$node_(0) set X_ 0\n$node_(0) set Y_ 0\n$node_(0) setdest 1e-160 0 1e-300\n$ns_ at 2e9 \"$node_(0) setdest 1e9 0 1e-9\"")
	f.Fuzz(checkAnyText)
}

// checkAnyText wants an error, or nodes with distinct names and unbroken paths.
func checkAnyText(t *testing.T, text string) {
	tracks, err := movement(text).Tracks()
	if (err == nil) == (len(tracks) == 0) {
		t.Fatalf("got %v, %v", tracks, err)
	}
	names := map[string]bool{}
	for _, track := range tracks {
		if names[track.Name] || track.Leave != 0 && track.Leave <= track.Enter {
			t.Fatalf("node %q from %v to %v is a twin, or never present", track.Name, track.Enter, track.Leave)
		}
		names[track.Name] = true
		for now := engine.Time(0); now < engine.Never; {
			leg := track.Path.Leg(now)
			ends := []geo.Point{leg.From, leg.At(leg.End - 1)}
			// Halving leaves room for rounding at the very edge of the world.
			if leg.Start != now || leg.End <= now || slices.ContainsFunc(ends, func(p geo.Point) bool { return !p.Times(0.5).Valid() }) {
				t.Fatalf("node %s at %v: leg %+v", track.Name, now, leg)
			}
			now = leg.End
		}
	}
}

package mobility

import (
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/airtime/airtime/models/geo"
	"github.com/airtime/airtime/models/input"
	"github.com/airtime/airtime/models/setting"
)

// realFile reads a file that another program wrote. Their licences keep them
// out of the repository.
func realFile(t *testing.T, name string) string {
	t.Helper()
	const folder = "../../../shared/inputs/"
	if _, err := os.Stat(folder); errors.Is(err, fs.ErrNotExist) {
		t.Skipf("%s holds other people's data, and is not beside this checkout", folder)
	}
	data, err := os.ReadFile(folder + name)
	if err != nil {
		t.Fatal(err)
	}
	text, err := input.Text(setting.File{Name: name, Data: data})
	if err != nil {
		t.Fatal(err)
	}
	return text
}

const setdestFile = "ns2_setdest_scen-670x670-50-600-20-2"

func TestRealFilesLoad(t *testing.T) {
	for name, ids := range map[string][2]int{
		setdestFile: {1, 50}, "ns2_scen-3-test": {0, 2}, "ns3_default.ns_movements": {0, 1},
		"bonnmotion_rwp_10.ns_movements": {0, 9}, "core_sample1.scen": {6, 9},
		"bonnmotion_rwp_10.movements.gz": {0, 9}, "inet_bonnmotion_scenario.movements": {0, 99},
	} {
		tracks := mustRead(t, realFile(t, name))
		if len(tracks) != ids[1]-ids[0]+1 {
			t.Errorf("%s has %d nodes, want ids %v", name, len(tracks), ids)
		}
		for i, track := range tracks {
			if track.Name != strconv.Itoa(ids[0]+i) {
				t.Errorf("%s: node %d is called %s", name, i, track.Name)
			}
		}
	}
}

// setdest notes when two nodes are one hop, or at most 250 m, apart.
func TestLinksOfSetdest(t *testing.T) {
	text := realFile(t, setdestFile)
	tracks := mustRead(t, text)
	var a, b, hops, pairs, ups int
	var seconds, worst float64
	distance := func(at float64) float64 { return position(tracks[a-1], at).Distance(position(tracks[b-1], at)) }
	for line := range strings.Lines(text) {
		if _, err := fmt.Sscanf(line, "$god_ set-dist %d %d %d", &a, &b, &hops); err == nil {
			pairs++
			if (distance(0) <= 250) != (hops == 1) {
				t.Errorf("nodes %d and %d start %v m and %d hops apart", a, b, distance(0), hops)
			}
		}
		if _, err := fmt.Sscanf(line, `$ns_ at %f "$god_ set-dist %d %d %d`, &seconds, &a, &b, &hops); err == nil && hops == 1 {
			ups++
			worst = max(worst, math.Abs(distance(seconds)-250))
		}
	}
	t.Logf("worst error at a link-up: %.2g m", worst)
	if pairs != 1225 || ups != 484 || worst > 1e-6 {
		t.Errorf("%d pairs, %d link-ups, worst error %v m; want 1225, 484 and 0", pairs, ups, worst)
	}
}

// BonnMotion's own format has a line of "time x y" waypoints for each node. Its
// export adds a margin of 10 m.
func TestBonnMotionExportMatchesItsSource(t *testing.T) {
	tracks := mustRead(t, realFile(t, "bonnmotion_rwp_10.ns_movements"))
	lines := strings.Split(strings.TrimSpace(realFile(t, "bonnmotion_rwp_10.movements.gz")), "\n")
	waypoints, worst := 0, 0.0
	for i, line := range lines {
		for r := strings.NewReader(line); ; waypoints++ {
			var seconds, x, y float64
			if _, err := fmt.Fscan(r, &seconds, &x, &y); err != nil {
				break
			}
			worst = max(worst, position(tracks[i], seconds).Distance(geo.Point{X: x + 10, Y: y + 10}))
		}
	}
	t.Logf("worst error at %d waypoints: %.2g m", waypoints, worst)
	if len(lines) != 10 || waypoints < 40 || worst > 1e-6 {
		t.Errorf("%d nodes, %d waypoints, worst error %v m", len(lines), waypoints, worst)
	}
}

func TestBonnMotionMatchesItsExportAtAllTimes(t *testing.T) {
	export := mustRead(t, realFile(t, "bonnmotion_rwp_10.ns_movements"))
	worst := 0.0
	for i, track := range mustRead(t, realFile(t, "bonnmotion_rwp_10.movements.gz")) {
		for seconds := 0.0; seconds < 700; seconds += 0.5 {
			worst = max(worst, position(track, seconds).Plus(geo.Point{X: 10, Y: 10}).Distance(position(export[i], seconds)))
		}
	}
	t.Logf("worst error: %.2g m", worst)
	if worst > 1e-6 {
		t.Errorf("the two formats differ by %v m", worst)
	}
}

func TestINETFileIsFlatAndWaitsForItsFirstTime(t *testing.T) {
	text := realFile(t, "inet_bonnmotion_scenario.movements")
	var seconds float64
	var want geo.Point
	if _, err := fmt.Sscan(text, &seconds, &want.X, &want.Y); err != nil {
		t.Fatal(err)
	}
	first := mustRead(t, text)[0]
	if position(first, 0) != want || position(first, seconds) != want || position(first, seconds+1) == want {
		t.Errorf("the node should wait at %v until %v s", want, seconds)
	}
}

package traffic_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/setting"
	"github.com/airtime/airtime/models/traffic"
)

const connection = `#
# 1 connecting to 2 at time 2.5
#
set udp_(0) [new Agent/UDP]
$ns_ attach-agent $node_(1) $udp_(0)
set null_(0) [new Agent/Null]
$ns_ attach-agent $node_(2) $null_(0)
set cbr_(0) [new Application/Traffic/CBR]
$cbr_(0) set packetSize_ 500
$cbr_(0) set interval_ 0.25
$cbr_(0) set random_ 0
$cbr_(0) set maxpkts_ 3
$cbr_(0) attach-agent $udp_(0)
$ns_ connect $udp_(0) $null_(0)
$ns_ at 2.5 "$cbr_(0) start"
`

func connections(changes ...string) ([]traffic.Connection, error) {
	return traffic.ReadConnections(setting.File{Name: "f", Data: []byte(strings.NewReplacer(changes...).Replace(connection))})
}

func packetsOf(t *testing.T, changes ...string) (traffic.Connection, []traffic.Arrival) {
	t.Helper()
	all, err := connections(changes...)
	if err != nil || len(all) != 1 {
		t.Fatal(all, err)
	}
	source, err := all[0].Traffic.New(engine.NewStream(1, "test", "cbr"))
	if err != nil {
		t.Fatal(err)
	}
	return all[0], replay(source)
}

func TestConnections(t *testing.T) {
	want := []traffic.Arrival{{Size: 500}, {Time: 250 * engine.Millisecond, Size: 500}, {Time: 500 * engine.Millisecond, Size: 500}}
	for _, changes := range [][]string{nil, {"interval_ 0.25", "rate_ 16.0kb"}, {"0.25", "250ms ;# four a second", "$ns_", "$ns", "\n", "\r\n"}} {
		c, got := packetsOf(t, changes...)
		if c.From != 1 || c.To != 2 || c.Start.Seconds() != 2.5 || c.Stop != engine.Never || c.Line != 8 || !slices.Equal(got, want) {
			t.Errorf("%q: got %+v, %v", changes, c, got)
		}
	}
	if c, _ := packetsOf(t, `start"`, "start\"\n$ns_ at 9 \"$cbr_(0) stop\""); c.Stop != 9*engine.Second {
		t.Errorf("it stops at %v", c.Stop)
	}
}

func TestRandomConnectionsVaryByHalfAnInterval(t *testing.T) {
	_, packets := packetsOf(t, "random_ 0", "random_ 1", "maxpkts_ 3", "maxpkts_ 10000")
	var gaps []float64
	for i, p := range packets[1:] {
		gaps = append(gaps, (p.Time - packets[i].Time).Seconds())
	}
	mean := packets[len(gaps)].Time.Seconds() / float64(len(gaps))
	if low, high := slices.Min(gaps), slices.Max(gaps); len(packets) != 10000 || math.Abs(low-0.125)+math.Abs(high-0.375) > 0.001 || math.Abs(mean-0.25) > 0.003 {
		t.Errorf("%d packets, %g to %g s apart, and %g s on average", len(packets), low, high, mean)
	}
}

func TestConnectionFaults(t *testing.T) {
	for want, changes := range map[string][]string{
		"f:4: this connection is TCP":     {"Agent/UDP", "Agent/TCP"},
		"f:5: cannot read":                {"$node_(1)", "$node_($i)"},
		"f:10: interval_ is \"0\"":        {"0.25", "0"},
		"f:11: burst_ of":                 {"random_", "burst_"},
		"f:14: $sink has not been":        {"$udp_(0) $null_(0)", "$udp_(0) $sink"},
		"f:8: $cbr_(0) lacks a line like": {"$ns_ at", "# $ns_ at"},
	} {
		if _, err := connections(changes...); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

package channel_test

import (
	"math"
	"testing"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/channel"
	"github.com/airtime/airtime/models/layout"
	"github.com/airtime/airtime/models/mac/dcf"
	"github.com/airtime/airtime/models/mac/ratecontrol"
	"github.com/airtime/airtime/models/mobility"
	"github.com/airtime/airtime/models/network"
	"github.com/airtime/airtime/models/radio"
	"github.com/airtime/airtime/models/setting"
	"github.com/airtime/airtime/models/units"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// field runs saturated stations over an area wide enough for hidden ones. The
// bits of the seed choose the variant.
func field(t *testing.T, seed uint64, medium channel.Model, broadcast bool) network.Result {
	t.Helper()
	n := network.New(engine.New(seed), nil)
	if err := n.SetChannel(medium); err != nil {
		t.Fatal(err)
	}
	wifi, mac := setting.Defaults[radio.WiFi](), setting.Defaults[dcf.Settings]()
	rate := 18 * units.Mbps
	group := network.Nodes{Positions: layout.Uniform{Count: 10, Width: 120, Height: 80}}
	mac.RTS = new(seed&1 != 0)
	if seed&2 != 0 {
		wifi.Capture = new(units.DB(8))
	}
	if seed&4 != 0 {
		group.Mobility = mobility.ConstantVelocity{Speed: new(units.Speed(100))}
	}
	if seed&8 != 0 {
		wifi.Standard, rate = "802.11b", 11*units.Mbps
	}
	mac.Rate = ratecontrol.Constant{Rate: &rate}
	group.Radio, group.MAC = wifi, mac
	for i, from := range must(n.AddNodes(group)) {
		if to := from.Pick(n.Neighbors(from, 60)); broadcast && i%4 == 0 {
			must(n.AddFlow(network.FlowSettings{From: from, To: network.Broadcast}))
		} else if to != nil {
			must(n.AddFlow(network.FlowSettings{From: from, To: to}))
		}
	}
	if err := n.Start(network.RunSettings{Duration: 150 * ms}); err != nil {
		t.Fatal(err)
	}
	return must(n.Run(t.Context()))
}

func throughput(r network.Result) float64 { return r.Metrics[0].Value }

func TestNetworksHaveTheSameFingerprintOnTheTwin(t *testing.T) {
	for seed := range uint64(32) {
		got, want := field(t, seed, fast(), true), field(t, seed, twin{}, true)
		if got.Fingerprint != want.Fingerprint || throughput(got) != throughput(want) || throughput(got) == 0 {
			t.Errorf("seed %d: %s at %g bit/s, but on the twin %s at %g", seed, got.Fingerprint, throughput(got), want.Fingerprint, throughput(want))
		}
	}
}

// There are no broadcasts here: their packets are reused as soon as they are
// sent, which is before a delayed signal ends.
func TestPropagationDelayMovesThroughputByUnderTwoPercent(t *testing.T) {
	var instant, delayed float64
	for seed := range uint64(24) {
		instant += throughput(field(t, seed, fast(), false))
		delayed += throughput(field(t, seed, twin{speed: 299_792_458}, false))
	}
	change := delayed/instant - 1
	t.Logf("the delay changes throughput by %.2f%%", 100*change)
	if change == 0 || !(math.Abs(change) < 0.02) {
		t.Errorf("the delay changes throughput by %.2f%%", 100*change)
	}
}

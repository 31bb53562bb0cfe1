package loss_test

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/channel"
	"github.com/airtime/airtime/models/channel/loss"
	"github.com/airtime/airtime/models/layout"
	"github.com/airtime/airtime/models/network"
	"github.com/airtime/airtime/models/radio"
	"github.com/airtime/airtime/models/setting"
	"github.com/airtime/airtime/models/traffic"
	"github.com/airtime/airtime/models/units"
)

const frames = 10000

// broadcast runs one link with Rayleigh fading and a mean SNR.
func broadcast(t *testing.T, seed uint64, snr units.Ratio) network.Result {
	t.Helper()
	medium, shannon := setting.Defaults[channel.Settings](), setting.Defaults[radio.Shannon]()
	medium.Loss = chainOf(loss.Fixed{Loss: units.DB(120) / snr}, loss.Rayleigh{})
	shannon.Power, shannon.Noise, shannon.MinSINR = units.DBm(20), new(units.DBm(-100)), units.DB(6)
	n := network.New(engine.New(seed), nil)
	err := n.SetChannel(medium)
	nodes := must(n.AddNodes(network.Nodes{Positions: layout.Uniform{Count: 2, Width: 10, Height: 10}, Radio: shannon}))
	const gap = 2 * engine.Millisecond
	must(n.AddFlow(network.FlowSettings{
		From: nodes[0], To: network.Broadcast,
		Traffic: traffic.Constant{Pace: traffic.Pace{Size: 100, Interval: new(gap)}, Offset: new(engine.Time(0))},
	}))
	if err := errors.Join(err, n.Start(network.RunSettings{Duration: frames * gap})); err != nil {
		t.Fatal(err)
	}
	return must(n.Run(t.Context()))
}

func deliveryRatio(r network.Result) float64 {
	return r.Metrics[slices.IndexFunc(r.Metrics, func(m network.Metric) bool { return m.Name == "delivery_ratio" })].Value
}

func TestDeliveryOverARayleighLinkIsOneLessTheOutage(t *testing.T) {
	for seed, db := range []float64{3, 6, 10, 20} {
		got, want := deliveryRatio(broadcast(t, uint64(seed), units.DB(db))), math.Exp(-float64(units.DB(6-db)))
		t.Logf("%v dB: delivered %.4f, theory %.4f", db, got, want)
		if !(math.Abs(got-want) < 3.5*math.Sqrt(want*(1-want)/frames)) {
			t.Errorf("at %v dB the delivery ratio is not exp(-min_sinr / SNR)", db)
		}
	}
}

func TestAFadingRunRepeats(t *testing.T) {
	first := broadcast(t, 1, 10)
	// As text, NaN equals itself.
	if fmt.Sprint(first) != fmt.Sprint(broadcast(t, 1, 10)) {
		t.Error("a repeat differs")
	}
	if deliveryRatio(first) == deliveryRatio(broadcast(t, 2, 10)) {
		t.Error("the seed has no effect")
	}
}

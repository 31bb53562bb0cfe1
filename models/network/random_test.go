package network_test

import (
	"math/rand/v2"
	"testing"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/energy"
	"github.com/airtime/airtime/models/geo"
	"github.com/airtime/airtime/models/layout"
	"github.com/airtime/airtime/models/mac/dcf"
	"github.com/airtime/airtime/models/mac/ratecontrol"
	"github.com/airtime/airtime/models/mobility"
	"github.com/airtime/airtime/models/network"
	"github.com/airtime/airtime/models/radio"
	"github.com/airtime/airtime/models/record"
	"github.com/airtime/airtime/models/setting"
	"github.com/airtime/airtime/models/traffic"
	"github.com/airtime/airtime/models/units"
)

const ms = engine.Millisecond

func must[T any](v T, err error) T {
	check(err)
	return v
}

func check(err error) {
	if err != nil {
		panic(err)
	}
}

// plan is a small network, drawn at random.
type plan struct {
	shape, seed uint64
	counts      [2]int // of the two groups
	mac         dcf.Settings
	mobility    mobility.Model
	run         network.RunSettings
	traces      []string
}

var radioDraw = energy.ByState{Circuit: 1, Receive: new(units.Power(1.5)), Efficiency: 0.25}

func draw(shape uint64) plan {
	r := rand.New(rand.NewPCG(shape, 0))
	p := plan{
		shape: shape, seed: shape, counts: [2]int{2 + r.IntN(3), 2 + r.IntN(3)}, mac: setting.Defaults[dcf.Settings](), traces: network.Traces(),
		run: network.RunSettings{Duration: 120 * ms, Warmup: engine.Time(r.IntN(3)) * 20 * ms},
	}
	p.mac.Capacity, p.mac.ShortRetries, p.mac.RTS = []int{1, 2, 5, 500}[r.IntN(4)], 1+r.IntN(7), new(r.IntN(4) == 0)
	p.mac.Rate = ratecontrol.Constant{Rate: new([]units.Rate{6, 12, 24}[r.IntN(3)] * units.Mbps)}
	if r.IntN(2) == 0 {
		p.mac.Lifetime = new(engine.Time(1+r.IntN(10)) * ms)
	}
	if r.IntN(2) == 0 {
		p.mobility = mobility.ConstantVelocity{MaxSpeed: new(units.Speed(200))}
	}
	if r.IntN(3) == 0 {
		p.run.Area = geo.Rectangle{Width: 45, Height: 60}
	}
	return p
}

// execute runs the plan. The second group is weaker, so that its ACKs get lost.
func (p plan) execute(t *testing.T) (network.Result, record.Memory) {
	t.Helper()
	sim, tables := engine.New(p.seed), record.Memory{}
	recorder := record.NewRecorder(tables, sim.Fail)
	n := network.New(sim, recorder)
	check(n.Trace(network.TraceSettings{Tables: p.traces, Interval: new(20 * ms)}))
	var nodes []network.Node
	for g, count := range p.counts {
		wifi := setting.Defaults[radio.WiFi]()
		wifi.Power = units.DBm(20 - 6*float64(g))
		for _, added := range must(n.AddNodes(network.Nodes{
			Positions: layout.Uniform{Count: count, Width: 70, Height: 60}, Mobility: p.mobility, Radio: wifi, MAC: p.mac, Energy: radioDraw,
		})) {
			nodes = append(nodes, added)
		}
	}
	// Counting from the last node, one added to the first group takes no draws from
	// the second.
	r := rand.New(rand.NewPCG(p.shape, 1))
	for i := len(nodes) - 1; i >= 0; i-- {
		for range r.IntN(3) {
			flow := randomFlow(r)
			flow.From, flow.To = nodes[i], nodes[(i+1+int(r.Float64()*float64(len(nodes)-1)))%len(nodes)]
			if r.IntN(5) == 0 {
				flow.To = network.Broadcast
			}
			if r.IntN(6) == 0 {
				sim.At(*flow.Start, func() { must(n.AddFlow(flow)) })
			} else {
				must(n.AddFlow(flow))
			}
		}
	}
	check(n.Start(p.run))
	result := must(n.Run(t.Context()))
	check(recorder.Flush())
	return result, tables
}

// randomFlow gives a saturated flow, and no other, packets of an odd size.
func randomFlow(r *rand.Rand) network.FlowSettings {
	pace := traffic.Pace{Size: units.Size(2 * (1 + r.IntN(700))), Interval: new(engine.Time(1+r.IntN(10)) * ms)}
	f := network.FlowSettings{Start: new(engine.Time(r.IntN(3)) * 9 * ms), Traffic: []traffic.Model{
		traffic.Poisson{Pace: pace}, traffic.Constant{Pace: pace}, traffic.Constant{Pace: pace, Offset: new(engine.Time(0))},
		traffic.Saturated{Size: pace.Size + 1, Backlog: 1 + r.IntN(3)},
	}[r.IntN(4)]}
	if r.IntN(4) == 0 {
		f.Stop = new(80 * ms)
	}
	return f
}

package tdma_test

import (
	"math"
	"slices"
	"testing"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/channel"
	"github.com/airtime/airtime/models/channel/loss"
	"github.com/airtime/airtime/models/geo"
	"github.com/airtime/airtime/models/layout"
	"github.com/airtime/airtime/models/mac/tdma"
	"github.com/airtime/airtime/models/mobility"
	"github.com/airtime/airtime/models/network"
	"github.com/airtime/airtime/models/node"
	"github.com/airtime/airtime/models/radio"
	"github.com/airtime/airtime/models/record"
	"github.com/airtime/airtime/models/setting"
	"github.com/airtime/airtime/models/traffic"
	"github.com/airtime/airtime/models/units"
)

const (
	ms    = engine.Millisecond
	frame = 100 * ms
	// pitch is the distance between adjacent coordinators.
	pitch = 34.64101615137754
)

func must[T any](v T, err error) T {
	check(err)
	return v
}

func check(err error) {
	if err != nil {
		panic(err)
	}
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance*math.Abs(want)) {
		t.Errorf("%s is %v, want %v", what, got, want)
	}
}

func gain(metres float64) float64 { return 1e-4 * math.Pow(metres, -3.4) }

// east is the centre of a cell next to the central one.
var east = geo.Hexagons{Radius: 20}.Center(geo.Cell{Q: 1})

// toward returns the point that many metres from the origin in the direction of east.
func toward(metres float64) geo.Point { return east.Times(metres / pitch) }

// rig is a network with the paper's radio and channel. Its fields can be changed
// until build.
type rig struct {
	mac     tdma.Settings
	group   network.Nodes
	channel channel.Settings
	traces  []string
	blocked [][2]int // from, to

	sim      *engine.Sim
	net      *network.Network
	recorder *record.Recorder
	nodes    []*node.Node
	tables   record.Memory

	metrics     map[string]float64
	fingerprint string
}

func newRig(seed uint64, rings int, points ...geo.Point) *rig {
	r := &rig{
		mac: setting.Defaults[tdma.Settings](), channel: setting.Defaults[channel.Settings](),
		traces: []string{"schedule", "frames", "packets"}, sim: engine.New(seed), tables: record.Memory{},
	}
	shannon := setting.Defaults[radio.Shannon]()
	shannon.Noise = new(units.DBm(-111))
	r.mac.Rings, r.group.Radio = &rings, shannon
	if len(points) > 0 {
		r.group.Positions = layout.Points{Points: points}
	}
	return r
}

func crowd(seed uint64, rings, count int) *rig {
	r := newRig(seed, rings)
	r.group.Positions = layout.Hexagons{Count: count, Rings: rings, Radius: 20}
	return r
}

func (r *rig) tryBuild() (err error) {
	r.recorder = record.NewRecorder(r.tables, r.sim.Fail)
	r.net = network.New(r.sim, r.recorder)
	r.channel.Loss, r.group.MAC = walls{r.blocked}, r.mac
	check(r.net.SetChannel(r.channel))
	check(r.net.Trace(network.TraceSettings{Tables: r.traces}))
	r.nodes, err = r.net.AddNodes(r.group)
	return err
}

func (r *rig) build() *rig {
	check(r.tryBuild())
	return r
}

// flow joins two nodes by id. To 0 it is a broadcast, and without a model saturated.
func (r *rig) flow(from, to int, model traffic.Model) *network.Flow {
	s := network.FlowSettings{From: r.nodes[from-1], To: network.Broadcast, Traffic: model}
	if to != 0 {
		s.To = r.nodes[to-1]
	}
	return must(r.net.AddFlow(s))
}

// pair gives each node that has a neighbour a flow to one.
func (r *rig) pair(model traffic.Model) (flows []*network.Flow) {
	for i, n := range r.nodes {
		if peers := r.net.Neighbors(n, 20); len(peers) > 0 {
			flows = append(flows, r.flow(n.ID, peers[i%len(peers)].ID, model))
		}
	}
	return flows
}

func every(interval engine.Time) traffic.Model {
	return traffic.Constant{Pace: traffic.Pace{Size: 1000, Interval: &interval}}
}

func (r *rig) run(t *testing.T, warmup, duration engine.Time) *rig {
	check(r.net.Start(network.RunSettings{Warmup: warmup, Duration: duration}))
	result := must(r.net.Run(t.Context()))
	check(r.recorder.Flush())
	r.metrics, r.fingerprint = map[string]float64{}, result.Fingerprint
	for _, m := range result.Metrics {
		r.metrics[m.Name] = m.Value
	}
	return r
}

type row map[string]any

// num returns 0 for NULL.
func (r row) num(column string) float64 {
	if v, ok := r[column].(int64); ok {
		return float64(v)
	}
	v, _ := r[column].(float64)
	return v
}

func (r row) int(column string) int { return int(r.num(column)) }

// rows returns those of a table that match pairs of a column and a value.
func (r *rig) rows(table string, where ...any) (found []row) {
next:
	for _, cells := range r.tables[table] {
		for i := 0; i < len(where); i += 2 {
			want := where[i+1]
			if n, ok := want.(int); ok {
				want = int64(n)
			}
			if cells[where[i].(string)] != want {
				continue next
			}
		}
		found = append(found, cells)
	}
	return found
}

// perFrame counts rows by the frame of their time, from 0.
func perFrame(rows []row, frames int) []int {
	counts := make([]int, frames)
	for _, r := range rows {
		if k := r.int("time_ns") / int(frame); k < frames {
			counts[k]++
		}
	}
	return counts
}

func since(rows []row, from engine.Time) []row {
	return slices.DeleteFunc(rows, func(r row) bool { return r.num("time_ns") < float64(from) })
}

// walls is the paper's loss, with no signal at all in some directions.
type walls struct{ blocked [][2]int }

func (w walls) New(sim *engine.Sim, nodes int) (loss.Propagation, error) {
	open, err := loss.LogDistance{Exponent: 3.4, At1m: 1e4}.New(sim, nodes)
	return walled{open, w.blocked}, err
}

type walled struct {
	open    loss.Propagation
	blocked [][2]int
}

func (w walled) Attenuate(from loss.Site, sites []loss.Site, gains []units.Ratio) {
	w.open.Attenuate(from, sites, gains)
	for i, to := range sites {
		if slices.Contains(w.blocked, [2]int{from.Node, to.Node}) {
			gains[i] = 0
		}
	}
}

// trip rests at from, moves between two times, and rests at to.
type trip struct {
	from, to   geo.Point
	start, end engine.Time
}

func stay(at geo.Point) trip { return trip{from: at, to: at} }

func (p trip) Leg(t engine.Time) mobility.Leg {
	switch {
	case t < p.start:
		return mobility.Leg{End: p.start, From: p.from}
	case t < p.end:
		return mobility.Leg{Start: p.start, End: p.end, From: p.from, Velocity: p.to.Minus(p.from).Times(1 / (p.end - p.start).Seconds())}
	}
	return mobility.Leg{Start: p.end, End: engine.Never, From: p.to}
}

type trips struct {
	mobility.Static
	all []trip
}

func (m trips) Tracks() (tracks []mobility.Track, _ error) {
	for _, p := range m.all {
		tracks = append(tracks, mobility.Track{Path: p})
	}
	return tracks, nil
}

func moving(rings int, all ...trip) *rig {
	r := newRig(1, rings)
	r.group.Mobility = trips{all: all}
	return r
}

// coordinatorAt returns the id that the coordinator at a place will have.
func coordinatorAt(stations, rings int, at geo.Point) int {
	lattice := geo.Hexagons{Rings: rings, Radius: 20}
	return stations + 1 + slices.Index(lattice.Cells(), lattice.CellAt(at))
}

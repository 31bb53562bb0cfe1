package network

import (
	"context"
	"errors"
	"fmt"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/channel"
	"github.com/airtime/airtime/models/geo"
	"github.com/airtime/airtime/models/setting"
)

// RunSettings says how long to run and what to measure.
type RunSettings struct {
	Duration    engine.Time `name:"duration" positional:"true" default:"10s" range:"0s..10000d" help:"time that is measured; it follows the warm-up"`
	Warmup      engine.Time `name:"warmup" default:"0s" range:"0s..10000d" help:"time that runs first and is not measured"`
	Area        geo.Area    `name:"area" auto:"everywhere" help:"the metrics cover only nodes within it, and the packets that they create; frames_sent and the lifetimes cover all"`
	StopAtDeath *string     `name:"stop_at_death" auto:"never" choices:"first,half,last" help:"ends the run once the first, half or the last of the nodes with a battery have run out; duration is then the longest that it may take"`
}

// Result is the outcome of a run.
type Result struct {
	Metrics []Metric
	// Fingerprint is a hash of all that went over the air.
	Fingerprint string
	// From and Until bound the time that was measured.
	From, Until  engine.Time
	Nodes, Flows int
}

// Start readies the network for Run, and finds the last mistakes in its settings.
func (n *Network) Start(s RunSettings) error {
	if n.stage != building {
		return errors.New("a network runs only once")
	}
	if err := setting.Check(s); err != nil {
		return err
	}
	if n.medium == nil {
		n.medium = setting.Defaults[channel.Settings]()
	}
	for _, d := range n.deployments {
		if err := n.deploy(d); err != nil {
			return err
		}
	}
	if err := n.stopAtDeath(s.StopAtDeath); err != nil {
		return err
	}
	n.stage, n.window = running, window{start: s.Warmup, end: s.Warmup + s.Duration, area: s.Area}
	if err := n.air.Connect(n.medium, n.recorder); err != nil {
		return err
	}
	if err := n.startRouting(); err != nil {
		return err
	}
	n.packets = packetsTable.Rows(n.recorder)
	n.tracePositions()
	n.atEdge(n.window.start, n.openWindow)
	n.atEdge(n.window.end, n.closeWindow)
	flows := n.flows // any that a MAC adds as it starts begin by themselves
	n.startMACs()
	for _, f := range flows {
		f.begin()
	}
	if n.sim.Err() == nil {
		n.warnOfSetUp()
	}
	n.warnedAtStart = len(n.sim.Warnings())
	return n.sim.Err()
}

// startMACs tells each MAC of the packets that were sent before it had started, as
// one written in Lua can.
func (n *Network) startMACs() {
	for _, m := range n.members {
		if m.MAC != nil {
			m.applyPower()
			m.MAC.Start()
			if m.started = true; m.radioOff {
				m.tellMAC()
			}
			if m.Queue.First() != nil {
				m.MAC.Queued()
			}
		}
	}
}

// Run runs a started network to the end of its duration, or until the simulation
// is stopped.
func (n *Network) Run(ctx context.Context) (Result, error) {
	if n.stage != running {
		return Result{}, errors.New("the network must be started, and runs only once")
	}
	err := n.sim.RunUntil(ctx, n.window.end)
	n.stage = over
	if err != nil {
		return Result{}, err
	}
	n.window.end, n.window.ran = max(n.sim.Now(), n.window.start), true
	n.air.Close()
	n.closeWindow()
	for _, m := range n.members {
		if m.Radio == nil {
			continue
		}
		for p := range m.Queue.All() {
			n.settle(p, m, "")
		}
	}
	if n.settled != n.created {
		return Result{}, fmt.Errorf("a model mislaid packets: %d were created, but %d delivered, dropped or still queued", n.created, n.settled)
	}
	n.trimToRates()
	n.warnOfResult()
	n.warnOfSurvivors()
	return n.Close(), nil
}

// Close records the nodes and flows and returns the result. Run calls it; call it
// yourself only for a network that will not run, whose metrics are all undefined.
func (n *Network) Close() Result {
	n.stage = over
	n.recordNodes()
	n.recordFlows()
	return Result{
		Metrics: n.metrics(), Fingerprint: fmt.Sprintf("%016x", n.air.Fingerprint()),
		From: n.window.start, Until: n.window.end, Nodes: len(n.members), Flows: len(n.flows),
	}
}

package network

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/node"
	"github.com/airtime/airtime/models/packet"
	"github.com/airtime/airtime/models/radio"
	"github.com/airtime/airtime/models/setting"
	"github.com/airtime/airtime/models/traffic"
	"github.com/airtime/airtime/models/units"
)

const maxFlows = 2_000_000

// Node is an end of a flow: a *node.Node, or Broadcast.
type Node interface{ Address() int }

// Broadcast is the destination of a flow to every node in reach.
const Broadcast = everyone(radio.Broadcast)

type everyone int

func (e everyone) Address() int { return int(e) }

// FlowSettings describes a flow.
type FlowSettings struct {
	From    Node          `name:"from" required:"true" help:"the source"`
	To      Node          `name:"to" required:"true" help:"the destination, or \"broadcast\""`
	Traffic traffic.Model `name:"traffic" auto:"traffic.saturated {}" help:"when packets are created"`
	Start   *engine.Time  `name:"start" auto:"now" range:"0s.." help:"time at which the flow begins"`
	Stop    *engine.Time  `name:"stop" auto:"the end of the run" range:"0s.." help:"time from which it creates no more packets"`
}

// Flow is a stream of packets from one node.
type Flow struct {
	id          int
	from        *member
	to          int
	source      traffic.Source
	start, stop engine.Time
	timer       *engine.Timer
	nextSize    units.Size

	waiting  int // packets in the source's queue
	hop      int // of the last of them
	distance units.Length
	measured bool
	tally    tally
	lastHop  *member // that delivered its latest packet
}

// AddFlow creates a flow.
func (n *Network) AddFlow(s FlowSettings) (*Flow, error) {
	if err := setting.Check(s); err != nil {
		return nil, err
	}
	switch {
	case n.stage == over:
		return nil, errors.New("the run is over")
	case len(n.flows) == maxFlows:
		return nil, fmt.Errorf("a network can have at most %d flows", maxFlows)
	}
	if err := n.checkEnds(s.From, s.To); err != nil {
		return nil, err
	}
	f := &Flow{id: len(n.flows) + 1, from: n.member(s.From.Address()), to: s.To.Address(), start: n.sim.Now(), stop: engine.Never}
	if s.Start != nil {
		f.start = *s.Start
	}
	if s.Stop != nil {
		f.stop = *s.Stop
	}
	if f.start < n.sim.Now() {
		return nil, fmt.Errorf("start: %v is in the past; the time is %v", f.start, n.sim.Now())
	}
	if f.stop < f.start {
		return nil, fmt.Errorf("stop (%v) is before start (%v)", f.stop, f.start)
	}
	if err := f.setSource(s.Traffic); err != nil {
		return nil, fmt.Errorf("traffic: %w", err)
	}

	f.from.flows++
	n.flows = append(n.flows, f)
	f.distance = f.from.distanceTo(f.to)
	f.timer = n.sim.NewTimer(f.fire)
	if n.stage == running {
		f.begin()
	}
	return f, nil
}

func (n *Network) checkEnds(from, to Node) error {
	switch {
	case from.Address() == radio.Broadcast:
		return errors.New("from: a flow starts at one node")
	case !n.has(from):
		return fmt.Errorf("from: %v is not in this network", from)
	case to.Address() != radio.Broadcast && !n.has(to):
		return fmt.Errorf("to: %v is not in this network", to)
	}
	return n.member(from.Address()).canReach(to.Address())
}

// has tells a node from one of another network, which may have the same address,
// and from one that a MAC has deployed, which takes no packets.
func (n *Network) has(end Node) bool {
	id := end.Address()
	if id < 1 || id > len(n.members)-n.deployed {
		return false
	}
	given, isNode := end.(*node.Node)
	return !isNode || given == n.member(id).Node
}

func (n *Network) member(id int) *member { return n.members[id-1] }

func (f *Flow) setSource(model traffic.Model) (err error) {
	if model == nil {
		model = setting.Defaults[traffic.Saturated]()
	}
	if trace, ok := model.(traffic.Trace); ok && trace.File != nil {
		trace.File = new(f.from.network.share(*trace.File))
		model = trace
	}
	// The stream is named by the source alone, so no other node's flows move it.
	f.source, err = model.New(f.from.Stream(f.from.network.sim, "traffic "+strconv.Itoa(f.from.flows+1)))
	if err != nil {
		return err
	}
	err = f.from.checkSize(f.source.Largest)
	if _, replayed := model.(traffic.Trace); err != nil && replayed {
		err = fmt.Errorf("%w; set split = %d or less in traffic.trace to send it in pieces", err, f.from.MAC.MaxPacket())
	}
	if err != nil && f.source.LargestAt != "" {
		err = fmt.Errorf("%s: %w", f.source.LargestAt, err)
	}
	return err
}

// ID counts from 1 in order of creation.
func (f *Flow) ID() int { return f.id }

// Source returns the node that sends.
func (f *Flow) Source() *node.Node { return f.from.Node }

// Destination returns the node that receives, or nil for a broadcast.
func (f *Flow) Destination() *node.Node {
	if f.to == radio.Broadcast {
		return nil
	}
	return f.from.network.member(f.to).Node
}

// Redirect gives the flow another destination, and with it the packets that are
// still waiting.
func (f *Flow) Redirect(to Node) error {
	n := f.from.network
	if err := n.checkEnds(f.from.Node, to); err != nil {
		return err
	}
	if f.to = to.Address(); n.stage != running {
		return nil
	}
	// Without a route for them, the waiting packets keep to their old destination.
	if hop, reason := f.from.nextHop(&packet.Packet{Flow: f.id, Source: f.from.ID, Destination: f.to, Size: f.source.Largest}); reason == "" {
		f.from.Queue.Redirect(f.id, hop, f.to)
		f.from.MAC.Queued()
	}
	return nil
}

// Stop has the flow create no more packets. Those it has queued are still sent.
func (f *Flow) Stop() { f.stop = min(f.stop, f.from.network.sim.Now()) }

func (f *Flow) String() string { return fmt.Sprintf("flow %d", f.id) }

func (f *Flow) begin() {
	f.stop = min(f.stop, f.from.network.window.end)
	f.measured = f.from.inArea()
	if f.source.Backlog > 0 {
		f.timer.At(f.start)
	} else {
		f.planNext()
	}
}

func (f *Flow) planNext() {
	var at engine.Time
	if at, f.nextSize = f.source.Next(); f.start+at < f.stop {
		f.timer.At(f.start + at)
	}
}

// ready reports whether the flow may create a packet now.
func (f *Flow) ready() bool {
	n := f.from.network
	return n.sim.Now() < f.stop && n.stage == running && !f.timer.Pending()
}

func (f *Flow) fire() {
	switch {
	case !f.ready():
	case f.source.Backlog > 0:
		if !slices.Contains(f.from.saturated, f) {
			f.from.saturated = append(f.from.saturated, f)
		}
		f.from.topUp()
	default:
		if f.from.present() {
			f.create(f.nextSize)
		}
		f.planNext()
	}
}

// noRoutePause is how long a saturated flow waits when a packet has no route. It
// would otherwise create and drop them without end.
const noRoutePause = 100 * engine.Millisecond

func (f *Flow) create(size units.Size) {
	p := f.from.create(f.to, size)
	p.Flow, p.Endless = f.id, f.source.Backlog > 0
	if !f.from.offer(p) && f.source.Backlog > 0 {
		f.timer.After(noRoutePause)
	}
}

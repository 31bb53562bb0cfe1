package tdma

import (
	"fmt"
	"slices"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/geo"
	"github.com/airtime/airtime/models/mac"
	"github.com/airtime/airtime/models/mac/internal/silence"
	"github.com/airtime/airtime/models/mac/ratecontrol"
	"github.com/airtime/airtime/models/radio"
	"github.com/airtime/airtime/models/units"
)

// station is an ordinary node. This file has it follow the schedules; its links,
// requests and data have files of their own.
type station struct {
	sys      *system
	host     mac.Host
	node     int
	accounts accounts
	counters
	rates   ratecontrol.Control // nil if the rate follows the target
	slotted ratecontrol.Slotted // the same, if it is that too

	position geo.Point
	cell     int
	links    []link
	// patrons are the cells that have lately scheduled a link to this node, and
	// awaited those whose bulletins it has yet to hear in this frame.
	patrons []patron
	awaited []int
	taken   []*grant

	off                             bool
	sources, destinations, refusals silence.Watch
	// unheard counts the frames in which it has had links, until it first hears a
	// bulletin of its own cell.
	unheard int

	contender
	exchange
}

type patron struct {
	cell  int
	until engine.Time
}

func newStation(sys *system, host mac.Host) (st *station, err error) {
	st = &station{
		sys: sys, host: host, node: host.Radio.Node(), counters: newCounters(host.Counter), accounts: newAccounts(host.Account),
	}
	watch := silence.NewWatch(host.Sim, sys.PeerTimeout)
	st.sources, st.destinations, st.refusals = watch, watch, watch
	if sys.Rate != nil {
		if st.rates, err = sys.Rate.New(sys.phy); err != nil {
			return nil, fmt.Errorf("rate: %w", err)
		}
		st.slotted, _ = st.rates.(ratecontrol.Slotted)
	}
	st.window, st.backoff = sys.CWMin, noBackoff
	st.backoffTimer, st.slotTimer = host.Sim.NewTimer(st.sendRequest), host.Sim.NewTimer(st.continueSlot)
	sys.stations, sys.byNode[st.node] = append(sys.stations, st), st
	return st, nil
}

func (st *station) Start() {
	st.host.Radio.Sleep()
	st.sys.start()
}

// Queued does nothing: the queue is looked at when a frame begins.
func (st *station) Queued() {}

// MaxLink keeps routes to links between adjacent cells.
func (st *station) MaxLink() units.Length { return st.sys.Radius }

// Protocol implements mac.Speaker.
func (*station) Protocol() mac.Protocol { return mac.Protocol{Name: "TDMA", Closed: true} }

// MaxPacket is no limit, since packets are cut to fit the slots.
func (st *station) MaxPacket() units.Size { return 1 << 40 }

func (st *station) beginFrame() {
	st.accounts.contention()
	st.taken = st.taken[:0]
	if st.sys.Central {
		if st.host.Radio.SensingSet() {
			st.sys.sim.Warn("tdma tune", "mac.tdma: node %d has its sensing tuned, but with central = true no node senses the medium", st.node)
		}
		return
	}
	st.position, _ = st.sys.world.Locate(st.node)
	st.cell = st.sys.cells.at(st.position)
	st.reviewLinks()
	st.contend()
}

// beginScheduling books the bulletins that may concern the station: its own
// cell's, and those of the cells that schedule its links.
func (st *station) beginScheduling() {
	st.accounts.scheduling()
	if st.sys.Central {
		return
	}
	st.stopContending()
	*st.requests += st.requested
	*st.lostRequests += st.requested - st.arrived
	st.requested, st.arrived = 0, 0
	st.await(st.cell)
	for i := range st.links {
		if l := &st.links[i]; l.status != unclaimed {
			st.await(l.claim.owner)
		}
	}
	now := st.sys.sim.Now()
	st.patrons = slices.DeleteFunc(st.patrons, func(p patron) bool { return p.until < now })
	for _, p := range st.patrons {
		st.await(p.cell)
	}
}

func (st *station) await(cell int) {
	if !slices.Contains(st.awaited, cell) {
		st.awaited = append(st.awaited, cell)
		st.sys.book(st.sys.turnOf(cell), booking{member: st})
	}
}

func (st *station) beginData() {
	st.accounts.data()
	if !st.off && !st.sys.Central {
		*st.nodesMissed += int64(len(st.awaited))
		st.checkReach()
	}
	st.awaited = st.awaited[:0]
}

// deafFrames is how long a station with links may go without ever hearing its
// coordinator, before that is warned of.
const deafFrames = 10

func (st *station) checkReach() {
	switch {
	case st.unheard < 0:
	case !slices.Contains(st.awaited, st.cell):
		st.unheard = -1
	case len(st.links) > 0:
		st.unheard++
		if st.unheard == deafFrames {
			st.sys.sim.Warn("tdma reach", "mac.tdma: node %d has not heard its coordinator, node %d, in %d frames, and gets no slots; check radius and rings, and that the loss gives that link a signal",
				st.node, st.sys.coordinators[st.cell].node, deafFrames)
		}
	}
}

func (st *station) read(b *bulletin) {
	st.awaited = slices.DeleteFunc(st.awaited, func(cell int) bool { return cell == b.cell })
	for _, g := range b.grants {
		if g.from == st.node || g.to == st.node || g.to == radio.Broadcast {
			st.take(g)
		}
	}
	for i := range st.links {
		st.readAbout(&st.links[i], b)
	}
}

// take books the slots of a grant that concerns the station, once.
func (st *station) take(g *grant) {
	sender := g.from == st.node
	if !sender && g.to == radio.Broadcast && st.position.Distance(g.source) > float64(st.sys.Radius) || slices.Contains(st.taken, g) {
		return
	}
	st.taken = append(st.taken, g)
	for i := range g.uses {
		st.sys.book(st.sys.SchedulingSlots+g.uses[i].slot, booking{st, sender, g, &g.uses[i]})
	}
	if sender || st.sys.Central {
		return
	}
	// The link stays with this cell until its source reports that the node has left.
	p := patron{g.owner, st.sys.sim.Now() + 2*st.sys.ReportInterval}
	if i := slices.IndexFunc(st.patrons, func(known patron) bool { return known.cell == p.cell }); i >= 0 {
		st.patrons[i] = p
	} else {
		st.patrons = append(st.patrons, p)
	}
}

func (st *station) Received(f *radio.Frame, r radio.Reception) {
	switch body := f.Body.(type) {
	case *bulletin:
		st.read(body)
	case nil:
		st.receivedInSlot(f, r)
	}
}

func (st *station) Corrupted() {
	if st.role == receiving {
		st.rest()
	}
}

func (st *station) Sent(f *radio.Frame, receipt radio.Reception) {
	switch f.Kind {
	case requestFrame:
		st.contend()
	case radio.Data:
		st.dataSent(receipt)
	default:
		st.rest()
	}
}

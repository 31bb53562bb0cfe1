package tdma

import (
	"slices"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/mac"
	"github.com/airtime/airtime/models/packet"
	"github.com/airtime/airtime/models/radio"
	"github.com/airtime/airtime/models/units"
)

// coordinator stands at the centre of a cell. This file has it listen; its own
// turn to schedule is in turn.go.
type coordinator struct {
	sys      *system
	radio    *radio.Radio
	node     int
	cell     int
	accounts accounts
	counters

	links    []*cellLink // the links that end in its cell, in order of arrival
	byEnds   map[linkKey]*cellLink
	forwards []claim

	// What it has overheard in this frame.
	heard    []int // cells, its own first
	known    []*grant
	radiated units.Power // summed over the grants of its own and the adjacent cells

	// density is the power radiated per square metre and slot in the last frame.
	density float64

	planner        *planner
	schedulePacket schedulePacket
}

// cellLink is a link as its coordinator keeps it. It is kept a while after its demand
// is met, so that a late copy of its claim is not taken for a new one.
type cellLink struct {
	claim
	unlisted  bool // no schedule has yet told its source that the claim arrived
	lastTurn  int  // the frame in which it last had a place in the schedule
	keepUntil engine.Time
}

// coordinators is the protocol of the nodes that the MAC deploys.
type coordinators struct{ sys *system }

func (coordinators) QueueLimits() packet.Limits { return packet.Limits{} }

func (m coordinators) New(host mac.Host) (_ mac.MAC, err error) {
	c := &coordinator{
		sys: m.sys, radio: host.Radio, node: host.Radio.Node(), cell: len(m.sys.coordinators), accounts: newAccounts(host.Account),
		counters: newCounters(host.Counter),
		byEnds:   map[linkKey]*cellLink{},
	}
	m.sys.coordinators = append(m.sys.coordinators, c)
	c.planner, err = newPlanner(m.sys, host.Random)
	return c, err
}

func (c *coordinator) Start()                             { c.sys.start() }
func (c *coordinator) Queued()                            {}
func (c *coordinator) MaxPacket() units.Size              { return 0 }
func (c *coordinator) Busy()                              {}
func (c *coordinator) Idle()                              {}
func (c *coordinator) Corrupted()                         {}
func (c *coordinator) Sent(*radio.Frame, radio.Reception) {}

func (c *coordinator) beginFrame() {
	c.accounts.contention()
	c.heard, c.radiated, c.known = append(c.heard[:0], c.cell), 0, c.known[:0]
	c.radio.Wake()
}

func (c *coordinator) beginScheduling() {
	c.accounts.scheduling()
	c.radio.Sleep()
	own := c.sys.turnOf(c.cell)
	c.sys.book(own, booking{participant: c, send: true})
	for _, cell := range c.sys.cells.adjacent[c.cell] {
		if turn := c.sys.turnOf(cell); turn != own {
			c.sys.book(turn, booking{participant: c})
		}
	}
}

func (c *coordinator) wake() { c.radio.Wake() }

func (c *coordinator) beginSlot(b booking) {
	if b.send {
		c.takeTurn()
	}
}

func (c *coordinator) endSlot() { c.radio.Sleep() }

func (c *coordinator) beginData() {
	c.accounts.data()
	c.planner.remember(c.known)
	*c.coordinatorsMissed += int64(len(c.sys.cells.adjacent[c.cell]) + 1 - len(c.heard))
	c.density = float64(c.radiated) / (float64(len(c.heard)*c.sys.DataSlots) * c.sys.cells.area())
}

func (c *coordinator) Received(f *radio.Frame, _ radio.Reception) {
	switch body := f.Body.(type) {
	case *claim:
		c.recordClaim(body)
		if f.To == c.node {
			c.sys.byNode[f.From].arrived++
			if body.owner != c.cell {
				c.forwards = append(c.forwards, *body)
			}
		}
	case *schedulePacket:
		if slices.Contains(c.sys.cells.adjacent[c.cell], body.cell) {
			c.overhear(body)
		}
	}
}

func (c *coordinator) overhear(b *schedulePacket) {
	c.heard = append(c.heard, b.cell)
	for i := range b.forwards {
		c.recordClaim(&b.forwards[i])
	}
	for _, g := range b.grants {
		if g.owner == b.cell {
			c.radiated += g.radiated()
		}
		if g.owner != c.cell && !slices.Contains(g.overheardBy, c.cell) {
			g.overheardBy, c.known = append(g.overheardBy, c.cell), append(c.known, g)
			c.recordClaim(&g.claim)
			c.forwards = slices.DeleteFunc(c.forwards, func(f claim) bool { return f.ends == g.ends && f.made <= g.made })
		}
	}
}

// recordClaim takes note of a claim. A newer one for another cell means that the link's
// destination has moved there.
func (c *coordinator) recordClaim(cl *claim) {
	known := c.byEnds[cl.key()]
	if known == nil && cl.owner == c.cell {
		known = &cellLink{claim: claim{made: -1}, lastTurn: -1}
		c.links, c.byEnds[cl.key()] = append(c.links, known), known
	}
	if known == nil || cl.made < known.made {
		return
	}
	if cl.made > known.made {
		known.claim = *cl
		if cl.owner != c.cell {
			known.demand = 0
		}
	}
	known.unlisted, known.keepUntil = cl.owner == c.cell, c.sys.sim.Now()+2*relayFrames*c.sys.frameLength
}

func (g *grant) radiated() (sum units.Power) {
	for i := range g.uses {
		sum += g.uses[i].power
	}
	return sum
}

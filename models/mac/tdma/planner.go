package tdma

import (
	"fmt"
	"slices"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/channel/loss"
	"github.com/airtime/airtime/models/mac/tdma/scheduler"
	"github.com/airtime/airtime/models/radio"
	"github.com/airtime/airtime/models/units"
)

// maxLinks bounds one scheduler's matrix of gains at 200 MB.
const maxLinks = 5000

// planner turns claims into grants, by way of a scheduler.
type planner struct {
	sys       *system
	scheduler scheduler.Scheduler

	memory *memory // nil unless the scheduler wants it
	own    int
	// With a memory, frames alternate between the two pools.
	pool, lastPool []*grant
	grants         []*grant // the problem's links: its own, then others' fixed ones, then those expected
}

func newPlanner(sys *system, random *engine.Stream) (*planner, error) {
	s, err := sys.newScheduler(random)
	if err != nil {
		return nil, fmt.Errorf("scheduler: %w", err)
	}
	p := &planner{sys: sys, scheduler: s}
	if _, ok := s.(scheduler.Rememberer); ok {
		p.memory = new(memory)
	}
	return p, nil
}

// reset begins a frame's grants.
func (p *planner) reset() {
	p.grants = p.grants[:0]
	if p.memory != nil {
		p.pool, p.lastPool = p.lastPool, p.pool
	}
}

// add returns a grant for a claim, as yet without slots.
func (p *planner) add(c claim, floor units.Power, coordinator int) *grant {
	if len(p.grants) == len(p.pool) {
		p.pool = append(p.pool, new(grant))
	}
	g := p.pool[len(p.grants)]
	*g = grant{claim: c, floor: floor, quota: p.sys.DataSlots, uses: g.uses[:0], by: coordinator, overheardBy: g.overheardBy[:0]}
	p.grants = append(p.grants, g)
	return g
}

// plan gives slots to the grants that were added, around those of others. Heard
// lists the cells whose schedules for this frame are known, its own among them.
func (p *planner) plan(others []*grant, heard []int) {
	p.own = len(p.grants)
	if !slices.ContainsFunc(p.grants, func(g *grant) bool { return min(g.demand, g.quota) > 0 }) {
		return
	}
	for _, g := range others {
		if len(g.uses) > 0 {
			p.grants = append(p.grants, g)
		}
	}
	fixed := len(p.grants)
	if p.memory != nil {
		p.sys.recalled.load(p.memory)
		p.grants = p.sys.recalled.expect(p.grants, heard)
	}
	if len(p.grants) > maxLinks {
		p.sys.sim.Fail(fmt.Errorf("mac.tdma: one scheduler has %d links, and can take %d; use smaller cells", len(p.grants), maxLinks))
		return
	}
	p.buildProblem(fixed)
	added, err := p.scheduler.Schedule(&p.sys.problem)
	if err == nil {
		err = p.sys.problem.Check(added)
	}
	if err != nil {
		p.sys.sim.Fail(err)
		return
	}
	for _, t := range added {
		g := p.grants[t.Link]
		g.uses = append(g.uses, use{slot: t.Slot, power: t.Power, target: t.Target})
		if g.demand != endless {
			g.demand--
		}
	}
	p.sys.observer.expect(p.grants[:p.own])
}

// remember keeps the frame's grants, once all have been made.
func (p *planner) remember(others []*grant) { p.memory.keep(p.grants[:p.own], others) }

// buildProblem writes the problem, with the gains that the reported positions give.
func (p *planner) buildProblem(fixed int) {
	n, pr := len(p.grants), &p.sys.problem
	pr.Slots, pr.Links, pr.Fixed, p.sys.destinations = p.sys.DataSlots, pr.Links[:0], pr.Fixed[:0], p.sys.destinations[:0]
	pr.Previous, pr.MaxPower = pr.Previous[:0], p.sys.phy.Profile().Power
	for i, g := range p.grants {
		l := scheduler.Link{
			From: g.from, To: g.to, Power: g.Power, Target: g.Target, Floor: g.floor,
			EnergyPerBit: g.EnergyPerBit, EnergyLimit: g.EnergyLimit,
		}
		if g.to == radio.Broadcast {
			l.To = g.from
		}
		switch {
		case i >= fixed:
			pr.Previous = appendUses(pr.Previous, i, g.uses[:min(len(g.uses), g.demand)])
		case i >= p.own:
			pr.Fixed = appendUses(pr.Fixed, i, g.uses)
		default:
			l.Demand = min(g.demand, g.quota)
			if p.memory != nil && l.Demand > 0 {
				pr.Previous = appendUses(pr.Previous, i, p.sys.recalled.usesOf(g.ends))
			}
		}
		pr.Links, p.sys.destinations = append(pr.Links, l), append(p.sys.destinations, loss.Site{Node: g.to, Point: g.destination})
	}
	pr.Gains = slices.Grow(pr.Gains[:0], n*n)[:n*n]
	for len(p.sys.ones) < n {
		p.sys.ones = append(p.sys.ones, 1)
	}
	for i, g := range p.grants {
		row := pr.Gains[i*n : (i+1)*n]
		copy(row, p.sys.ones)
		p.sys.propagation.Attenuate(loss.Site{Node: g.from, Point: g.source}, p.sys.destinations, row)
		row[i] = g.gain
	}
}

func appendUses(list []scheduler.Transmission, link int, uses []use) []scheduler.Transmission {
	for i := range uses {
		u := &uses[i]
		list = append(list, scheduler.Transmission{Link: link, Slot: u.slot, Power: u.power, Target: u.target})
	}
	return list
}

package mobility

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/internal/limit"
	"github.com/airtime/airtime/models/internal/tabular"
)

// This file works out when the nodes of a SUMO file are present.

// findSkips marks the timeline, and returns the time between timesteps and whether
// the road is empty after the last.
func (f *sumoReader) findSkips() (step engine.Time, over bool) {
	for _, n := range f.nodes {
		before := -2
		for _, p := range n.path {
			i := f.steps.find(p.time, max(0, before+1))
			f.steps[i].nodeCount++
			if i == before+1 {
				f.steps[before].spanned = true
			}
			before = i
		}
	}
	p, declared := f.steps.sampling(), f.ranWith("fcd-output.skip-empty")
	if declared && !p.followed {
		// With nobody seen twice in a row, the gaps say little.
		own, err := tabular.ParseTime(cmp.Or(f.options["device.fcd.period"], f.options["step-length"]))
		if err != nil || own == 0 {
			own = engine.Second
		}
		p.step = min(p.step, own)
	}
	found, doubtful := f.steps.markSkips(p, declared, f.Gaps != nil)
	if doubtful >= 0 {
		f.File.File.Warn(f.steps[doubtful+1].line, `there are no timesteps between %v and %v, and nodes on both sides are taken to move straight across; set gaps = "bridge" if so, or gaps = "split" if they were off the road`,
			f.steps[doubtful].time, f.steps[doubtful+1].time)
	}
	if !declared && len(f.steps) > 1 && !f.steps.hasEmpty() && !slices.ContainsFunc(f.steps, func(s timestep) bool { return s.spanned }) {
		f.File.File.Warn(f.steps[1].line, "no node is in two timesteps in a row, so each is taken to stay for at least %v; if SUMO left out empty timesteps, run it without --fcd-output.skip-empty", p.step)
	}
	last := f.steps[len(f.steps)-1]
	if end, err := tabular.ParseTime(f.options["end"]); err == nil && last.time+p.step >= end {
		return p.step, false
	}
	// Without SUMO's options, only the thinning traffic tells a simulation that has run
	// its course from one that --end has cut.
	thinnedOut := f.ids != nil && last.nodeCount == 1 && len(f.nodes) > 1 && p.followed && !f.steps.hasEmpty()
	return p.step, declared || found && last.nodeCount <= 2 || thinnedOut
}

// visit is a node's unbroken time on the road.
type visit struct {
	Track
	rank int32
}

// visits returns a track for each, in order of appearance.
func (f *sumoReader) visits(step engine.Time, over bool) ([]Track, error) {
	final := len(f.steps) - 1
	// missed is the first time after a timestep at which a node could have been seen.
	missed := func(i int) engine.Time {
		if i == final || f.steps[i].skipping {
			return min(f.steps[i].time+step, engine.Never)
		}
		return f.steps[i+1].time
	}
	var all []visit
	for _, n := range f.nodes {
		for start, end, count, i := 0, 1, 1, f.steps.find(n.path[0].time, 0); start < len(n.path); end++ {
			last := i
			if end < len(n.path) {
				back := n.path[end].time
				i = f.steps.find(back, i+1)
				if back == missed(last) || f.Gaps != nil && *f.Gaps == "bridge" {
					continue
				}
				if f.Gaps == nil {
					return nil, tabular.AtLine(f.File.File.Name, f.steps[i].line, f.gapError(n.sumoID, missed(last), back))
				}
			}
			track := Track{Name: f.name(n, count), Path: n.path[start:end], Enter: n.path[start].time, Leave: missed(last)}
			if last == final && !over {
				track.Leave, track.Cut = 0, track.Leave
			}
			all = append(all, visit{track, n.ranks[start]})
			if len(all) > limit.Nodes {
				return nil, tabular.AtLine(f.File.File.Name, f.steps[last].line, errTooManyNodes)
			}
			start, count = end, count+1
		}
	}
	slices.SortFunc(all, func(a, b visit) int { return cmp.Or(cmp.Compare(a.Enter, b.Enter), cmp.Compare(a.rank, b.rank)) })
	tracks, taken := make([]Track, len(all)), map[string]bool{}
	for i, v := range all {
		if taken[v.Name] {
			return nil, fmt.Errorf("%s: two nodes would be called %.40q; rename one", f.File.File.Name, v.Name)
		}
		tracks[i], taken[v.Name] = v.Track, true
	}
	return tracks, nil
}

// name is the id, unless that would not be unique. Names key the random streams.
func (f *sumoReader) name(n *sumoNode, visit int) string {
	name := n.id
	if n.kind != "vehicle" && f.known[sumoID{"vehicle", n.id}] != nil || n.kind == "container" && f.known[sumoID{"person", n.id}] != nil {
		name = n.kind + " " + name
	}
	if visit > 1 {
		name = fmt.Sprintf("%s (%d)", name, visit)
	}
	return name
}

func (f *sumoReader) gapError(id sumoID, at, back engine.Time) error {
	otherwise := ""
	if f.ids != nil && f.Format == nil {
		otherwise = `; if this table is not SUMO's, set format = "waypoints"`
	}
	return fmt.Errorf(`%s %.40q vanished at %v and is back at %v, as after a teleport; set gaps = "split" to make it a new node, or gaps = "bridge" to keep it present and move it straight across%s`,
		id.kind, id.id, at, back, otherwise)
}

package ratecontrol

import (
	"github.com/airtime/airtime/models/radio"
	"github.com/airtime/airtime/models/units"
)

// ARF is automatic rate fallback (Kamerman and Monteban, 1997), with its timer
// counted in frames. It starts at the lowest rate.
type ARF struct {
	Successes int `name:"successes" default:"10" range:"1.." help:"successes in a row after which it tries the next higher rate"`
	Failures  int `name:"failures" default:"2" range:"1.." help:"failures in a row after which it takes the next lower rate; one is enough just after a step up"`
	Timer     int `name:"timer" default:"15" range:"1.." help:"frames at one rate after which a success is also followed by a step up"`
}

// New implements Model.
func (a ARF) New(phy radio.PHY) (Control, error) {
	return &arf{a, phy.Profile().Rates, map[int]arfState{}}, nil
}

type arf struct {
	ARF
	rates []units.Rate
	peers map[int]arfState
}

// arfState is one link's rate, and what has happened since it was chosen.
type arfState struct {
	index                       int
	probing                     bool
	frames, successes, failures int
}

func (a *arf) Rate(peer int) units.Rate { return a.rates[a.peers[peer].index] }

func (a *arf) Report(peer int, o Outcome) {
	r := a.peers[peer]
	r.frames++
	if o.Acked {
		r.successes, r.failures, r.probing = r.successes+1, 0, false
		if (r.successes >= a.Successes || r.frames >= a.Timer) && r.index < len(a.rates)-1 {
			r = arfState{index: r.index + 1, probing: true}
		}
	} else {
		r.successes, r.failures = 0, r.failures+1
		if r.probing || r.failures >= a.Failures {
			r = arfState{index: max(r.index-1, 0)}
		}
	}
	a.peers[peer] = r
}

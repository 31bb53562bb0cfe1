package channel

import (
	"fmt"
	"math"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/channel/loss"
	"github.com/airtime/airtime/models/geo"
	"github.com/airtime/airtime/models/mobility"
	"github.com/airtime/airtime/models/units"
)

// A level is a received power in fixed point, so that a signal can be taken out
// of a sum exactly, in any order. The quietest receiver's noise is noiseLevel,
// which resolves signals 48 dB below it and leaves 138 dB above.
type level = int64

const (
	noiseLevel       = 1 << 16
	maxLevel   level = 1 << 62
	unreached  level = math.MaxInt64
)

// maxCachedLinks bounds the cache at 1 GiB. Senders beyond it share spare rows.
const maxCachedLinks = 1 << 26

// row is what one sender's signal amounts to at every antenna.
type row struct {
	gains  []units.Ratio
	levels []level
	peak   level
	power  units.Power // for which levels hold; 0 if they do not
	layout uint64      // for which gains hold
}

// links computes rows and keeps them until a node moves.
type links struct {
	propagation loss.Propagation
	interval    engine.Time
	perWatt     float64

	paths      []*mobility.Cursor
	sites      []loss.Site
	validUntil engine.Time
	layout     uint64 // counts changes of sites

	cached []*row
	room   int
	spare  []*row
}

func newLinks(p loss.Propagation, interval engine.Time, antennas []Antenna) *links {
	l := &links{propagation: p, interval: interval, layout: 1,
		cached: make([]*row, len(antennas)), room: maxCachedLinks / max(len(antennas), 1)}
	for _, a := range antennas {
		l.paths = append(l.paths, a.Position)
		l.sites = append(l.sites, loss.Site{Node: a.Node})
		l.perWatt = max(l.perWatt, noiseLevel/float64(a.Tuning.Noise))
	}
	return l
}

// threshold returns the level that a power must reach to count as at least p.
func (l *links) threshold(p units.Power) level {
	return max(level(min(float64(p)*l.perWatt+0.5, float64(maxLevel))), 1)
}

// acquire returns the row for a signal that starts now. It stays unchanged until
// release, because a sender has one signal on the air at a time.
func (l *links) acquire(sender int, power units.Power, now engine.Time) (*row, error) {
	if now >= l.validUntil {
		l.locate(now)
	}
	r := l.rowOf(sender)
	if r.layout != l.layout {
		for i := range r.gains {
			r.gains[i] = 1
		}
		l.propagation.Attenuate(l.sites[sender], l.sites, r.gains)
		r.gains[sender] = 0
		r.layout, r.power = l.layout, 0
	}
	if r.power != power {
		if bad := quantize(r, float64(power)*l.perWatt); bad >= 0 {
			return nil, fmt.Errorf("the signal from node %d reaches node %d with %g W, outside the medium's range of 0 to %v",
				l.sites[sender].Node, l.sites[bad].Node, float64(power.Times(r.gains[bad])), l.ceiling())
		}
		r.power = power
	}
	return r, nil
}

func (l *links) ceiling() units.Power { return units.Power(float64(maxLevel) / l.perWatt) }

// quantize fills in r's levels. It returns the index of one out of range, or -1.
func quantize(r *row, scale float64) int {
	levels, peak := r.levels[:len(r.gains)], level(0)
	for i, gain := range r.gains {
		x := float64(float64(gain)*scale) + 0.5
		if !(x >= 0.5 && x < float64(maxLevel)) {
			return i
		}
		levels[i] = level(x)
		peak = max(peak, levels[i])
	}
	r.peak = peak
	return -1
}

func (l *links) rowOf(sender int) *row {
	if r := l.cached[sender]; r != nil {
		return r
	}
	if n := len(l.spare); n > 0 {
		r := l.spare[n-1]
		l.spare, r.layout = l.spare[:n-1], 0
		return r
	}
	r := &row{gains: make([]units.Ratio, len(l.sites)), levels: make([]level, len(l.sites))}
	if l.room > 0 {
		l.room--
		l.cached[sender] = r
	}
	return r
}

func (l *links) release(sender int, r *row) {
	if l.cached[sender] != r {
		l.spare = append(l.spare, r)
	}
}

// locate brings the sites up to date and works out how long they will hold.
func (l *links) locate(now engine.Time) {
	moved := false
	l.validUntil = engine.Never
	for i, path := range l.paths {
		leg := path.Leg(now)
		at := leg.From
		if leg.Velocity == (geo.Point{}) {
			l.validUntil = min(l.validUntil, leg.End)
		} else {
			at, l.validUntil = leg.At(now), now+1
		}
		moved = moved || at != l.sites[i].Point
		l.sites[i].Point = at
	}
	if moved {
		l.layout++
		l.validUntil = max(l.validUntil, now+l.interval)
	}
}

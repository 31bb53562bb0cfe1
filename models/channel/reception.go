package channel

import (
	"math"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/units"
)

// reception is an antenna's lock on one signal.
//
// Errors come as a Poisson process whose rate depends on the SINR, so the signal
// is lost once the integral of that rate passes an exponential variate. Knowing
// that early spares following a signal that is already lost.
type reception struct {
	// What lasts from one signal to the next.
	node           int
	noise          float64    // as a level
	needed         [2]float64 // SINR, to lock on and to capture
	listeningSince engine.Time
	timeLocked     engine.Time // in all, to the end of the current signal

	tx                     *transmission
	start                  engine.Time // of the signal, here
	level, riskLevel, peak level

	// While it is at risk, its SINR has been the same since a time.
	since    engine.Time
	sinr     units.Ratio
	exposure float64
	draw     float64 // uniform on (0, 1), or 0 until it is needed
	_        int     // fills two cache lines
}

func (rx *reception) end() engine.Time { return rx.start + rx.tx.end - rx.tx.start }

func (rx *reception) sinrAt(signal, sum level) float64 {
	return float64(signal) / (rx.noise + float64(sum-signal))
}

// free returns the antennas that could lock on to a signal.
func (g *group) free() uint64 { return g.listening & (^g.locked | g.captures) }

// lock has those of the candidates lock on to a signal at which its SINR suffices.
func (m *medium) lock(g *group, candidates uint64, levels []level, tx *transmission, now engine.Time) {
	if m.mixedWaveforms {
		candidates = g.withWaveform(candidates, tx.sender.waveform)
	}
	start, to, duration := now-m.sensingDelay, tx.signal.To, tx.end-tx.start-m.sensingDelay
	locked := g.detecting(candidates, levels, start)
	if locked == 0 {
		return
	}
	busyBefore := g.busy()
	for set := locked & g.locked; set != 0; set &= set - 1 {
		g.unlock(lowest(set), now)
	}
	var addressed, risky uint64
	for set := locked; set != 0; set &= set - 1 {
		i, own := lowest(set), set&-set
		rx, signal, sum := &g.rx[i], levels[i], g.sums[exactSum][i]
		tolerated := float64(signal)*tx.tolerance - rx.noise
		if tolerated > float64(maxLevel-1) {
			tolerated = float64(maxLevel - 1)
		}
		riskLevel := signal + level(tolerated) - 1
		rx.tx, rx.start, rx.level, rx.riskLevel, rx.peak, rx.exposure, rx.draw = tx, start, signal, riskLevel, 0, 0, 0
		rx.timeLocked += duration
		g.ceiling[i] = riskLevel
		addressed |= own & -bit(rx.node == to)
		risky |= own & -bit(sum >= riskLevel)
	}
	if to == Broadcast {
		addressed = locked
	}
	g.locked, g.addressed, g.atRisk, g.lost = g.locked|locked, g.addressed&^locked|addressed, g.atRisk&^locked, g.lost&^locked
	tx.locked = append(tx.locked, subset{g, locked})
	if watched := addressed | risky; watched != 0 {
		m.judge(g, watched, now)
	}
	m.noteChange(g, locked, busyBefore)
}

// detecting returns those of a set at which a signal has the SINR for a lock, and that
// have listened from its start. It has no branch, since the answers are unpredictable.
func (g *group) detecting(set uint64, levels []level, start engine.Time) (found uint64) {
	for ; set != 0; set &= set - 1 {
		i := lowest(set)
		rx := &g.rx[i]
		found |= set & -set & -(bit(rx.sinrAt(levels[i], g.sums[exactSum][i]) >= rx.needed[g.locked>>i&1]) & bit(rx.listeningSince <= start))
	}
	return found
}

func (g *group) withWaveform(set uint64, waveform int) uint64 {
	for rest := set; rest != 0; rest &= rest - 1 {
		if g.ports[lowest(rest)].waveform != waveform {
			set &^= rest & -rest
		}
	}
	return set
}

// unlock gives up a lock before its signal's end.
func (g *group) unlock(i int, now engine.Time) {
	rx, own := &g.rx[i], uint64(1)<<i
	rx.timeLocked -= rx.end() - now
	g.locked &^= own
	for k := range rx.tx.locked {
		if s := &rx.tx.locked[k]; s.group == g {
			s.members &^= own
		}
	}
}

// judge accounts, at locked antennas, for the time since their sums last changed, and
// starts on the new sums.
func (m *medium) judge(g *group, set uint64, now engine.Time) {
	atRisk, lost := g.atRisk, g.lost
	for ; set != 0; set &= set - 1 {
		i, own := lowest(set), set&-set
		rx, sum := &g.rx[i], g.sums[exactSum][i]
		if atRisk&own != 0 && m.expose(rx, now) {
			lost |= own
		}
		rx.peak, rx.since = max(rx.peak, sum), now
		atRisk &^= own
		ceiling := unreached
		switch {
		case lost&own != 0:
		case sum < rx.riskLevel:
			ceiling = rx.riskLevel
		default:
			rx.sinr = units.Ratio(rx.sinrAt(rx.level, sum))
			if rx.sinr < rx.tx.decoding.MinSINR {
				lost |= own
			} else {
				atRisk |= own
			}
		}
		if g.addressed&own != 0 {
			ceiling = min(ceiling, rx.peak+1)
		}
		g.ceiling[i] = ceiling
	}
	g.atRisk, g.lost = atRisk, lost
}

// expose adds the risk of the time since rx.since, and reports whether the signal is lost.
func (m *medium) expose(rx *reception, now engine.Time) bool {
	d := &rx.tx.decoding
	if d.Payload == nil {
		return false
	}
	from, x := rx.since, rx.exposure
	if payload := min(rx.start+d.HeaderTime, now); from < payload {
		x += d.Header.Hazard(rx.sinr) * float64(payload-from)
		from = payload
	}
	x += d.Payload.Hazard(rx.sinr) * float64(now-from)
	rx.exposure = x
	if rx.draw == 0 {
		rx.draw = m.errors.Keyed(rx.tx.key, uint64(rx.node))
	}
	// The signal survives with probability exp(-x), which lies between 1-x and
	// 1/(1+x). Mostly those bounds settle the matter.
	return rx.draw > 1-x && (rx.draw*(1+x) > 1 || rx.draw > math.Exp(-x))
}

// finish ends the locks of some antennas on a signal that has ended there.
func (m *medium) finish(g *group, set uint64, tx *transmission, now engine.Time) {
	intact := set &^ g.lost
	for rest := set & g.atRisk; rest != 0; rest &= rest - 1 {
		if m.expose(&g.rx[lowest(rest)], now) {
			intact &^= rest & -rest
		}
	}
	if tx.cut {
		intact = 0
	}
	called := set & (^g.quiet | g.addressed)
	if tx.frame == nil {
		called = set
	} else if tx.frame.ForMACs {
		called |= intact
	}
	for rest := called; rest != 0; rest &= rest - 1 {
		i, own := lowest(rest), rest&-rest
		p, rx := g.ports[i], &g.rx[i]
		p.heard, p.outcome = tx.signal, Reception{Intact: intact&own != 0, Power: m.links.power(rx.level)}
		if g.addressed&own != 0 {
			p.outcome.SINR = units.Ratio(rx.sinrAt(rx.level, rx.peak))
		}
	}
	g.locked &^= set
	g.reportDue |= set
	m.changes = append(m.changes, change{subset{g, set}, called, tx.frame, intact})
}

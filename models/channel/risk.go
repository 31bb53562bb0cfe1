package channel

import (
	"math"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/units"
)

// risk follows a reception from when its sum first reaches its ceiling.
//
// Errors come as a Poisson process whose rate depends on the SINR, so the signal
// is lost once the integral of that rate passes an exponential variate. Knowing
// that early spares following a signal that is already lost.
type risk struct {
	riskLevel level // the sum from which it can come to harm

	// While it is at risk, its SINR has been the same since a time.
	since    engine.Time
	hazard   float64 // of the payload, at that SINR
	exposure float64
	// harmless is drawn uniform on (0, 1) when it is first needed. The signal is lost once
	// the exposure exceeds -log(1 - harmless), which is never less than harmless.
	harmless    float64
	payload     *ErrorCurve
	payloadFrom engine.Time
	peak        level // kept only for an addressee

	headerHazard float64
}

// judge accounts, at locked antennas, for the time since their sums last changed, and
// starts on the new sums.
func (m *medium) judge(g *group, set uint64, now engine.Time) {
	if steady := set & g.steady & g.atRisk; steady != 0 {
		set &^= g.judgeSteady(steady, now)
	}
	for ; set != 0; set &= set - 1 {
		m.judgeOne(g, lowest(set), now)
	}
}

// judgeSteady is judgeOne for the commonest case: an overheard payload that was at risk,
// surely survives so far, and stays at risk. It returns those of a set that were so.
func (g *group) judgeSteady(set uint64, now engine.Time) (done uint64) {
	for ; set != 0; set &= set - 1 {
		i := lowest(set)
		r, l, sum := &g.risks[i], &g.locks[i], g.sums[exactSum][i]
		exposure := r.exposure + r.hazard*float64(now-r.since)
		if exposure > r.harmless || sum < r.riskLevel {
			continue
		}
		r.exposure, r.since, r.hazard = exposure, now, r.payload.Hazard(units.Ratio(l.sinrAt(l.level, sum)))
		done |= set & -set
	}
	return done
}

func (m *medium) judgeOne(g *group, i int, now engine.Time) {
	r, l, sum, own := &g.risks[i], &g.locks[i], g.sums[exactSum][i], uint64(1)<<i
	tx := m.transmissions[l.tx]
	d := &tx.decoding
	if g.judged&own == 0 {
		g.judged |= own
		*r = risk{riskLevel: g.ceiling[i], payload: d.Payload, payloadFrom: tx.start + tx.delayTo(g.first+i) + d.HeaderTime}
	}
	lost := g.lost&own != 0 || g.atRisk&own != 0 && r.expose(now)
	atRisk := !lost && sum >= r.riskLevel
	if atRisk {
		sinr := units.Ratio(l.sinrAt(l.level, sum))
		if sinr < d.MinSINR {
			lost, atRisk = true, false
		} else if r.payload != nil {
			r.since, r.hazard = now, r.payload.Hazard(sinr)
			if now < r.payloadFrom {
				r.headerHazard = d.Header.Hazard(sinr)
			}
			if r.harmless == 0 {
				r.harmless = 1 - m.errors.Keyed(tx.key, uint64(l.node))
			}
		}
	}

	ceiling := r.riskLevel
	if lost || atRisk {
		ceiling = unreached
	}
	addressed := g.addressed&own != 0
	if addressed {
		r.peak = max(r.peak, sum)
		ceiling = min(ceiling, r.peak+1)
	}
	g.ceiling[i] = ceiling
	setBits(&g.lost, own, lost)
	setBits(&g.atRisk, own, atRisk)
	setBits(&g.steady, own, !addressed && now >= r.payloadFrom && r.payload != nil && d.MinSINR == 0)
}

// expose adds the risk of the time since r.since, and reports whether the signal is lost.
func (r *risk) expose(now engine.Time) bool {
	if r.payload == nil {
		return false
	}
	from := r.since
	if payload := min(r.payloadFrom, now); from < payload {
		r.exposure += r.headerHazard * float64(payload-from)
		from = payload
	}
	r.exposure += r.hazard * float64(now-from)
	// The signal survives with probability exp(-x), which lies between 1-x and
	// 1/(1+x). Mostly those bounds settle the matter.
	x, draw := r.exposure, 1-r.harmless
	return x > r.harmless && (draw*(1+x) > 1 || draw > math.Exp(-x))
}

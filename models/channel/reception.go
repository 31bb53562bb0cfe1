package channel

import (
	"math"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/units"
)

// reception is a port's lock on one signal.
//
// Errors come as a Poisson process whose rate depends on the SINR, so the signal
// is lost once the integral of that rate passes an exponential variate. Knowing
// that early spares following a signal that is already lost.
type reception struct {
	sender    *port // nil without a lock
	addressed bool
	lost      bool
	atRisk    bool // the sum has been at or above riskLevel from since on

	level, riskLevel, peak level

	since    engine.Time
	sinr     units.Ratio
	exposure float64
	draw     float64 // uniform on (0, 1)
}

func (p *port) sinr(signal, sum level) float64 {
	return float64(signal) / (p.noise + float64(sum-signal))
}

func (p *port) tryLock(sender *port, signal level, now engine.Time) bool {
	m, tx := p.medium, &sender.tx
	sum := m.sums[p.index]
	needed := p.detection
	if p.rx.sender != nil {
		needed = p.capture
	}
	if p.sinr(signal, sum) < needed || p.listeningSince > tx.start || p.waveform != sender.waveform {
		return false
	}
	// The margin keeps rounding on the safe side: a risk of zero is harmless.
	tolerated := min(float64(signal)/tx.safeSINR*(1-1e-9)-p.noise, float64(maxLevel-1))
	p.rx = reception{
		sender: sender, addressed: tx.signal.To == p.node || tx.signal.To == Broadcast,
		level: signal, riskLevel: signal + level(tolerated) - 1,
	}
	if p.capture == 0 {
		m.lockLevels[p.index] = unreached
	}
	p.follow(now)
	p.noteChange()
	return true
}

// judge accounts for the time since the sum last changed, and starts on the new
// sum.
func (p *port) judge(now engine.Time, sum level) {
	rx := &p.rx
	if rx.atRisk {
		p.expose(now)
	}
	rx.peak = max(rx.peak, sum)
	rx.atRisk = !rx.lost && sum >= rx.riskLevel
	if rx.atRisk {
		rx.since, rx.sinr = now, units.Ratio(p.sinr(rx.level, sum))
		if rx.sinr < rx.sender.tx.signal.Decoding.MinSINR {
			rx.lost, rx.atRisk = true, false
		}
	}
}

func (p *port) expose(now engine.Time) {
	rx := &p.rx
	tx := &rx.sender.tx
	d := &tx.signal.Decoding
	if d.Payload == nil {
		return
	}
	from := rx.since
	if payload := min(tx.start+d.HeaderTime, now); from < payload {
		rx.exposure += d.Header.Hazard(rx.sinr) * float64(payload-from)
		from = payload
	}
	rx.exposure += d.Payload.Hazard(rx.sinr) * float64(now-from)

	if rx.draw == 0 {
		rx.draw = p.medium.errors.Keyed(uint64(rx.sender.node)<<40+tx.serial, uint64(p.node))
	}
	// The signal survives with probability exp(-x), which lies between 1-x and
	// 1/(1+x). Mostly those bounds settle the matter.
	x := rx.exposure
	rx.lost = rx.draw > 1-x && (rx.draw*(1+x) > 1 || rx.draw > math.Exp(-x))
}

func (p *port) finishReception(now engine.Time) {
	m, rx := p.medium, &p.rx
	if rx.atRisk {
		p.expose(now)
	}
	p.heard = rx.sender.tx.signal
	p.outcome = Reception{Intact: !rx.lost && !rx.sender.tx.cut, Power: m.links.power(rx.level)}
	if rx.addressed {
		p.outcome.SINR = units.Ratio(p.sinr(rx.level, rx.peak))
	}
	rx.sender = nil
	m.lockLevels[p.index] = p.sensitivity
	p.follow(now)
	p.noteChange()
}

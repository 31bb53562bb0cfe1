package channel

import (
	"unsafe"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/units"
)

// port is the medium's view of one antenna.
type port struct {
	medium *medium
	index  int32

	listening bool
	loud      bool // the sum is at or above the sensing threshold
	carrier   bool // and has been for the sensing delay
	reportDue bool // the receiver is due a report
	likeNS3   bool

	sensing, sensitivity level
	noise                float64 // as a level
	rx                   reception

	loudSince, listeningSince engine.Time
	detection, capture        float64
	node, waveform            int
	receiver                  Receiver
	heard                     *Signal // ended at this instant, and not yet reported
	outcome                   Reception
	state                     [2]unsafe.Pointer

	tx          transmission
	row         *row     // its own, if it has one
	delayedCopy *arrival // that this is the port of, or nil for an antenna

	incoming []*arrival // the delayed signals that are at the antenna now

	headerEnd *engine.Timer // of its own signal; nil until a port with likeNS3 needs it
}

func newPort(m *medium, index int, a Antenna, waveform int) port {
	t := a.Tuning
	m.likeNS3 = m.likeNS3 || t.LikeNS3
	return port{
		medium: m, index: int32(index), node: a.Node, receiver: a.Receiver, state: stateOf(a), waveform: waveform, likeNS3: t.LikeNS3,
		sensing: m.links.threshold(t.Sensing), sensitivity: m.links.threshold(t.Sensitivity),
		noise: float64(t.Noise) * m.links.perWatt, detection: float64(t.Detection), capture: float64(t.Capture),
	}
}

func (p *port) Transmit(s *Signal) {
	p.Sleep()
	if err := p.medium.start(p, s); err != nil {
		p.medium.sim.Fail(err)
	}
}

func (p *port) Sleep() {
	p.listening, p.loud, p.carrier, p.rx.sender = false, false, false, nil
	m, i := p.medium, p.index
	m.floors[i], m.ceilings[i], m.lockLevels[i] = 0, unreached, unreached
}

func (p *port) Wake() bool {
	p.listening, p.listeningSince = true, p.medium.sim.Now()
	p.medium.lockLevels[p.index] = p.sensitivity
	return p.senseAfresh()
}

func (p *port) PowerWithout(sender Port) units.Power {
	m := p.medium
	sum := m.sums[p.index]
	if from := sender.(*port); from.medium == m && from.tx.end > m.sim.Now() {
		sum -= from.tx.row.at(p.index)
	}
	for _, a := range p.incoming {
		if a.node == sender.(*port).node && a.tx.end > m.sim.Now() {
			sum -= a.reach.levels[0]
		}
	}
	return m.links.power(sum)
}

func (p *port) SetSensing(threshold units.Power) bool {
	before := p.sensing
	p.sensing = p.medium.links.threshold(threshold)
	if p.carrier && p.sensing <= before {
		p.follow(p.medium.sim.Now())
		return true
	}
	return p.listening && p.senseAfresh()
}

// senseAfresh finds the carrier for a port that has not been following it. It
// leaves out signals younger than the sensing delay, or else a radio that wakes
// as another starts to send would sense it or not by the order of their events.
func (p *port) senseAfresh() bool {
	m := p.medium
	now, sum := m.sim.Now(), m.sums[p.index]
	p.loud, p.carrier, p.loudSince = sum >= p.sensing, sum >= p.sensing, -1
	for i := len(m.undetected) - 1; i >= 0 && p.carrier; i-- {
		tx := &m.undetected[i].tx
		if tx.start+m.delay <= now {
			break
		}
		sum -= tx.row.at(p.index)
		if sum < p.sensing {
			p.carrier, p.loudSince = false, tx.start
			tx.madeLoud = append(tx.madeLoud, p)
		}
	}
	p.follow(now)
	return p.carrier
}

// follow takes note of the current sum and publishes the band around it.
func (p *port) follow(now engine.Time) {
	m := p.medium
	floor, ceiling := level(0), p.sensing
	if p.loud {
		floor, ceiling = p.sensing, unreached
	}
	if rx := &p.rx; rx.sender != nil {
		sum := m.sums[p.index]
		p.judge(now, sum)
		if rx.atRisk {
			floor, ceiling = max(floor, sum), min(ceiling, sum+1)
		} else if !rx.lost {
			ceiling = min(ceiling, rx.riskLevel)
		}
		if rx.addressed {
			ceiling = min(ceiling, rx.peak+1)
		}
	}
	m.floors[p.index], m.ceilings[p.index] = floor, ceiling
}

func (p *port) noteChange() {
	if !p.reportDue {
		p.reportDue = true
		p.medium.changed = append(p.medium.changed, p)
	}
}

func (p *port) report() {
	p.reportDue = false
	if s := p.heard; s != nil {
		p.heard = nil
		p.receiver.Heard(s, p.outcome)
	}
	if p.listening {
		p.receiver.Sense(p.carrier, p.rx.sender != nil)
	}
}

package channel

import (
	"fmt"
	"slices"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/channel/loss"
	"github.com/airtime/airtime/models/setting"
)

// medium moves signals through their three moments: start, detection and end.
type medium struct {
	sim    *engine.Sim
	delay  engine.Time
	links  *links
	errors *engine.Stream
	ports  []port

	// One entry per port: the received power, the band [floor, ceiling) that it
	// may wander in unwatched, and the least level that the port would lock on to.
	sums, floors, ceilings, lockLevels []level

	// peaks is the sum of each signal's strongest level, and so bounds every sum.
	peaks level

	undetected []*port // senders, by start
	onAir      []*port // senders, by end
	timer      *engine.Timer

	hits           []int32
	ended, changed []*port
}

// transmission is a port's own signal while it is on the air.
type transmission struct {
	signal     *Signal
	start, end engine.Time
	row        *row
	serial     uint64
	safeSINR   float64
	roused     []int32 // ports that it took above their sensing threshold
	locked     []int32 // ports that locked on to it, though they may since have left
}

// Propagation returns the gains of the medium, for node ids up to nodes.
func (s Settings) Propagation(sim *engine.Sim, nodes int) (loss.Propagation, error) {
	if s.Loss == nil {
		s.Loss = setting.Defaults[loss.LogDistance]()
	}
	return s.Loss.New(sim, nodes)
}

// Connect implements Model.
func (s Settings) Connect(sim *engine.Sim, antennas []Antenna) ([]Port, error) {
	lastNode := 0
	for _, a := range antennas {
		lastNode = max(lastNode, a.Node)
	}
	propagation, err := s.Propagation(sim, lastNode)
	if err != nil {
		return nil, err
	}
	n := len(antennas)
	m := &medium{
		sim: sim, delay: s.SensingDelay, errors: sim.Stream("channel", "errors"),
		links: newLinks(propagation, s.PositionInterval, antennas), ports: make([]port, n),
		sums: make([]level, n), floors: make([]level, n), ceilings: make([]level, n), lockLevels: make([]level, n),
		hits: make([]int32, n),
	}
	m.timer = sim.NewEarlyTimer(m.step)
	ports := make([]Port, n)
	waveforms := map[string]int{}
	for i, a := range antennas {
		if waveforms[a.Tuning.Waveform] == 0 {
			waveforms[a.Tuning.Waveform] = len(waveforms) + 1
		}
		m.ports[i] = newPort(m, i, a, waveforms[a.Tuning.Waveform])
		m.ports[i].Wake()
		ports[i] = &m.ports[i]
	}
	return ports, nil
}

func (m *medium) start(sender *port, s *Signal) error {
	now := m.sim.Now()
	if s.Airtime <= m.delay {
		return fmt.Errorf("node %d sent a frame of %v, which is over before the channel's sensing_delay of %v", sender.node, s.Airtime, m.delay)
	}
	row, err := m.links.acquire(int(sender.index), s.Power, now)
	if err != nil {
		return err
	}
	if m.peaks += row.peak; m.peaks >= maxLevel {
		return fmt.Errorf("the signals on the air at %v could add up to more than %v at one receiver, the most that the medium can hold; is the loss too low?",
			now, m.links.ceiling())
	}
	tx := &sender.tx
	*tx = transmission{s, now, now + s.Airtime, row, tx.serial + 1, s.Decoding.safeSINR(), tx.roused[:0], tx.locked[:0]}

	for _, i := range addRow(m.sums, row.levels, m.ceilings, m.hits) {
		p := &m.ports[i]
		if !p.loud && m.sums[i] >= p.sensing {
			p.loud, p.loudSince = true, now
			tx.roused = append(tx.roused, i)
		}
		p.follow(now)
	}

	place := len(m.onAir)
	for place > 0 && m.onAir[place-1].tx.end > tx.end {
		place--
	}
	m.onAir = slices.Insert(m.onAir, place, sender)
	m.undetected = append(m.undetected, sender)
	m.arm()
	return nil
}

// step settles everything due at this instant before it tells any radio, since
// a radio may answer by transmitting.
func (m *medium) step() {
	now := m.sim.Now()
	for len(m.onAir) > 0 && m.onAir[0].tx.end == now {
		m.end(m.onAir[0], now)
		m.onAir = slices.Delete(m.onAir, 0, 1)
	}
	// Only now, so that no sender senses a signal that ended with its own.
	for _, p := range m.ended {
		p.Wake()
	}
	for len(m.undetected) > 0 && m.undetected[0].tx.start+m.delay == now {
		m.detect(m.undetected[0], now)
		m.undetected = slices.Delete(m.undetected, 0, 1)
	}
	m.arm()

	for _, p := range m.changed {
		p.report()
	}
	for _, p := range m.ended {
		p.receiver.Sent()
		p.report()
	}
	m.changed, m.ended = m.changed[:0], m.ended[:0]
}

func (m *medium) arm() {
	if len(m.onAir) == 0 {
		return
	}
	next := m.onAir[0].tx.end
	if len(m.undetected) > 0 {
		next = min(next, m.undetected[0].tx.start+m.delay)
	}
	if !m.timer.Pending() || m.timer.When() != next {
		m.timer.At(next)
	}
}

func (m *medium) detect(sender *port, now engine.Time) {
	tx := &sender.tx
	for _, i := range tx.roused {
		if p := &m.ports[i]; p.loud && p.loudSince == tx.start {
			p.carrier = true
			p.touch()
		}
	}
	for _, i := range findDominant(m.sums, tx.row.levels, m.lockLevels, m.hits) {
		if m.ports[i].tryLock(sender, now) {
			tx.locked = append(tx.locked, i)
		}
	}
}

func (m *medium) end(sender *port, now engine.Time) {
	tx := &sender.tx
	for _, i := range tx.locked {
		if p := &m.ports[i]; p.rx.sender == sender {
			p.finishReception(now)
		}
	}
	for _, i := range subtractRow(m.sums, tx.row.levels, m.floors, m.hits) {
		p := &m.ports[i]
		if p.loud && m.sums[i] < p.sensing {
			if p.carrier {
				p.touch()
			}
			p.loud, p.carrier = false, false
		}
		p.follow(now)
	}
	m.peaks -= tx.row.peak
	m.links.release(int(sender.index), tx.row)
	m.ended = append(m.ended, sender)
}

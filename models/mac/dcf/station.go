package dcf

import (
	"fmt"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/mac"
	"github.com/airtime/airtime/models/mac/ratecontrol"
	"github.com/airtime/airtime/models/radio"
	"github.com/airtime/airtime/models/units"
)

// Station is one node's DCF. It is a mac.MAC.
type Station struct {
	access contention
	state  state
	node   int

	navReset  *engine.Timer
	navBefore engine.Time // the NAV before the RTS that navReset would undo

	parameters
	host   mac.Host
	phy    radio.PHY
	agenda Agenda
	rates  ratecontrol.Control

	exchange
	deadline engine.Time
	sequence uint64

	// next is the frame that follows another after SIFS.
	next      radio.Frame
	nextTimer *engine.Timer

	attempts, failures *int64
}

// NewStation returns a station that sends what the agenda gives it.
func (s Settings) NewStation(host mac.Host, agenda Agenda) (*Station, error) {
	phy := host.Radio.PHY()
	p, err := s.resolve(phy)
	if err != nil {
		return nil, err
	}
	if s.Rate == nil {
		s.Rate = ratecontrol.Constant{}
	}
	rates, err := s.Rate.New(phy)
	if err != nil {
		return nil, fmt.Errorf("rate: %w", err)
	}
	st := &Station{
		parameters: p, host: host, node: host.Radio.Node(), phy: phy, agenda: agenda, rates: rates, deadline: engine.Never,
		attempts: host.Counter("mac_attempts"), failures: host.Counter("mac_failures"),
	}
	sim := host.Sim
	st.access = contention{
		sim: sim, timer: sim.NewTimer(st.begin), random: host.Random,
		slot: p.slot, difs: p.difs, eifs: p.eifs, cwMin: p.cwMin,
	}
	st.replyTimer, st.nextTimer, st.navReset = sim.NewTimer(st.timedOut), sim.NewTimer(st.sendNext), sim.NewTimer(st.releaseNAV)
	return st, nil
}

// Start begins with a backoff, so that stations switched on together do not all
// send at once.
func (s *Station) Start() { s.access.backOff(s.cwMin) }

// Queued has the station contend, if the agenda has anything for it.
func (s *Station) Queued() {
	if s.state != contending || s.access.wanted {
		return
	}
	if _, ok := s.agenda.Next(); ok {
		s.access.request()
	}
}

// MaxPacket implements mac.MAC.
func (s *Station) MaxPacket() units.Size {
	if s.phy.Profile().FrameTime > 0 {
		return unlimited
	}
	return maxMSDU
}

// Busy implements radio.Listener.
func (s *Station) Busy() { s.access.mediumBusy() }

// Idle implements radio.Listener.
func (s *Station) Idle() { s.access.mediumIdle() }

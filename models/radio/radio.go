package radio

import (
	"fmt"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/channel"
	"github.com/airtime/airtime/models/energy"
	"github.com/airtime/airtime/models/units"
)

// Radio is one node's half-duplex transceiver.
type Radio struct {
	sim      *engine.Sim
	listener Listener
	meter    energy.Meter

	busy, lockIsBusy bool
	drowsy           bool // will sleep when its frame is over

	node    int
	air     *Air
	phy     PHY
	port    channel.Port
	antenna channel.Antenna
	power   units.Power
	out     transmission
}

// transmission is a radio's own frame, while and after it is on the air.
type transmission struct {
	frame      Frame
	signal     channel.Signal
	start      engine.Time
	receptions int
	receipt    Reception // at the addressee
}

// Node returns the radio's address.
func (r *Radio) Node() int { return r.node }

// PHY returns the radio's physical layer.
func (r *Radio) PHY() PHY { return r.phy }

// Attach gives the radio its MAC, once, and so puts it on the air.
func (r *Radio) Attach(l Listener) {
	r.listener, r.antenna.State = l, [2]any{r, l}
	r.air.radios = append(r.air.radios, r)
}

// State returns what the radio is doing.
func (r *Radio) State() energy.State { return r.meter.State() }

// Usage returns the time and energy spent so far.
func (r *Radio) Usage() energy.Usage { return r.meter.Read(r.sim.Now()) }

// Power returns the power of frames that name none.
func (r *Radio) Power() units.Power { return r.power }

// Interference returns the noise and all signals at the antenna now, except the
// sender's. It is for observers: a real radio knows less.
func (r *Radio) Interference(sender *Radio) units.Power {
	return r.antenna.Tuning.Noise + r.port.PowerWithout(sender.port)
}

// SetPower changes the power of later frames that name none.
func (r *Radio) SetPower(p units.Power) { r.power = p }

// SetSensing changes the power at which the radio senses a carrier.
func (r *Radio) SetSensing(threshold units.Power) {
	r.antenna.Tuning.Sensing = threshold
	if r.port == nil {
		return
	}
	carrier := r.port.SetSensing(threshold)
	if state := r.State(); state == energy.Idle || state == energy.Receive {
		r.sense(carrier, state == energy.Receive)
	}
}

// Transmit sends a frame, and abandons any that is being received. The frame's
// Cargo and Body must stay unchanged until Listener.Sent. Calling it on a radio
// that is asleep or transmitting fails the run.
func (r *Radio) Transmit(f Frame) {
	if state := r.State(); state == energy.Sleep || state == energy.Transmit {
		r.sim.Fail(fmt.Errorf("node %d cannot send a %s frame at %v: its radio is in the state %v", r.node, f.Kind, r.sim.Now(), state))
		return
	}
	if f.From = r.node; f.Power == 0 {
		f.Power = r.power
	}
	for _, piece := range f.Cargo {
		piece.Packet.Tries.Sent++
	}
	now, out := r.sim.Now(), &r.out
	*out = transmission{frame: f, start: now, signal: channel.Signal{
		Power: f.Power, To: f.To, Content: out,
		Airtime: r.phy.Airtime(f.Kind, f.Size, f.Rate), Decoding: r.phy.Decoding(f.Kind, f.Rate),
	}}
	r.meter.Radiate(now, f.Power)
	if r.air.sent++; r.air.capture != nil {
		r.air.capture.Add(r.captureRow())
	}
	r.port.Transmit(&out.signal)
	r.setBusy(true)
}

// Sleep turns the radio off, after its own frame if it is sending one. A
// sleeping radio hears nothing.
func (r *Radio) Sleep() {
	if r.drowsy = r.State() == energy.Transmit; !r.drowsy {
		r.meter.Enter(r.sim.Now(), energy.Sleep)
		r.port.Sleep()
		r.setBusy(true)
	}
}

// Wake turns the radio on, in time for a frame that starts at this instant.
func (r *Radio) Wake() {
	r.drowsy = false
	if r.State() == energy.Sleep {
		r.sense(r.port.Wake(), false)
	}
}

func (r *Radio) sense(carrier, locked bool) {
	state := energy.Idle
	if locked {
		state = energy.Receive
	}
	if state != r.State() {
		r.meter.Enter(r.sim.Now(), state)
	}
	r.setBusy(carrier || locked && r.lockIsBusy)
}

func (r *Radio) setBusy(busy bool) {
	if busy == r.busy {
		return
	}
	if r.busy = busy; busy {
		r.listener.Busy()
	} else {
		r.listener.Idle()
	}
}

// receiver is the radio as the medium sees it.
type receiver struct{ *Radio }

func (r receiver) Sense(carrier, locked bool) {
	if r.State() != energy.Transmit {
		r.sense(carrier, locked)
	}
}

func (r receiver) Heard(s *channel.Signal, reception Reception) {
	if r.State() == energy.Receive {
		r.meter.Enter(r.sim.Now(), energy.Idle)
	}
	in := s.Content.(*transmission)
	if s.To == r.node {
		in.receipt = reception
	}
	if !reception.Intact {
		r.listener.Corrupted()
		return
	}
	in.receptions++
	r.listener.Received(&in.frame, reception)
}

func (r receiver) Sent() {
	r.meter.Enter(r.sim.Now(), energy.Idle)
	if r.drowsy {
		r.Sleep()
	}
	r.air.ended(&r.out, true)
	var receipt Reception
	if r.phy.Profile().FreeAcks && r.out.frame.Kind == Data {
		receipt = r.out.receipt
	}
	r.listener.Sent(&r.out.frame, receipt)
}

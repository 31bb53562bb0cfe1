package scripting

import (
	"fmt"
	"slices"

	lua "github.com/yuin/gopher-lua"

	"github.com/airtime/airtime/models/mac"
	"github.com/airtime/airtime/models/network"
	"github.com/airtime/airtime/models/packet"
	"github.com/airtime/airtime/models/radio"
	"github.com/airtime/airtime/models/setting"
	"github.com/airtime/airtime/models/units"
)

type customMAC struct {
	Maker  function   `name:"new" positional:"true" required:"true" help:"function(station), called for each node at time zero; returns a table of handlers"`
	Header units.Size `name:"header" default:"0" range:"0..1000" help:"bytes that a data frame adds to its packet"`
	packet.Limits
}

func (m customMAC) New(host mac.Host) (mac.MAC, error) {
	return &station{maker: m.Maker.callback(), header: m.Header, host: host}, nil
}

// The handlers that a custom MAC may have.
const (
	onQueued = iota
	onSent
	onReceived
	onCorrupted
	onBusy
	onIdle
	onOff
	onOn
)

var handlerNames = [...]string{"queued", "sent", "received", "corrupted", "busy", "idle", "off", "on"}

// station is a node's side of a MAC in Lua.
type station struct {
	maker    callback
	header   units.Size
	host     mac.Host
	handlers [len(handlerNames)]*lua.LFunction

	busy, sending bool
	// cargo is the packet that the script has taken, whole. It stays in the queue,
	// and does not expire, until the script is done with it.
	cargo []packet.Piece
}

func (s *station) Start() {
	r := s.maker.r
	answer := s.maker.ask(r.object("station", s, func(t *lua.LTable) { t.RawSetString("node", r.nodeByID(s.host.Radio.Node())) }))
	handlers, ok := answer.(*lua.LTable)
	if !ok {
		s.maker.reject("mac.custom", fmt.Errorf("the function returned %s; expected a table of handlers", answer.Type()))
		return
	}
	for key, value := range pairs(handlers) {
		name := r.lua.ToString(nil, key)
		i := slices.Index(handlerNames[:], name)
		if i < 0 {
			s.maker.reject("mac.custom", setting.Unknown("handler", name, handlerNames[:]))
		} else if s.handlers[i], ok = value.(*lua.LFunction); !ok {
			s.maker.reject("mac.custom", fmt.Errorf("the handler %s is a %s; expected a function", name, value.Type()))
		}
	}
}

func (s *station) handle(event int, args ...lua.LValue) {
	if fn := s.handlers[event]; fn != nil {
		s.maker.r.callBack(fn, args...)
	}
}

// Queued comes in an event of its own, since the queue is in the midst of a change.
func (s *station) Queued() {
	if s.handlers[onQueued] != nil {
		s.host.Sim.After(0, func() { s.handle(onQueued) })
	}
}

func (s *station) Busy()      { s.busy = true; s.handle(onBusy) }
func (s *station) Idle()      { s.busy = false; s.handle(onIdle) }
func (s *station) Corrupted() { s.handle(onCorrupted) }

func (s *station) SwitchedOff() { s.handle(onOff) }
func (s *station) SwitchedOn()  { s.handle(onOn) }

func (*station) Protocol() mac.Protocol { return mac.Protocol{Name: "mac.custom"} }

func (s *station) MaxPacket() units.Size {
	if phy := s.host.Radio.PHY(); phy.Profile().FrameTime > 0 {
		return phy.Capacity(slices.Max(phy.Profile().Rates), phy.Profile().FrameTime) - s.header
	}
	return 1 << 30
}

func (s *station) Received(f *radio.Frame, reception radio.Reception) {
	if f.To == s.host.Radio.Node() || f.To == radio.Broadcast {
		for _, piece := range f.Cargo {
			s.host.Deliver(piece)
		}
	}
	if s.handlers[onReceived] != nil {
		t := s.frameTable(f)
		t.RawSetString("power_dbm", lua.LNumber(reception.Power.DBm()))
		if reception.SINR > 0 {
			t.RawSetString("sinr_db", lua.LNumber(reception.SINR.DB()))
		}
		s.handle(onReceived, t)
	}
}

func (s *station) Sent(f *radio.Frame, receipt radio.Reception) {
	if s.sending = false; s.handlers[onSent] != nil {
		t := s.frameTable(f)
		if s.host.Radio.PHY().Profile().FreeAcks {
			t.RawSetString("acked", lua.LBool(receipt.Intact))
		}
		s.handle(onSent, t)
	}
}

func (s *station) frameTable(f *radio.Frame) *lua.LTable {
	r := s.maker.r
	t := r.lua.L.CreateTable(0, 7)
	t.RawSetString("kind", lua.LString(f.Kind))
	t.RawSetString("from", r.nodeByID(f.From))
	t.RawSetString("to", r.nodeByID(f.To))
	t.RawSetString("size", lua.LNumber(f.Size))
	if data, ok := f.Body.(lua.LValue); ok {
		t.RawSetString("data", data)
	}
	return t
}

// take returns the packet at the head of the queue, or nil.
func (s *station) take() *packet.Packet {
	if first := s.host.Queue.First(); len(s.cargo) == 0 && first != nil {
		s.cargo = s.host.Queue.Load(s.cargo, first, 0)
	}
	if len(s.cargo) == 0 {
		return nil
	}
	return s.cargo[0].Packet
}

// station returns the station that a method acts on. After the run its packets
// have been booked, and must not be booked again.
func (c call) station() *station {
	s := self[*station](c)
	if c.r.stage == finished {
		c.failf("the run is over")
	}
	return s
}

func (r *run) stationPacket(c call) int {
	p := c.station().take()
	if p == nil {
		return c.give(lua.LNil)
	}
	t := r.packetTable(p)
	t.RawSetString("next_hop", r.nodeByID(p.To))
	return c.give(t)
}

// frameSettings is what station:transmit takes.
type frameSettings struct {
	Kind  string       `name:"kind" default:"data" help:"\"data\" carries the station's packet; any other word names a frame of the MAC's own"`
	To    network.Node `name:"to" auto:"the packet's next hop, or \"broadcast\"" help:"whom a frame of the MAC's own is for"`
	Size  *units.Size  `name:"size" auto:"14" range:"1..1GB" help:"size of a frame of the MAC's own"`
	Rate  *units.Rate  `name:"rate" auto:"the radio's lowest" help:"bit rate"`
	Power *units.Power `name:"power" auto:"the radio's" range:"-60dBm..60dBm" help:"transmit power"`
	Data  any          `name:"data" help:"any value, for the receivers' handlers"`
}

func (r *run) stationTransmit(c call) int {
	s, given := c.station(), setting.Defaults[frameSettings]()
	f := radio.Frame{Kind: radio.Data}
	if c.L.GetTop() > 1 {
		f.Body = c.decodeAddressed(2, &given)
	}
	if s.sending || s.host.Radio.Asleep() {
		c.failf("the radio is asleep, or still sending")
	}
	if given.Kind == "" {
		c.failf("kind: it is empty")
	}
	if f.Kind = radio.Kind(given.Kind); given.Power != nil {
		f.Power = *given.Power
	}
	if f.Kind == radio.Data {
		s.fillData(c, &f, given)
	} else {
		s.fillOwn(c, &f, given)
	}
	s.sending = true
	s.host.Radio.Transmit(f)
	return c.give(lua.LNumber(s.host.Radio.PHY().Airtime(f.Kind, f.Size, f.Rate).Seconds()))
}

func (s *station) rate(c call, given *units.Rate, lowest units.Rate) units.Rate {
	if given == nil || *given == lowest {
		return lowest
	}
	c.check(s.host.Radio.PHY().CheckRate(*given))
	return *given
}

func (s *station) fillData(c call, f *radio.Frame, given frameSettings) {
	p, phy := s.take(), s.host.Radio.PHY()
	switch {
	case p == nil:
		c.failf("there is no packet to send")
	case given.To != nil || given.Size != nil:
		c.failf("a data frame takes its address and size from its packet")
	}
	f.To, f.Size, f.Cargo, f.Retry = p.To, p.Size+s.header, s.cargo, p.Tries.Sent > 0
	f.Rate = s.rate(c, given.Rate, phy.Profile().Rates[0])
	if length := phy.Profile().FrameTime; length > 0 && f.Size > phy.Capacity(f.Rate, length) {
		c.failf("%d bytes do not fit in a frame of %v at %v", f.Size, length, f.Rate)
	}
}

func (s *station) fillOwn(c call, f *radio.Frame, given frameSettings) {
	f.Size, f.Rate = 14, s.rate(c, given.Rate, s.host.Radio.PHY().Profile().BasicRates[0])
	if given.To != nil {
		f.To = given.To.Address()
	}
	if given.Size != nil {
		f.Size = *given.Size
	}
}

// release takes the packet from the script.
func (s *station) release(c call) []packet.Piece {
	if s.take() == nil {
		c.failf("there is no packet")
	}
	cargo := s.cargo
	s.cargo = nil
	return cargo
}

func (r *run) stationDone(c call) int {
	s := c.station()
	s.host.Queue.Confirm(s.release(c))
	return 0
}

func (r *run) stationDrop(c call) int {
	s, reason := c.station(), c.text(2, "reason")
	if reason == "" {
		c.failf("reason: it is empty")
	}
	s.host.Queue.Abandon(s.release(c), packet.Reason(reason))
	return 0
}

func (r *run) stationSleep(c call) int {
	c.station().host.Radio.Sleep()
	return 0
}

func (r *run) stationWake(c call) int {
	c.station().host.Radio.Wake()
	return 0
}

func (r *run) stationState(c call) int {
	s := self[*station](c)
	return c.give(lua.LString(s.host.Radio.State().String()), lua.LBool(s.busy))
}

func (r *run) stationAirtime(c call) int {
	s, size := self[*station](c), units.Size(0)
	var rate *units.Rate
	if c.argument(2, "size", &size); c.L.Get(3) != lua.LNil {
		c.argument(3, "rate", &rate)
	}
	if size < 1 || size > 1<<30 {
		c.failf("size: %d is not allowed; it must be 1 to 1GB", size)
	}
	phy := s.host.Radio.PHY()
	return c.give(lua.LNumber(phy.Airtime(radio.Data, size+s.header, s.rate(c, rate, phy.Profile().Rates[0])).Seconds()))
}

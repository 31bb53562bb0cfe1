package tdma

import (
	"errors"
	"fmt"
	"reflect"
	"strings"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/geo"
	"github.com/airtime/airtime/models/mac"
	"github.com/airtime/airtime/models/mac/ratecontrol"
	"github.com/airtime/airtime/models/mac/tdma/powercontrol"
	"github.com/airtime/airtime/models/mac/tdma/scheduler"
	"github.com/airtime/airtime/models/packet"
	"github.com/airtime/airtime/models/setting"
	"github.com/airtime/airtime/models/units"
)

// Settings configures the MAC. All its nodes in a run must have the same.
type Settings struct {
	Radius units.Length `name:"radius" default:"20m" range:"1cm..1000km" help:"distance from a cell's centre to its vertices; no link should be longer"`
	Rings  *int         `name:"rings" auto:"enough for all nodes at the start" range:"0..500" help:"rings of cells around the central one: 2 gives 19 cells"`
	Center *geo.Point   `name:"center" auto:"{0, 0}, or the middle of the nodes if rings is left out and that takes fewer" help:"position of the central coordinator"`

	ContentionSlots int          `name:"contention_slots" default:"3" range:"0..10000" help:"slots of a frame for requests"`
	SchedulingSlots int          `name:"scheduling_slots" default:"7" range:"0..1000" help:"slots for the coordinators' schedules; cells that share one are as far apart as can be"`
	DataSlots       int          `name:"data_slots" default:"90" range:"1..10000" help:"slots for data"`
	Slot            engine.Time  `name:"slot" default:"1ms" range:"10us..10s" help:"length of a data slot"`
	ContentionSlot  *engine.Time `name:"contention_slot" auto:"slot" range:"10us..10s" help:"length of a contention slot"`
	SchedulingSlot  *engine.Time `name:"scheduling_slot" auto:"slot" range:"10us..10s" help:"length of a scheduling slot, which a schedule fills"`
	Guard           engine.Time  `name:"guard" default:"0s" range:"0s..1s" help:"silence after each frame, for a channel with propagation delay"`
	Rotate          bool         `name:"rotate" default:"true" help:"whether the order of the scheduling slots moves on by one each frame; a cell that schedules earlier gets more data slots"`

	PowerControl powercontrol.Model `name:"power_control" auto:"power_control.optimal {}" help:"gives each link its power and target interference"`
	Scheduler    scheduler.Model    `name:"scheduler" auto:"scheduler.greedy {}" help:"chooses the links of each slot"`
	Rate         ratecontrol.Model  `name:"rate" short:"rate_control.constant" auto:"the rate of the target SINR" help:"a bit rate for data, or a rule that chooses it"`
	Central      bool               `name:"central" default:"false" help:"one scheduler that knows every position and queue, and tells the nodes at no cost; there are no coordinators"`

	Allowance    *units.Power `name:"allowance" auto:"derived from the power radiated nearby" range:"0W..1W" help:"interference set aside for senders that a coordinator does not know of"`
	AllowanceCap float64      `name:"allowance_cap" default:"0.75" range:"0..1" help:"largest share of a link's target that the allowance may take, so that it alone keeps no link from being scheduled"`

	AnnounceRadius *units.Length `name:"announce_radius" auto:"1.5 × radius" range:"1cm.." help:"a schedule repeats the grants of other cells whose source or destination is this close to its coordinator"`
	EntrySize      units.Size    `name:"entry_size" default:"200bit" range:"1..10kB" help:"size of one link's entry in a schedule"`
	LimitSchedule  bool          `name:"limit_schedule" default:"false" help:"whether entries that do not fit in the slot are left out; they are counted either way"`

	RequestSize    units.Size   `name:"request_size" default:"160bit" range:"1..10kB" help:"size of a request"`
	RequestSensing *units.Power `name:"request_sensing" auto:"the power of a request from 2 × radius" range:"-130dBm..30dBm" help:"carrier-sense threshold for requests"`
	CWMin          int          `name:"cw_min" default:"15" range:"1..1048575" help:"smallest contention window, in the radio's slots"`
	CWMax          int          `name:"cw_max" default:"1023" range:"1..1048575" help:"largest contention window"`
	ReportInterval engine.Time  `name:"report_interval" default:"1s" range:"1ms..10000d" help:"time between reports of a moving link's positions; a claim lapses after 5 of them if its link moves, and after 10 if not"`
	PeerTimeout    *engine.Time `name:"peer_timeout" auto:"2s" range:"1ms.." help:"a link that has carried nothing in 32 slots or more, for this long, is given up by either end, and its packets are dropped"`

	packet.Limits
}

// Validate checks the settings against each other.
func (s Settings) Validate() error {
	switch {
	case s.CWMin > s.CWMax:
		return fmt.Errorf("cw_min (%d) exceeds cw_max (%d)", s.CWMin, s.CWMax)
	case s.AnnounceRadius != nil && *s.AnnounceRadius < s.Radius:
		return fmt.Errorf("announce_radius (%v m) is less than radius (%v m)", *s.AnnounceRadius, s.Radius)
	case !s.Central && (s.ContentionSlots == 0 || s.SchedulingSlots == 0):
		return errors.New("contention_slots and scheduling_slots can be 0 only with central = true")
	}
	return nil
}

// Warning tells of settings that have no effect beside the others.
func (s Settings) Warning() string {
	if !s.Central {
		return ""
	}
	unused := setting.Changed(s, "rings", "center", "rotate", "allowance", "allowance_cap", "announce_radius", "entry_size", "limit_schedule",
		"request_size", "request_sensing", "cw_min", "cw_max", "report_interval")
	if unused == nil {
		return ""
	}
	return "with central = true there are no cells, requests or schedules, and no use for " + strings.Join(unused, ", ")
}

// New implements mac.Model.
func (s Settings) New(host mac.Host) (mac.MAC, error) {
	sys := host.World.Shared(reflect.TypeFor[Settings](), func() any { return &system{} }).(*system)
	if sys.phy == nil {
		if err := sys.init(s, host); err != nil {
			return nil, err
		}
	} else if phy := host.Radio.PHY(); phy != sys.checkedPHY {
		if own, first := phy.Profile(), sys.phy.Profile(); own.Tuning == first.Tuning && own.FrameTime != first.FrameTime {
			return nil, errors.New("the slots of mac.tdma are of one length, so its radio can have no frame_spread")
		}
		if !reflect.DeepEqual(s, sys.Settings) || !reflect.DeepEqual(phy.Profile(), sys.phy.Profile()) {
			return nil, errors.New("all nodes of mac.tdma share one frame, so every group needs the same settings and radio")
		}
		sys.checkedPHY = phy
		if !reflect.DeepEqual(host.Energy, sys.energyModel) {
			host.Sim.Warn("tdma energy", "mac.tdma: its groups differ in energy, and power control and the coordinators go by that of the first")
		}
	}
	return newStation(sys, host)
}

package psm

import (
	"fmt"
	"strings"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/internal/contention"
	"github.com/airtime/airtime/models/mac"
	"github.com/airtime/airtime/models/mac/dcf"
	"github.com/airtime/airtime/models/radio"
	"github.com/airtime/airtime/models/setting"
	"github.com/airtime/airtime/models/units"
)

// Settings configures power save, and the DCF beneath it.
type Settings struct {
	BeaconInterval    engine.Time `name:"beacon_interval" default:"100ms" range:"100us..1h" help:"time from one ATIM window to the next"`
	ATIMWindow        engine.Time `name:"atim_window" default:"20ms" range:"1us..1h" help:"start of each interval, for the beacon and announcements"`
	Beacons           bool        `name:"beacons" default:"true" help:"whether stations contend to send a beacon before they announce"`
	BeaconSenderAwake bool        `name:"beacon_sender_awake" default:"true" help:"whether a station that sends the beacon stays awake for the interval, as the standard asks"`
	BeaconSize        units.Size  `name:"beacon_size" default:"63" range:"40..2304" help:"size of a beacon frame"`
	ATIMSize          units.Size  `name:"atim_size" default:"28" range:"28..2304" help:"size of an ATIM frame"`

	dcf.Settings
}

// Validate checks that there is time for data.
func (s Settings) Validate() error {
	if s.ATIMWindow >= s.BeaconInterval {
		return fmt.Errorf("atim_window (%v) must be shorter than beacon_interval (%v)", s.ATIMWindow, s.BeaconInterval)
	}
	return nil
}

// Warning tells of settings that have no effect beside the others.
func (s Settings) Warning() string {
	warnings := s.Settings.Warning()
	if unused := setting.Changed(s, "beacon_sender_awake", "beacon_size"); unused != nil && !s.Beacons {
		warnings = strings.TrimPrefix(warnings+"; with beacons = false there is no use for "+strings.Join(unused, " and "), "; ")
	}
	return warnings
}

// New implements mac.Model.
func (s Settings) New(host mac.Host) (m mac.MAC, err error) {
	st := &station{settings: s, host: host, timing: &radio.BeaconBody{Interval: s.BeaconInterval, ATIMWindow: s.ATIMWindow}}
	if st.Station, err = s.NewStation(host, st); err != nil {
		return nil, err
	}
	contention.OfferStation(st, nil)
	needed := st.Shortest(radio.ATIM, host.Radio.Node(), s.ATIMSize)
	if s.Beacons {
		needed += st.Shortest(radio.Beacon, radio.Broadcast, s.BeaconSize)
	}
	if s.ATIMWindow <= needed {
		return nil, fmt.Errorf("atim_window (%v) must exceed %v, or no packet could ever be announced", s.ATIMWindow, needed)
	}
	st.intervalTimer, st.windowTimer = host.Sim.NewTimer(st.beginInterval), host.Sim.NewTimer(st.endWindow)
	return st, nil
}

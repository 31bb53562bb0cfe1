package tdma_test

import (
	"strings"
	"testing"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/geo"
	"github.com/airtime/airtime/models/mac/tdma"
	"github.com/airtime/airtime/models/network"
	"github.com/airtime/airtime/models/units"
)

func TestBadSettingsAreRefusedByName(t *testing.T) {
	for want, spoil := range map[string]func(*tdma.Settings){
		"cw_min":             func(s *tdma.Settings) { s.CWMin = 2000 },
		"announce_radius":    func(s *tdma.Settings) { s.AnnounceRadius = new(units.Length(19)) },
		"contention_slots":   func(s *tdma.Settings) { s.ContentionSlots = 0 },
		"scheduling_slots":   func(s *tdma.Settings) { s.SchedulingSlots = 0 },
		"data_slots":         func(s *tdma.Settings) { s.DataSlots = 0 },
		"allowance_cap":      func(s *tdma.Settings) { s.AllowanceCap = 1.5 },
		"for a data frame":   func(s *tdma.Settings) { s.Slot = ms / 2 },
		"holds 1 entries":    func(s *tdma.Settings) { s.EntrySize = 400 },
		"for a request":      func(s *tdma.Settings) { s.ContentionSlot = new(20 * engine.Microsecond) },
		"rings of cells to ": func(s *tdma.Settings) { s.Rings, s.Center = nil, &geo.Point{X: 1e5} },
	} {
		r := newRig(1, 0, tenMetres...)
		spoil(&r.mac)
		err := r.tryBuild()
		if err == nil {
			err = r.net.Start(network.RunSettings{Duration: frame})
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestAllGroupsNeedTheSameSettings(t *testing.T) {
	r := newRig(1, 0, tenMetres...).build()
	if _, err := r.net.AddNodes(r.group); err != nil {
		t.Error(err)
	}
	r.mac.DataSlots++
	r.group.MAC = r.mac
	if _, err := r.net.AddNodes(r.group); err == nil || !strings.Contains(err.Error(), "same settings") {
		t.Errorf("got %v", err)
	}
}

func TestRingsCoverTheNodesUnlessGiven(t *testing.T) {
	r := newRig(1, 0, toward(0), toward(70))
	r.mac.Rings, r.mac.Center = nil, &geo.Point{}
	near(t, "coordinators", float64(len(r.build().run(t, 0, frame).rows("nodes", "group_name", "coordinator"))), 19, 0)
}

package psm

import (
	"cmp"
	"slices"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/mac"
	"github.com/airtime/airtime/models/mac/dcf"
	"github.com/airtime/airtime/models/packet"
	"github.com/airtime/airtime/models/radio"
)

type phase uint8

const (
	dozing phase = iota
	beaconing
	announcing
	sending
)

// station is a DCF station, and its agenda.
type station struct {
	*dcf.Station
	settings Settings
	host     mac.Host
	timing   *radio.BeaconBody

	phase                      phase
	intervalTimer, windowTimer *engine.Timer
	stayAwake                  bool
	beacon                     packet.Tries
	// announcements are this interval's, in the order of their oldest packets.
	announcements []*announcement
	spare         []*announcement
}

// announcement is the ATIM to one peer, or to all.
type announcement struct {
	to             int
	tries          packet.Tries
	over, accepted bool
}

func (s *station) Start() { s.beginInterval() }

// Protocol implements mac.Speaker.
func (s *station) Protocol() mac.Protocol {
	p := s.Station.Protocol()
	p.Period, p.Awake = s.settings.BeaconInterval, s.settings.ATIMWindow
	return p
}

func (s *station) beginInterval() {
	s.intervalTimer.After(s.settings.BeaconInterval)
	s.windowTimer.After(s.settings.ATIMWindow)
	s.stayAwake, s.beacon = false, packet.Tries{}
	s.spare, s.announcements = append(s.spare, s.announcements...), s.announcements[:0]
	for p := range s.host.Queue.All() {
		s.announce(p.To)
	}
	s.host.Radio.Wake()
	if s.settings.Beacons {
		s.phase = beaconing
		s.Restart(2*s.Window(0), s.windowTimer.When())
	} else {
		s.beginAnnouncing()
	}
}

func (s *station) beginAnnouncing() {
	s.phase = announcing
	s.Restart(s.Window(0), s.windowTimer.When())
}

// endWindow starts the data with a backoff, since all senders start together. A
// packet that failed in an earlier interval keeps its larger window.
func (s *station) endWindow() {
	s.phase = dozing
	failures := 0
	if s.stayAwake {
		s.phase = sending
		if job, ok := s.Next(); ok {
			failures = job.Tries.Failures
		}
	}
	s.Restart(s.Window(failures), s.intervalTimer.When())
	if s.phase == dozing {
		s.host.Radio.Sleep()
	}
	// The standard lets a station discard what it has buffered too long (11.2.4.4).
	for _, a := range s.announcements {
		if a.tries.Failures > 0 && !a.accepted && s.Gone(a.to) {
			s.host.Queue.GiveUp(a.to)
		}
	}
}

func (s *station) announcementTo(peer int) *announcement {
	if i := slices.IndexFunc(s.announcements, func(a *announcement) bool { return a.to == peer }); i >= 0 {
		return s.announcements[i]
	}
	return nil
}

func (s *station) announce(peer int) {
	if s.announcementTo(peer) != nil {
		return
	}
	if len(s.spare) == 0 {
		s.spare = append(s.spare, new(announcement))
	}
	last := len(s.spare) - 1
	*s.spare[last] = announcement{to: peer}
	s.announcements, s.spare = append(s.announcements, s.spare[last]), s.spare[:last]
}

// Queued announces a packet at once if the window is still open. Later it can go
// only to a peer that has been announced already.
func (s *station) Queued() {
	if p := s.host.Queue.Last(); p != nil && (s.phase == beaconing || s.phase == announcing) {
		s.announce(p.To)
	}
	s.Station.Queued()
}

// Sent keeps the sender of an ATIM awake, whether or not it is acknowledged.
func (s *station) Sent(f *radio.Frame, receipt radio.Reception) {
	if f.Kind == radio.ATIM || f.Kind == radio.Beacon && s.settings.BeaconSenderAwake {
		s.stayAwake = true
	}
	s.Station.Sent(f, receipt)
}

// Next implements dcf.Agenda.
func (s *station) Next() (dcf.Job, bool) {
	switch s.phase {
	case beaconing:
		return dcf.Job{Kind: radio.Beacon, To: radio.Broadcast, Size: s.settings.BeaconSize, Body: s.timing, Tries: &s.beacon}, true
	case announcing:
		if a := s.nextAnnouncement(); a != nil {
			return dcf.Job{Kind: radio.ATIM, To: a.to, Size: s.settings.ATIMSize, Tries: &a.tries}, true
		}
	case sending:
		if p := s.nextPacket(); p != nil {
			return dcf.Send(p), true
		}
	}
	return dcf.Job{}, false
}

// nextAnnouncement puts the peers that are gone last, since their retries can take
// the whole window.
func (s *station) nextAnnouncement() (last *announcement) {
	for _, a := range s.announcements {
		if a.over || !s.holdsPacketFor(a.to) {
			continue
		}
		if !s.Gone(a.to) {
			return a
		}
		// Among themselves they take turns.
		if last == nil || a.tries.Failures < last.tries.Failures {
			last = a
		}
	}
	return last
}

// holdsPacketFor is false once a peer's packets have been dropped. An ATIM would
// then keep both ends awake for nothing.
func (s *station) holdsPacketFor(peer int) bool {
	for p := range s.host.Queue.All() {
		if p.To == peer {
			return true
		}
	}
	return false
}

// nextPacket returns the oldest packet whose receivers are known to be awake.
// Broadcasts go first.
func (s *station) nextPacket() *packet.Packet {
	if !slices.ContainsFunc(s.announcements, func(a *announcement) bool { return a.accepted }) {
		return nil
	}
	var oldest *packet.Packet
	broadcasts := s.accepted(radio.Broadcast)
	for p := range s.host.Queue.All() {
		if !s.accepted(p.To) {
			continue
		}
		if !broadcasts || p.To == radio.Broadcast {
			return p
		}
		oldest = cmp.Or(oldest, p)
	}
	return oldest
}

func (s *station) accepted(peer int) bool {
	a := s.announcementTo(peer)
	return a != nil && a.accepted
}

// Finished implements dcf.Agenda. An ATIM that reaches its retry limit is tried
// again in the next interval, and its packets wait until the peer counts as gone.
func (s *station) Finished(kind radio.Kind, to int, ok bool) {
	switch kind {
	case radio.Beacon:
		s.phase = announcing
	case radio.ATIM:
		if a := s.announcementTo(to); a != nil {
			a.over, a.accepted = true, ok
		}
	}
}

// Heard implements dcf.Agenda.
func (s *station) Heard(f *radio.Frame) {
	switch {
	case f.Kind == radio.ATIM:
		s.stayAwake = true
	case f.Kind == radio.Beacon && s.phase == beaconing:
		s.beginAnnouncing()
	}
}

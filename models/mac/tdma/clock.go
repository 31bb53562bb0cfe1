package tdma

import "github.com/airtime/airtime/engine"

// clock steps all nodes through the frame with one timer, since their clocks are
// taken to agree. A node books the slots in which it has something to do.
type clock struct {
	timer *engine.Timer
	frame int
	// step is -1 during contention, and then counts the scheduling and data slots.
	step     int
	stepEnd  engine.Time
	bookings [][]booking // by step
}

// participant is a station or a coordinator.
type participant interface {
	beginFrame()
	beginScheduling()
	beginData()
	// In a slot, all who have booked it wake before any of them begins.
	wake()
	beginSlot(b booking)
	endSlot()
}

type booking struct {
	participant participant
	send        bool
	// grant and use are nil in a scheduling slot.
	grant *grant
	use   *use
}

func (s *system) startClock() {
	s.bookings = make([][]booking, s.SchedulingSlots+s.DataSlots)
	s.frame, s.step = -1, len(s.bookings)-1
	s.timer = s.sim.NewTimer(s.tick)
	// Flows start after the MAC does. Their first packets must not miss the first frame.
	s.sim.At(0, func() { s.timer.At(0) })
}

// turnOf returns the step in which a cell's coordinator speaks in this frame.
func (s *system) turnOf(cell int) int {
	if !s.Rotate {
		return s.cells.groups[cell]
	}
	return (s.cells.groups[cell] + s.frame) % s.SchedulingSlots
}

func (s *system) book(step int, b booking) { s.bookings[step] = append(s.bookings[step], b) }

func (s *system) each(do func(participant)) {
	for _, st := range s.stations {
		do(st)
	}
	for _, c := range s.coordinators {
		do(c)
	}
}

func (s *system) tick() {
	if s.step >= 0 {
		for _, b := range s.bookings[s.step] {
			b.participant.endSlot()
		}
		s.bookings[s.step] = s.bookings[s.step][:0]
		s.observer.endSlot()
	}

	s.step++
	if s.step == len(s.bookings) {
		s.frame, s.step = s.frame+1, -1
		s.setStep(s.contention)
		s.each(participant.beginFrame)
		return
	}
	if s.step < s.SchedulingSlots {
		s.setStep(s.schedulingSlot)
	} else {
		s.setStep(s.Slot)
	}
	if s.step == 0 {
		s.each(participant.beginScheduling)
	}
	if s.step == s.SchedulingSlots {
		s.each(participant.beginData)
		if s.central != nil {
			s.central.schedule()
		}
	}
	// Radios wake before the frames start, since waking costs more for each signal on the air.
	for _, b := range s.bookings[s.step] {
		b.participant.wake()
	}
	// Senders go first, so that a node booked both ways sends.
	for _, send := range [...]bool{true, false} {
		for _, b := range s.bookings[s.step] {
			if b.send == send {
				b.participant.beginSlot(b)
			}
		}
	}
	s.observer.beginSlot()
}

func (s *system) setStep(length engine.Time) {
	s.stepEnd = s.sim.Now() + length
	s.timer.At(s.stepEnd)
}

// accounts divide a radio's energy by the kind of slot.
type accounts struct{ contention, scheduling, data func() }

func newAccounts(open func(name string) func()) accounts {
	return accounts{open("energy_contention_j"), open("energy_scheduling_j"), open("energy_data_j")}
}

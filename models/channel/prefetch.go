package channel

import (
	"reflect"
	"unsafe"
)

// In a large network most of the time would go in waiting for memory: telling a
// node anything means fetching its port, then its radio, then its MAC. The medium
// knows who is next, so it has the processor fetch them ahead. No result depends on
// this.

const (
	// largeNetwork is the number of antennas from which they outgrow the cache.
	largeNetwork = 256
	lookAhead    = 6
)

// stateOf returns the addresses of an antenna's State.
func stateOf(a Antenna) (addresses [2]unsafe.Pointer) {
	for i, state := range a.State {
		if v := reflect.ValueOf(state); v.Kind() == reflect.Pointer {
			addresses[i] = v.UnsafePointer()
		}
	}
	return addresses
}

// portOf returns the port of hit i, with later ones on their way.
func (m *medium) portOf(hits []hit, i int) *port {
	if m.large && i+lookAhead < len(hits) {
		prefetch(unsafe.Pointer(m.ports[hits[i+lookAhead].index]))
	}
	return m.ports[hits[i].index]
}

func (m *medium) prefetchFrom(ports []*port, i int) {
	if m.large && i < len(ports) {
		prefetch(unsafe.Pointer(ports[i]))
	}
}

// reportChanges reports to each port that has been reportDue.
func (m *medium) reportChanges() {
	for i, p := range m.changed {
		m.prefetchFrom(m.changed, i+2*lookAhead)
		if m.large && i+lookAhead < len(m.changed) {
			state := &m.changed[i+lookAhead].state
			prefetch(state[0])
			prefetch(state[1])
		}
		p.report()
	}
}

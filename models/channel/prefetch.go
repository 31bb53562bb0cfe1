package channel

import (
	"reflect"
	"unsafe"
)

// In a large network most of the time of a call would go in waiting for memory: for the
// port, then its radio, then its MAC. The medium knows who is next, so it has the processor
// fetch them ahead. No result depends on this.

// largeNetwork is the number of groups from which their antennas outgrow the cache.
const largeNetwork = 16

// stateOf returns the addresses of an antenna's State.
func stateOf(a Antenna) (addresses [2]unsafe.Pointer) {
	for i, state := range a.State {
		if v := reflect.ValueOf(state); v.Kind() == reflect.Pointer {
			addresses[i] = v.UnsafePointer()
		}
	}
	return addresses
}

// fetchAhead takes the changes that are still to be reported.
func fetchAhead(changes []change) {
	if len(changes) > 2 {
		for c, set := &changes[2], changes[2].called; set != 0; set &= set - 1 {
			prefetch(unsafe.Pointer(c.ports[lowest(set)]))
		}
	}
	if len(changes) > 1 {
		for c, set := &changes[1], changes[1].called; set != 0; set &= set - 1 {
			state := &c.ports[lowest(set)].state
			prefetch(state[0])
			prefetch(state[1])
		}
	}
}

package channel

import "slices"

// LimitCache leaves the medium of a port room for so many senders' rows.
func LimitCache(p Port, rows int) { m := p.(*port).medium; m.links.room = rows * width(m.everyone) }

// Residue returns the running sums of a port's medium, and their bound.
func Residue(p Port) []int64 {
	m := p.(*port).medium
	residue := []int64{m.peaks}
	for k := range m.groups {
		sums := &m.groups[k].sums
		residue = slices.Concat(residue, sums[upperSum][:], sums[lowerSum][:])
		if m.delay == nil {
			residue = append(residue, sums[exactSum][:]...)
		}
	}
	return residue
}

// StopEverywhere has the delayed medium of a port take every flight for long, and so use no bounds.
func StopEverywhere(p Port) { p.(*port).medium.delay.longFlight = -1 }

// Visited returns how many signals the delayed medium of a port looks at to find its sum.
func Visited(p Port) int {
	d := p.(*port).medium.delay
	return len(d.changing) + len(d.longAt(p.(*port).index()))
}

package channel

import (
	"iter"

	"github.com/airtime/airtime/engine"
)

// A signal that is in flight for far longer than it lasts, as to a satellite, has many others
// in flight with it. The bounds would then settle nothing, and every stop would visit them
// all. So its fronts stop at every antenna, which knows of it only while it is there.

// longFlight is the flight, in airtimes, beyond which a signal is treated so.
const longFlight = 4

func (d *delay) startLong(tx *transmission) {
	if d.present == nil {
		d.present = make([][]*transmission, len(tx.row.delays))
	}
	for index, delay := range tx.row.delays {
		switch {
		case tx.row.levels[index] == 0:
		case delay == 0: // the starts of this instant may count already
			d.reach(tx, index, tx.start)
		default:
			d.edges.push(newEdge(tx.start+delay, reachesAntenna, tx, index))
		}
	}
}

func (d *delay) endLong(tx *transmission, now engine.Time) {
	for index, delay := range tx.row.delays {
		if tx.row.levels[index] != 0 {
			d.edges.push(newEdge(now+delay, endsAtAntenna, tx, index))
		}
	}
}

// reach makes a signal known to an antenna, at the instant at which it starts there.
func (d *delay) reach(tx *transmission, index int, now engine.Time) {
	g, i := &d.groups[index/groupSize], index%groupSize
	if g.sums[upperSum][i] >= maxLevel-tx.row.levels[index] {
		d.sim.Fail(d.overflow())
		return
	}
	g.sums[upperSum][i] += tx.row.levels[index]
	d.present[index] = append(d.present[index], tx)
	d.stopAt(tx, &tx.flight.starts, g, 1<<i, now)
	d.stopAt(tx, &tx.flight.detections, g, 1<<i, now)
}

// leave undoes reach.
func (d *delay) leave(tx *transmission, index int) {
	d.groups[index/groupSize].sums[upperSum][index%groupSize] -= tx.row.levels[index]
	d.present[index] = without(d.present[index], tx)
}

// longAt returns the signals with a long flight that are at an antenna.
func (d *delay) longAt(index int) []*transmission {
	if d.present == nil {
		return nil
	}
	return d.present[index]
}

// around yields all the signals that may be at an antenna, and some that are not.
func (d *delay) around(index int) iter.Seq[*transmission] {
	return func(yield func(*transmission) bool) {
		for _, list := range [...][]*transmission{d.flying, d.longAt(index)} {
			for _, tx := range list {
				if !yield(tx) {
					return
				}
			}
		}
	}
}

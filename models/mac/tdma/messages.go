package tdma

import (
	"math"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/geo"
	"github.com/airtime/airtime/models/mac/tdma/powercontrol"
	"github.com/airtime/airtime/models/radio"
	"github.com/airtime/airtime/models/units"
)

// The kinds of frame that the MAC adds. Their bodies are a *claim and a
// *schedulePacket.
const (
	requestFrame  radio.Kind = "request"
	scheduleFrame radio.Kind = "schedule"
)

// endless is the demand of a saturated source. It is never counted down.
const endless = math.MaxInt32

// ends names a link.
type ends struct{ from, to int }

// key is the same in one word, which maps look up several times faster.
func (e ends) key() linkKey { return linkKey(e.from)<<32 | linkKey(e.to) }

type linkKey uint64

// claim is all that a coordinator knows of a link. A later one replaces it.
type claim struct {
	ends
	made engine.Time
	// A claim expires unless it is made again, since its source may go off, or leave
	// the coordinator's reach, before it can withdraw it.
	expires             engine.Time
	moving              bool
	source, destination geo.Point
	// owner is the cell of the destination, whose coordinator schedules the link.
	owner int
	gain  units.Ratio
	powercontrol.Assignment
	demand int // in slots
	// probe says that the destination is gone, and the link wants only a slot now and then.
	probe bool
}

// grant is a link's entry in a schedule. It holds for one frame.
type grant struct {
	claim // with the demand that is left after this frame
	floor units.Power
	quota int // the most slots that it may have in this frame
	uses  []use
	by    int // the coordinator's node; 0 in the central mode
	// overheardBy are the cells that have it among their known grants.
	overheardBy []int
}

// use is one slot of a grant.
type use struct {
	slot          int
	power, target units.Power
	observation
}

// schedulePacket is a coordinator's scheduling packet.
type schedulePacket struct {
	cell int
	// grants are its own and, for nodes near it, those that it has overheard.
	grants []*grant
	// forwards are claims from its cell for links that end in another.
	forwards []claim
	// complete says that no link of its own was left out for lack of room.
	complete bool
}

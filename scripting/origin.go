package scripting

import (
	"math"
	"slices"

	lua "github.com/yuin/gopher-lua"

	"github.com/airtime/airtime/models/geo"
	"github.com/airtime/airtime/models/layout"
	"github.com/airtime/airtime/models/mobility"
	"github.com/airtime/airtime/models/network"
	"github.com/airtime/airtime/models/node"
)

// placing is what a run knows of how its groups of nodes lie to each other.
type placing struct {
	stated          bool // the origin, by the script
	recorded        bool
	metres, degrees bool // some group was given in these
	level, elevated bool // some group is near z = 0; some group in degrees is high up
}

// hilltop is higher than a mast, in metres.
const hilltop = 100

func (r *run) simOrigin(c call) int {
	var origin geo.LatLon
	c.decode(&origin)
	shared := r.shared()
	if shared.Origin != nil && *shared.Origin != origin {
		c.failf("the origin is already at latitude %g, longitude %g; state it once, before any file in degrees is read", shared.Origin.Lat, shared.Origin.Lon)
	}
	shared.Origin, r.reading.stated = &origin, true
	c.recordOrigin()
	return 0
}

func (r *run) simProject(c call) int {
	var place geo.LatLon
	c.decode(&place)
	origin := r.shared().Origin
	if origin == nil {
		c.failf("there is no origin yet; call sim.origin first")
	}
	at := origin.Project(place)
	r.reading.stated = true // the script knows where its metres lie
	return c.give(lua.LNumber(at.X), lua.LNumber(at.Y))
}

// recordOrigin puts the origin in the table runs, once there is one.
func (c call) recordOrigin() {
	origin := c.r.shared().Origin
	if origin == nil || c.r.reading.recorded {
		return
	}
	c.r.reading.recorded = true
	for _, m := range []network.Metric{{Name: "origin_lat_deg", Value: origin.Lat}, {Name: "origin_lon_deg", Value: origin.Lon}} {
		c.check(c.r.checkColumn(m.Name))
		c.r.metrics = append(c.r.metrics, m)
	}
}

// notePlaces warns of a new group that may lie wrongly to the others.
func (c call) notePlaces(group network.Nodes, nodes []*node.Node, projected bool) {
	c.recordOrigin()
	p := &c.r.reading.placing
	before := *p
	reaches := func(height float64) bool {
		return slices.ContainsFunc(nodes, func(n *node.Node) bool { return math.Abs(n.Position().Z) >= height })
	}
	p.level = p.level || !reaches(hilltop/2)
	if projected {
		p.degrees = true
		p.elevated = p.elevated || !statesHeights(group) && !slices.ContainsFunc(nodes, func(n *node.Node) bool { return math.Abs(n.Position().Z) < hilltop })
	} else {
		p.metres = true
	}
	file, line := c.r.lua.Where(c.L)
	if p.metres && p.degrees && !p.stated && (!before.metres || !before.degrees) {
		c.r.options.Log.Warn().Msgf("%s:%d: some nodes are placed in metres and some in degrees, so (0, 0) is taken to be the first position in degrees; say where it is with sim.origin", file, line)
	}
	if p.level && p.elevated && (!before.level || !before.elevated) {
		c.r.options.Log.Warn().Msgf("%s:%d: one file in degrees has its nodes over %d m up and another group is near z = 0, that far below; give that file heights = false to put them at z = 0, or true if that is meant", file, line, hilltop)
	}
}

func statesHeights(group network.Nodes) bool {
	positions, _ := group.Positions.(layout.File)
	movement, _ := group.Mobility.(mobility.File)
	return positions.Heights != nil || movement.Heights != nil
}

package bindings

import (
	"math"
	"reflect"
	"slices"

	lua "github.com/yuin/gopher-lua"

	"github.com/airtime/airtime/models/geo"
	"github.com/airtime/airtime/models/layout"
	"github.com/airtime/airtime/models/mobility"
	"github.com/airtime/airtime/models/network"
	"github.com/airtime/airtime/models/node"
)

func init() {
	addFunctions([]Function{
		{"sim.origin", "", "States the place that is (0, 0) for all files in latitude and longitude. Without it, that is the first such position read.", reflect.TypeFor[geo.LatLon](), simOrigin},
		{"sim.project", "", "Returns x and y of a place, in metres east and north of the origin.", reflect.TypeFor[geo.LatLon](), simProject},
	})
}

// placing is what a run knows of how its groups of nodes lie to each other.
type placing struct {
	stated          bool // the origin, by the script
	recorded        bool // the origin, as metrics
	metres, degrees bool // some group was given in these
	level, elevated bool // some group is near z = 0; some group in degrees is high up
}

// highGround is a height in metres that no mast reaches, and so must be the terrain's.
const highGround = 100

func simOrigin(c call) int {
	var origin geo.LatLon
	c.Decode(&origin)
	shared := c.run.options.Inputs.Shared()
	if shared.Origin != nil && *shared.Origin != origin {
		c.Failf("the origin is already at latitude %g, longitude %g; state it once, before any file in degrees is read", shared.Origin.Lat, shared.Origin.Lon)
	}
	shared.Origin, stateOf[placing](c.run).stated = &origin, true
	c.recordOrigin()
	return 0
}

func simProject(c call) int {
	var place geo.LatLon
	c.Decode(&place)
	origin := c.run.options.Inputs.Shared().Origin
	if origin == nil {
		c.Failf("there is no origin yet; call sim.origin first")
	}
	at := origin.Project(place)
	stateOf[placing](c.run).stated = true // the script knows where its metres lie
	return c.Give(lua.LNumber(at.X), lua.LNumber(at.Y))
}

// recordOrigin puts the origin in the table runs, once there is one.
func (c call) recordOrigin() {
	origin, p := c.run.options.Inputs.Shared().Origin, stateOf[placing](c.run)
	if origin == nil || p.recorded {
		return
	}
	p.recorded = true
	own := stateOf[ownMetrics](c.run)
	for _, m := range []network.Metric{{Name: "origin_lat_deg", Value: origin.Lat}, {Name: "origin_lon_deg", Value: origin.Lon}} {
		c.Check(c.run.checkColumn(m.Name))
		own.list = append(own.list, m)
	}
}

// notePlaces warns of a new group that may lie wrongly to the others.
func (c call) notePlaces(group network.Nodes, nodes []*node.Node, projected bool) {
	c.recordOrigin()
	p := stateOf[placing](c.run)
	before := *p
	reaches := func(height float64) bool {
		return slices.ContainsFunc(nodes, func(n *node.Node) bool { return math.Abs(n.Position().Z) >= height })
	}
	p.level = p.level || !reaches(highGround/2)
	if projected {
		p.degrees = true
		p.elevated = p.elevated || !statesHeights(group) && !slices.ContainsFunc(nodes, func(n *node.Node) bool { return math.Abs(n.Position().Z) < highGround })
	} else {
		p.metres = true
	}
	if p.metres && p.degrees && !p.stated && (!before.metres || !before.degrees) {
		c.Warnf("some nodes are placed in metres and some in degrees, so (0, 0) is taken to be the first position in degrees; say where it is with sim.origin")
	}
	if p.level && p.elevated && (!before.level || !before.elevated) {
		c.Warnf("one file in degrees has its nodes over %d m up and another group is near z = 0, that far below; give that file heights = false to put them at z = 0, or true if that is meant", highGround)
	}
}

func statesHeights(group network.Nodes) bool {
	positions, _ := group.Positions.(layout.File)
	movement, _ := group.Mobility.(mobility.File)
	return positions.Heights != nil || movement.Heights != nil
}

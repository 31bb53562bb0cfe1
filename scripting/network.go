package scripting

import (
	lua "github.com/yuin/gopher-lua"

	"github.com/airtime/airtime/models/channel"
	"github.com/airtime/airtime/models/network"
	"github.com/airtime/airtime/models/node"
	"github.com/airtime/airtime/models/units"
)

func (r *run) simChannel(c call) int {
	var settings channel.Settings
	c.decode(&settings)
	c.check(r.network.SetChannel(settings))
	return 0
}

func (r *run) simNodes(c call) int {
	var group network.Nodes
	c.decode(&group)
	c.reserve(group)
	projected := r.shared().Projected
	nodes, err := r.network.AddNodes(group)
	c.check(err)
	c.notePlaces(group, nodes, r.shared().Projected > projected)
	return c.give(listOf(r, nodes, r.nodeObject))
}

func (r *run) simFlow(c call) int {
	var settings network.FlowSettings
	c.decodeAddressed(1, &settings)
	flow, err := r.network.AddFlow(settings)
	c.check(err)
	r.prepared = true
	return c.give(r.flowObject(flow))
}

func (r *run) flowObject(flow *network.Flow) lua.LValue {
	return r.object("flow", flow, func(t *lua.LTable) {
		t.RawSetString("id", lua.LNumber(flow.ID()))
		t.RawSetString("from", r.nodeObject(flow.Source()))
		t.RawSetString("to", r.nodeObject(flow.Destination()))
	})
}

func (r *run) simTrace(c call) int {
	var settings network.TraceSettings
	c.decode(&settings)
	c.check(r.network.Trace(settings))
	return 0
}

func (r *run) flowStop(c call) int {
	self[*network.Flow](c).Stop()
	return 0
}

func (r *run) flowRedirect(c call) int {
	c.check(self[*network.Flow](c).Redirect(c.node(2, "node")))
	c.table(1, "flow").RawSetString("to", c.L.Get(2))
	return 0
}

func (r *run) nodeObject(n *node.Node) lua.LValue {
	if n == nil {
		return lua.LNil
	}
	return r.object("node", n, func(t *lua.LTable) {
		t.RawSetString("id", lua.LNumber(n.ID))
		t.RawSetString("name", lua.LString(n.Name))
	})
}

func (c call) node(i int, what string) *node.Node {
	n, ok := c.r.objects.behind(c.L.Get(i)).(*node.Node)
	if !ok {
		c.wrong(i, what, "a node")
	}
	return n
}

func (r *run) nodePosition(c call) int {
	at := r.position(self[*node.Node](c))
	return c.give(lua.LNumber(at.X), lua.LNumber(at.Y), lua.LNumber(at.Z))
}

func (r *run) nodeDistance(c call) int {
	return c.give(lua.LNumber(r.position(self[*node.Node](c)).Distance(r.position(c.node(2, "other")))))
}

func (r *run) neighbors(c call) []*node.Node {
	n := self[*node.Node](c)
	var within units.Length
	if x, ok := c.L.Get(2).(lua.LNumber); ok && x >= 0 {
		within = units.Length(x) // which may be math.huge
	} else if c.argument(2, "range", &within); within < 0 {
		c.failf("range: %v is not allowed; it must be 0 or more", within)
	}
	r.position(n)
	return r.network.Neighbors(n, within)
}

func (r *run) nodeNeighbors(c call) int { return c.give(listOf(r, r.neighbors(c), r.nodeObject)) }

func (r *run) nodeRandomNeighbor(c call) int {
	return c.give(r.nodeObject(self[*node.Node](c).Pick(r.neighbors(c))))
}

// tuning is what node:tune can change.
type tuning struct {
	Power   *units.Power `name:"power" auto:"unchanged" range:"-60dBm..60dBm" help:"transmit power; under mac.tdma, the most that power control may give it"`
	Sensing *units.Power `name:"sensing" auto:"unchanged" range:"-130dBm..30dBm" help:"carrier-sense threshold; under mac.tdma, that of its requests"`
	Harvest *units.Power `name:"harvest" auto:"unchanged" range:"0W..1000W" help:"power that charges its battery"`
}

func (r *run) nodeTune(c call) int {
	n := self[*node.Node](c)
	var t tuning
	c.argument(2, n.String(), &t)
	if n.Radio == nil {
		c.failf("%v has no radio", n)
	}
	if t.Power != nil {
		n.Radio.SetPower(*t.Power)
	}
	if t.Harvest != nil {
		c.battery().SetHarvest(*t.Harvest)
	}
	if t.Sensing != nil {
		n.Radio.SetSensing(*t.Sensing)
	}
	return 0
}

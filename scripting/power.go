package scripting

import (
	lua "github.com/yuin/gopher-lua"

	"github.com/airtime/airtime/models/energy"
	"github.com/airtime/airtime/models/node"
	"github.com/airtime/airtime/models/units"
)

func (r *run) nodeSwitchOff(c call) int {
	r.network.Switch(self[*node.Node](c), false)
	return 0
}

func (r *run) nodeSwitchOn(c call) int {
	r.network.Switch(self[*node.Node](c), true)
	return 0
}

func (r *run) nodeIsOn(c call) int { return c.give(lua.LBool(r.network.On(self[*node.Node](c)))) }

func (r *run) nodeBattery(c call) int {
	if b := self[*node.Node](c).Battery; b != nil {
		return c.give(lua.LNumber(b.Level()))
	}
	return c.give(lua.LNil)
}

func (c call) battery() *energy.Battery {
	n := self[*node.Node](c)
	if n.Battery == nil {
		c.failf("%v has no battery", n)
	}
	return n.Battery
}

func (r *run) nodeCharge(c call) int {
	var amount units.Energy
	if c.argument(2, "energy", &amount); amount < 0 {
		c.failf("energy: %v is not allowed; it must be 0 or more", amount)
	}
	c.battery().Charge(amount)
	return 0
}

package bindings

import (
	lua "github.com/yuin/gopher-lua"

	"github.com/airtime/airtime/models/energy"
	"github.com/airtime/airtime/models/node"
	"github.com/airtime/airtime/models/units"
)

func init() {
	addFunctions([]Function{
		{"node:switch_off", "", "Cuts the node's power, also in mid-frame. It drops its packets.", nil, nodeSwitchOff},
		{"node:switch_on", "", "Restores the node's power.", nil, nodeSwitchOn},
		{"node:is_on", "", "Returns whether the node is switched on, has energy, and is present in its movement file.", nil, nodeIsOn},
		{"node:battery", "", "Returns the joules in the node's battery, or nil if it has none.", nil, nodeBattery},
		{"node:charge", "energy", "Adds energy to the node's battery, up to its capacity.", nil, nodeCharge},
	})
}

func nodeSwitchOff(c call) int {
	c.run.network.Switch(self[*node.Node](c), false)
	return 0
}

func nodeSwitchOn(c call) int {
	c.run.network.Switch(self[*node.Node](c), true)
	return 0
}

func nodeIsOn(c call) int { return c.Give(lua.LBool(c.run.network.On(self[*node.Node](c)))) }

func nodeBattery(c call) int {
	if b := self[*node.Node](c).Battery; b != nil {
		return c.Give(lua.LNumber(b.Level()))
	}
	return c.Give(lua.LNil)
}

func (c call) battery() *energy.Battery {
	n := self[*node.Node](c)
	if n.Battery == nil {
		c.Failf("%v has no battery", n)
	}
	return n.Battery
}

func nodeCharge(c call) int {
	var amount units.Energy
	c.Argument(2, "energy", &amount)
	if amount < 0 {
		c.Failf("energy: %v is not allowed; it must be 0 or more", amount)
	}
	c.battery().Charge(amount)
	return 0
}

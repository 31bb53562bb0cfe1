package scripting

import (
	lua "github.com/yuin/gopher-lua"

	"github.com/airtime/airtime/models/network"
	"github.com/airtime/airtime/models/node"
	"github.com/airtime/airtime/models/packet"
	"github.com/airtime/airtime/models/setting"
)

// decodeAddressed decodes argument i, a table in which "to" may be "broadcast". It
// returns the table's "data" as it is, since that may be anything.
func (c call) decodeAddressed(i int, target any) lua.LValue {
	var given setting.Table
	data := lua.LNil
	for key, value := range pairs(c.table(i, "settings")) {
		name, ok := key.(lua.LString)
		var converted any
		var err error
		switch {
		case !ok:
			c.failf("every value needs a key, as in { to = node }")
		case name == "data":
			data, converted = value, true
		case name == "to" && value == lua.LString("broadcast"):
			converted = network.Broadcast
		default:
			converted, err = c.r.fromLua(value, 1)
			c.check(err)
		}
		given.Pairs = append(given.Pairs, setting.Pair{Key: string(name), Value: converted})
	}
	c.check(c.r.decoder.Decode(target, given))
	return data
}

func (r *run) simRouting(c call) int {
	var settings network.Routing
	c.decode(&settings)
	c.check(r.network.SetRouting(settings))
	return 0
}

func (r *run) nodeSend(c call) int {
	from := self[*node.Node](c)
	var message network.Message
	data := c.decodeAddressed(2, &message)
	message.Data = data
	c.check(r.network.Send(from, message))
	return 0
}

// packetTable is a copy of a packet for the script.
func (r *run) packetTable(p *packet.Packet) *lua.LTable {
	t := r.lua.L.CreateTable(0, 8)
	t.RawSetString("id", lua.LNumber(p.ID))
	t.RawSetString("source", r.nodeByID(p.Source))
	t.RawSetString("destination", r.nodeByID(p.Destination))
	t.RawSetString("size", lua.LNumber(p.Size))
	t.RawSetString("created", lua.LNumber(p.Created.Seconds()))
	t.RawSetString("hops", lua.LNumber(p.Hops))
	if p.Flow != 0 {
		t.RawSetString("flow", r.objects.tables[r.network.Flow(p.Flow)])
	}
	if data, ok := p.Data.(lua.LValue); ok {
		t.RawSetString("data", data)
	}
	return t
}

// The handlers run in events of their own, so that they may do anything.

func (r *run) nodeOnReceive(c call) int {
	n, fn := self[*node.Node](c), c.callback(2)
	n.OnReceive = func(p *packet.Packet) {
		t := r.packetTable(p)
		t.RawSetString("hops", lua.LNumber(p.Hops+1))
		r.sim.After(0, func() { r.callBack(fn, t) })
	}
	return 0
}

func (r *run) nodeOnDrop(c call) int {
	n, fn := self[*node.Node](c), c.callback(2)
	n.OnDrop = func(p *packet.Packet, reason packet.Reason) {
		t := r.packetTable(p)
		r.sim.After(0, func() { r.callBack(fn, t, lua.LString(reason)) })
	}
	return 0
}

package scripting

import (
	"fmt"

	lua "github.com/yuin/gopher-lua"

	"github.com/airtime/airtime/models/catalog"
	"github.com/airtime/airtime/models/node"
	"github.com/airtime/airtime/models/packet"
	"github.com/airtime/airtime/models/routing"
	"github.com/airtime/airtime/models/setting"
)

// Catalog returns a new catalog of the standard models, and of those that a script
// defines by a function. A program may add more.
func Catalog() *setting.Catalog {
	c := catalog.Standard()
	c.Add("loss.custom", customLoss{}, "A loss that a Lua function gives each link: once, and if it looks at positions, again whenever an end has moved.")
	c.Add("routing.custom", customRouting{}, "Next hops from a Lua function.")
	c.Add("mac.custom", customMAC{}, "A MAC written in Lua.")
	c.Add("scheduler.custom", customScheduler{}, "A scheduler for mac.tdma written in Lua.")
	return c
}

// function is the type of a setting that takes a Lua function.
type function interface{ callback() callback }

// callback is a Lua function, and the run that it belongs to.
type callback struct {
	r  *run
	fn *lua.LFunction
}

func (c callback) callback() callback { return c }
func (callback) String() string       { return "a function" }

// ask returns the function's first result. After an error, which ends the run, that
// is nil.
func (c callback) ask(args ...lua.LValue) lua.LValue {
	results, err := c.r.lua.Call(c.fn, args...)
	if err != nil {
		c.r.fail(err)
	}
	if len(results) == 0 {
		return lua.LNil
	}
	return results[0]
}

// reject ends the run for what the function returned.
func (c callback) reject(model string, err error) {
	if c.fn.Proto != nil {
		model = fmt.Sprintf("%s:%d: %s", c.fn.Proto.SourceName, c.fn.Proto.LineDefined, model)
	}
	c.r.fail(fmt.Errorf("%s: %w", model, err))
}

func (r *run) nodeByID(id int) lua.LValue {
	if id == 0 {
		return lua.LNil
	}
	return r.nodeObject(r.network.Node(id))
}

type customRouting struct {
	Next function `name:"next" positional:"true" required:"true" help:"function(node, packet); returns the next node, or nil if there is no route"`
}

func (m customRouting) New(routing.Topology) (routing.Router, error) {
	c := m.Next.callback()
	return func(at int, p *packet.Packet) int {
		answer := c.ask(c.r.nodeByID(at), c.r.packetTable(p))
		switch hop, ok := c.r.objects.behind(answer).(*node.Node); {
		case ok && hop.ID != at:
			return hop.ID
		case ok:
			c.reject("routing.custom", fmt.Errorf("%v cannot send to itself", hop))
		case lua.LVAsBool(answer):
			c.reject("routing.custom", fmt.Errorf("the next hop is a %s; expected a node, or nil", answer.Type()))
		}
		return routing.None
	}, nil
}

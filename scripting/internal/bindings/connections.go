package bindings

import (
	"fmt"
	"reflect"
	"strconv"
	"strings"

	"github.com/airtime/airtime/models/network"
	"github.com/airtime/airtime/models/node"
	"github.com/airtime/airtime/models/setting"
	"github.com/airtime/airtime/models/traffic"
	"github.com/airtime/airtime/scripting/internal/interpreter"
)

func init() {
	addFunctions([]Function{
		{"sim.flows", "", "Creates the flows of an ns-2 cbrgen file, and returns them as a list.", reflect.TypeFor[flowsSettings](), simFlows},
	})
}

// flowsSettings is what sim.flows takes.
type flowsSettings struct {
	File  setting.File   `name:"path" positional:"true" required:"true" help:"CBR connections, as ns-2's cbrgen.tcl writes them"`
	Nodes []network.Node `name:"nodes" required:"true" help:"a list of nodes; $node_(7) is the node that a movement or layout file names 7, if files give all of them numbers, and otherwise the eighth of the list"`
}

func simFlows(c call) int {
	var settings flowsSettings
	c.Decode(&settings)
	connections, err := traffic.ReadConnections(settings.File)
	c.Check(err)
	numbered, rule := c.numberNodes(settings.Nodes)
	flows := make([]*network.Flow, len(connections))
	for i, connection := range connections {
		where := fmt.Sprintf("%s:%d", settings.File.Name, connection.Line)
		for _, number := range []int{connection.From, connection.To} {
			if numbered[number] == nil {
				c.Failf("%s: this connection needs $node_(%d), which is not among the %d nodes given; %s", where, number, len(numbered), rule)
			}
		}
		flows[i], err = c.run.network.AddFlow(network.FlowSettings{
			From: numbered[connection.From], To: numbered[connection.To], Traffic: connection.Traffic, Start: &connection.Start, Stop: &connection.Stop,
		})
		if err != nil {
			c.Failf("%s: %w", where, err)
		}
	}
	c.run.needsRun = true
	return c.Give(interpreter.List(c.run.script, flows, c.run.flowObject))
}

// numberNodes gives nodes the numbers that ns-2 would know them by, and says how.
func (c call) numberNodes(nodes []network.Node) (numbered map[int]network.Node, rule string) {
	byName, byPlace := map[int]network.Node{}, map[int]network.Node{}
	named := 0
	for i, given := range nodes {
		byPlace[i] = given
		n, ok := given.(*node.Node)
		// Member is "#" and a place in the group if no file named the node. Name is then
		// only its id, which is not its number in ns-2.
		if !ok || strings.HasPrefix(n.Member, "#") {
			continue
		}
		if number, err := strconv.Atoi(n.Name); err == nil {
			byName[number], named = n, named+1
		}
	}
	switch {
	case named < len(nodes):
		return byPlace, "they count from 0, in the order of the list"
	case len(byName) < named:
		c.Failf("nodes: two of them have the same number in their files; give the nodes of one file")
	}
	return byName, "they go by the numbers in their own file"
}

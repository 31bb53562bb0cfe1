package mobility

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/geo"
	"github.com/airtime/airtime/models/internal/limit"
	"github.com/airtime/airtime/models/internal/tabular"
)

func isNS2(text string) bool {
	return strings.Contains(text, "$node") || strings.Contains(text, "$ns_") || strings.Contains(text, "$god_")
}

// ns2Node is all that a file says about one node.
type ns2Node struct {
	firstLine int
	start     [3]float64
	startLine [3]int // 0 for a coordinate that is not set
	timed     []ns2Command
}

func readNS2(file, text string) ([]Track, error) {
	nodes := map[int]*ns2Node{}
	number := 0
	for line := range strings.Lines(text) {
		number++
		c, err := parseNS2(line)
		if err == nil && c.verb != ns2Nothing {
			c.line = number
			err = addNS2(nodes, c)
		}
		if err != nil {
			return nil, tabular.AtLine(file, number, err)
		}
	}
	if len(nodes) == 0 {
		return nil, fmt.Errorf("%s: the file places no node", file)
	}
	tracks := make([]Track, 0, len(nodes))
	for _, id := range slices.Sorted(maps.Keys(nodes)) {
		path, missing := nodes[id].path()
		if missing != "" {
			return nil, tabular.AtLine(file, nodes[id].firstLine, fmt.Errorf("node %d has no start position; add a line like $node_(%d) set %s 10.0", id, id, missing))
		}
		tracks = append(tracks, Track{Name: strconv.Itoa(id), Path: path})
	}
	return tracks, nil
}

func addNS2(nodes map[int]*ns2Node, c ns2Command) error {
	n := nodes[c.node]
	if n == nil {
		if len(nodes) == limit.Nodes {
			return errTooManyNodes
		}
		n = &ns2Node{firstLine: c.line}
		nodes[c.node] = n
	}
	if c.verb == ns2SetDest || c.isTimed {
		n.timed = append(n.timed, c)
		return nil
	}
	// Tcl would keep the last value, but two scenarios joined by mistake are the
	// likelier cause.
	if line := n.startLine[c.axis]; line != 0 && n.start[c.axis] != c.value {
		return fmt.Errorf("line %d already starts node %d at another %s; a later jump needs $ns_ at TIME", line, c.node, ns2Axes[c.axis])
	}
	n.start[c.axis], n.startLine[c.axis] = c.value, c.line
	return nil
}

// path plays the node's commands, or names the start coordinate that it lacks.
func (n *ns2Node) path() (path legs, missing string) {
	// As in ns-2's scheduler, commands for one instant run in the file's order.
	slices.SortFunc(n.timed, func(a, b ns2Command) int {
		return cmp.Or(cmp.Compare(a.seconds, b.seconds), cmp.Compare(a.line, b.line))
	})
	timed := n.timed
	for ; len(timed) > 0 && timed[0].seconds == 0 && timed[0].verb == ns2Set; timed = timed[1:] {
		c := timed[0]
		n.start[c.axis], n.startLine[c.axis] = c.value, c.line
	}
	if axis := slices.Index(n.startLine[:2], 0); axis >= 0 {
		return nil, ns2Axes[axis]
	}
	path = path.hold(0, geo.Point{X: n.start[0], Y: n.start[1], Z: n.start[2]})
	for _, c := range timed {
		t := engine.Seconds(c.seconds)
		p := path.at(t)
		if c.verb == ns2SetDest {
			if c.z != nil {
				p.Z = *c.z
			}
			path = path.head(t, geo.Point{X: c.x, Y: c.y, Z: p.Z}, c.speed)
			continue
		}
		*[]*float64{&p.X, &p.Y, &p.Z}[c.axis] = c.value
		path = path.hold(t, p)
	}
	return path, ""
}

package routing

// tree is the routes to one destination, by a breadth-first search that goes only as far
// as it has been asked. Its routes have the fewest links that do not suit, and then the
// fewest hops: such a link is put off until the others lead no further.
type tree struct {
	view *view
	next []int32 // each node's next hop, or 0 if it has not been reached
	used bool

	// Each list is in order of hops. A start joins the frontier when its turn comes, and
	// the links put off are the starts of the next round.
	frontier, starts, putOff []link
}

type link struct{ from, to, hops int32 }

func newTree(v *view, destination int) *tree {
	return &tree{view: v, next: make([]int32, v.topology.Nodes()+1), starts: []link{{int32(destination), int32(destination), 0}}}
}

// hopFrom returns a node's next hop, or None.
func (t *tree) hopFrom(node int) int {
	t.used = true
	for t.next[node] == 0 {
		switch {
		case len(t.frontier) > 0 && (len(t.starts) == 0 || t.frontier[0].hops+1 < t.starts[0].hops):
			t.expand(t.frontier[0])
			t.frontier = t.frontier[1:]
		case len(t.starts) > 0:
			t.join(t.starts[0])
			t.starts = t.starts[1:]
		case len(t.putOff) > 0:
			t.starts, t.putOff = t.putOff, nil
		default:
			return None
		}
	}
	return int(t.next[node])
}

func (t *tree) join(l link) {
	if t.next[l.from] == 0 {
		t.next[l.from], t.frontier = l.to, append(t.frontier, l)
	}
}

// expand follows the links into the node that l has reached.
func (t *tree) expand(l link) {
	for _, node := range t.view.neighborsOf(int(l.from)) {
		switch onward := (link{int32(node), l.from, l.hops + 1}); {
		case t.next[node] != 0:
		case t.view.suits(node, int(l.from)):
			t.join(onward)
		default:
			t.putOff = append(t.putOff, onward)
		}
	}
}

package routing_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/graph/path"
	"gonum.org/v1/gonum/graph/simple"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/geo"
	"github.com/airtime/airtime/models/packet"
	"github.com/airtime/airtime/models/routing"
	"github.com/airtime/airtime/models/units"
)

// discs links the nodes that are within a range of each other.
type discs []geo.Point

func (discs) Now() engine.Time              { return 0 }
func (d discs) Nodes() int                  { return len(d) }
func (d discs) Position(node int) geo.Point { return d[node-1] }

func (d discs) Neighbors(node int, within *units.Length) (ids []int) {
	for i, p := range d {
		if i+1 != node && p.Distance(d[node-1]) <= float64(*within) {
			ids = append(ids, i+1)
		}
	}
	return ids
}

var links = routing.Links{Range: new(units.Length(25)), Interval: engine.Second}

func scatter(seed uint64) discs {
	r := rand.New(rand.NewPCG(seed, 0))
	d := make(discs, 2+r.IntN(40))
	for i := range d {
		d[i] = geo.Point{X: 100 * r.Float64(), Y: 100 * r.Float64()}
	}
	return d
}

// walk returns the nodes that a packet visits.
func walk(t *testing.T, d discs, route routing.Router, from, to int) []int {
	t.Helper()
	visited := []int{from}
	for at := from; at != to; {
		next := route(at, &packet.Packet{Destination: to})
		if next == routing.None {
			break
		}
		if slices.Contains(visited, next) || !slices.Contains(d.Neighbors(at, links.Range), next) {
			t.Fatalf("after %v comes %d, which is a loop or no link", visited, next)
		}
		at, visited = next, append(visited, next)
	}
	return visited
}

func TestShortestPathsAreAsShortAsDijkstras(t *testing.T) {
	for seed := range uint64(40) {
		d, g := scatter(seed), simple.NewUndirectedGraph()
		for a := 1; a <= len(d); a++ {
			g.AddNode(simple.Node(a))
		}
		for a := 1; a <= len(d); a++ {
			for _, b := range d.Neighbors(a, links.Range) {
				g.SetEdge(simple.Edge{F: simple.Node(a), T: simple.Node(b)})
			}
		}
		route, _ := routing.ShortestPath{Links: links}.New(d)
		for from := 1; from <= len(d); from++ {
			tree := path.DijkstraFrom(simple.Node(from), g)
			for to := 1; to <= len(d); to++ {
				visited := walk(t, d, route, from, to)
				hops := float64(len(visited) - 1)
				if hops == 0 && from != to {
					hops = math.Inf(1)
				}
				if want := tree.WeightTo(int64(to)); hops != want {
					t.Fatalf("seed %d: %v to %d, want %v hops", seed, visited, to, want)
				}
			}
		}
	}
}

func TestGreedyTakesTheNearestNeighbourAndStopsOnlyAtAVoid(t *testing.T) {
	voids := 0
	for seed := range uint64(40) {
		d := scatter(seed)
		route, _ := routing.Greedy{Links: links}.New(d)
		for from := 2; from <= len(d); from++ {
			visited := walk(t, d, route, from, 1)
			for i, at := range visited {
				next := visited[min(i+1, len(visited)-1)]
				for _, other := range d.Neighbors(at, links.Range) {
					if d[other-1].Distance(d[0]) < d[next-1].Distance(d[0]) {
						t.Fatalf("seed %d: %v passes over %d at %d", seed, visited, other, at)
					}
				}
			}
			if !slices.Contains(visited, 1) {
				voids++
			}
		}
	}
	if voids < 20 {
		t.Errorf("only %d voids", voids)
	}
}

func TestStaticRefusesPathsThatCannotBeFollowed(t *testing.T) {
	for _, paths := range [][][]int{{{1, 5}}, {{1}, {2}}, {{}}, {{1, 1, 2}}, {{1, 2, 1}}, {{1, 2, 1, 3}}, {{1, 2, 4}, {1, 3, 4}}} {
		if _, err := (routing.Static{Paths: paths}).New(make(discs, 4)); err == nil {
			t.Errorf("%v was accepted", paths)
		}
	}
}

// choosy is discs in which some links do not suit.
type choosy struct{ discs }

func (choosy) Suits(from, to int) bool { return (from+2*to)%5 > 1 }

// A search goes only as far as it is asked, which must not show in its routes.
func TestShortestPathsDoNotDependOnTheOrderOfAsking(t *testing.T) {
	for seed := range uint64(40) {
		d := scatter(seed)
		resumed, _ := routing.ShortestPath{Links: links}.New(choosy{d})
		for _, i := range rand.New(rand.NewPCG(seed, 1)).Perm(len(d)) {
			fresh, _ := routing.ShortestPath{Links: links}.New(choosy{d})
			p := &packet.Packet{Destination: 1}
			if got, want := resumed(i+1, p), fresh(i+1, p); got != want {
				t.Fatalf("seed %d: node %d goes by %d, want %d", seed, i+1, got, want)
			}
		}
	}
}

package packet_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/airtime/airtime/models/packet"
	"github.com/airtime/airtime/models/units"
)

// A unicast is repeated, in pieces of changing size, until it is acknowledged. A
// broadcast moves on whoever missed a piece. Either way a node has the packet
// once it has every byte, and only once.
func TestReassemblyMatchesAMapOfBytes(t *testing.T) {
	var pool packet.Pool
	r := rand.New(rand.NewPCG(1, 1))
	for round := range 5000 {
		p := pool.Get()
		p.To, p.Size = r.IntN(2), units.Size(1+r.IntN(12))
		has := map[int][]bool{}
		for done := units.Size(0); done < p.Size; {
			piece := packet.Piece{Packet: p, From: done, To: min(p.Size, done+units.Size(1+r.IntN(12)))}
			p.Tries.Sent++
			received := false
			for node := 1; node <= 3; node++ {
				if p.To != 0 && p.To != node || r.IntN(4) == 0 {
					continue
				}
				if has[node] == nil {
					has[node] = make([]bool, p.Size)
				}
				lacked := slices.Contains(has[node], false)
				for i := piece.From; i < piece.To; i++ {
					has[node][i] = true
				}
				if got, want := piece.Completes(node), lacked && !slices.Contains(has[node], false); got != want {
					t.Fatalf("round %d, node %d, bytes %d to %d of %d: got %v", round, node, piece.From, piece.To, p.Size, got)
				}
				received = true
			}
			if p.To == 0 || received && r.IntN(2) == 0 {
				done = piece.To
			}
		}
		pool.Put(p)
	}
}

package reassembly

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/airtime/airtime/models/packet"
	"github.com/airtime/airtime/models/units"
)

// Several senders take turns. A unicast is repeated, in pieces of changing size, until it
// is acknowledged, and a broadcast moves on whoever missed a piece. Either way a node has
// a packet once it has every byte, and only once.
func TestBufferMatchesAMapOfBytes(t *testing.T) {
	type sender struct {
		packet *packet.Packet
		done   units.Size
		has    [4][]bool // by receiver
	}
	var (
		pool    packet.Pool
		senders [5]sender
		buffers [4]Buffer
	)
	r := rand.New(rand.NewPCG(1, 1))
	for step := range 50000 {
		s := &senders[r.IntN(len(senders))]
		if s.packet == nil {
			*s = sender{packet: pool.Get()}
			s.packet.ID, s.packet.To, s.packet.Size = int64(step+1), r.IntN(3), units.Size(1+r.IntN(12))
		}
		p, received := s.packet, false
		piece := packet.Piece{Packet: p, From: s.done, To: min(p.Size, s.done+units.Size(1+r.IntN(12)))}
		p.Tries.Sent++
		for node := 1; node < len(buffers); node++ {
			if p.To != 0 && p.To != node || r.IntN(4) == 0 {
				continue
			}
			if s.has[node] == nil {
				s.has[node] = make([]bool, p.Size)
			}
			lacked := slices.Contains(s.has[node], false)
			for i := piece.From; i < piece.To; i++ {
				s.has[node][i] = true
			}
			if got, want := buffers[node].Add(piece), lacked && !slices.Contains(s.has[node], false); got != want {
				t.Fatalf("step %d, node %d, bytes %d to %d of %d: got %v", step, node, piece.From, piece.To, p.Size, got)
			}
			received = true
		}
		if (p.To == 0 || received) && r.IntN(2) == 0 {
			s.done = piece.To
		}
		if s.done == p.Size {
			pool.Put(p)
			s.packet = nil
		}
	}
	for node, b := range buffers {
		if cap(b.partials) > 2*len(senders) {
			t.Errorf("node %d keeps room for %d packets of %d senders", node, cap(b.partials), len(senders))
		}
	}
}

// A MAC may use Tries as it likes, and hand up a whole frame again.
func TestRepeatedFramesOfManyPacketsAreDiscarded(t *testing.T) {
	var pool packet.Pool
	var b Buffer
	id := int64(0)
	for _, count := range []int{3, 200, 5, 1000, 1000} {
		frame := make([]*packet.Packet, count)
		for i := range frame {
			id++
			frame[i] = pool.Get()
			frame[i].ID, frame[i].Size, frame[i].Tries.Sent = id, 10, 1
		}
		for turn, want := range []int{0, 0, count, 0} {
			whole := 0
			for _, p := range frame {
				from := units.Size(turn / 2 * 5)
				if b.Add(packet.Piece{Packet: p, From: from, To: from + 5}) {
					whole++
				}
			}
			if whole != want {
				t.Fatalf("frame %d of %d packets made %d whole", turn, count, whole)
			}
		}
		for _, p := range frame {
			pool.Put(p)
		}
	}
}

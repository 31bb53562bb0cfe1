package packet_test

import (
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/packet"
	"github.com/airtime/airtime/models/units"
)

type release struct {
	at     engine.Time
	reason packet.Reason
}

// owner recycles packets as a network does, so that a stale link would show.
type owner struct {
	sim      *engine.Sim
	pool     packet.Pool
	released map[int64]release
	more     func(*packet.Packet)
}

func (o *owner) More(p *packet.Packet) { o.more(p) }

func (o *owner) Released(p *packet.Packet, reason packet.Reason) {
	if _, twice := o.released[p.ID]; twice {
		reason = "released twice"
	}
	o.released[p.ID] = release{o.sim.Now(), reason}
	o.pool.Put(p)
}

// item is a packet in the plain queue, which is a slice swept at every tick.
type item struct {
	id                 int64
	to                 int
	size, done, loaded units.Size
	expires            engine.Time
}

type plainQueue struct {
	items    []*item
	released map[int64]release
}

func (q *plainQueue) sweep(now engine.Time) {
	q.items = slices.DeleteFunc(q.items, func(it *item) bool {
		_, gone := q.released[it.id]
		switch {
		case gone:
		case it.done == it.size:
			q.released[it.id] = release{now, packet.Unheard}
		case it.loaded == 0 && it.expires <= now:
			q.released[it.id] = release{now, packet.Expired}
		default:
			return false
		}
		return true
	})
}

// span is a piece by value: the packet's ID, and its bytes.
type span [3]int64

func (q *plainQueue) load(first int, room units.Size) (spans []span) {
	head := q.items[first]
	if room == 0 {
		room = head.size - head.done
	}
	for _, it := range q.items[first:] {
		if it.to == head.to && room > 0 {
			it.loaded = min(room, it.size-it.done)
			room -= it.loaded
			spans = append(spans, span{it.id, int64(it.done), int64(it.done + it.loaded)})
		}
	}
	return spans
}

func (q *plainQueue) unload(confirmed bool) {
	for _, it := range q.items {
		if confirmed {
			it.done += it.loaded
		}
		it.loaded = 0
	}
}

func TestQueueMatchesAPlainOne(t *testing.T) {
	for seed := range uint64(200) {
		sim, r := engine.New(seed), rand.New(rand.NewPCG(seed, 0))
		limits, lifetime := packet.Limits{Capacity: 1 + r.IntN(8)}, engine.Never
		if seed%3 > 0 {
			lifetime = engine.Time(1 + r.IntN(30))
			limits.Lifetime = &lifetime
		}
		o := &owner{sim: sim, released: map[int64]release{}}
		q, plain := packet.NewQueue(sim, limits, o), plainQueue{released: map[int64]release{}}
		var cargo []packet.Piece
		for now := range engine.Time(200) {
			if err := sim.RunUntil(t.Context(), now); err != nil {
				t.Fatal(err)
			}
			plain.sweep(now)
			switch choice := r.IntN(8); {
			case choice < 4:
				p := o.pool.Get()
				p.ID, p.To, p.Size = int64(now), r.IntN(3), units.Size(1+r.IntN(20))
				if len(plain.items) < limits.Capacity {
					plain.items = append(plain.items, &item{id: p.ID, to: p.To, size: p.Size, expires: now + lifetime})
				} else {
					plain.released[p.ID] = release{now, packet.QueueFull}
				}
				q.Push(p)
			case len(plain.items) == 0:
			case cargo == nil:
				first, room := r.IntN(len(plain.items)), units.Size(7*r.IntN(5))
				cargo = q.Load(nil, slices.Collect(q.All())[first], room)
				if !slices.EqualFunc(cargo, plain.load(first, room), func(p packet.Piece, s span) bool {
					return s == span{p.Packet.ID, int64(p.From), int64(p.To)}
				}) {
					t.Fatalf("seed %d at %v: the wrong cargo %v", seed, now, cargo)
				}
			default:
				switch choice {
				case 4:
					q.Unload(cargo)
				case 5:
					plain.released[cargo[0].Packet.ID] = release{now, packet.RetryLimit}
					q.Abandon(cargo, packet.RetryLimit)
				default:
					q.Confirm(cargo)
				}
				cargo = nil
				plain.unload(choice > 5)
				plain.sweep(now)
			}
			if !slices.EqualFunc(slices.Collect(q.All()), plain.items, func(p *packet.Packet, it *item) bool { return p.ID == it.id }) {
				t.Fatalf("seed %d at %v: the queues differ", seed, now)
			}
		}
		if !maps.Equal(o.released, plain.released) {
			t.Fatalf("seed %d: released %v, want %v", seed, o.released, plain.released)
		}
	}
}

func TestAnEndlessFlowFillsAFrameAsFarAsTheQueueAllows(t *testing.T) {
	for capacity, want := range map[int]units.Size{2: 20, 100: 45} {
		o := &owner{}
		q := packet.NewQueue(engine.New(1), packet.Limits{Capacity: capacity}, o)
		o.more = func(*packet.Packet) {
			if !q.Full() {
				q.Push(&packet.Packet{To: 1, Size: 10, Endless: true})
			}
		}
		o.More(nil)
		var got units.Size
		for _, piece := range q.Load(nil, q.First(), 45) {
			got += piece.To - piece.From
		}
		if got != want {
			t.Errorf("a queue of %d loads %d bytes, want %d", capacity, got, want)
		}
	}
}

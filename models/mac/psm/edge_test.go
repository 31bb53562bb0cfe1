package psm_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/mac"
	"github.com/airtime/airtime/models/mac/internal/rig"
	"github.com/airtime/airtime/models/mac/ratecontrol"
	"github.com/airtime/airtime/models/radio"
	"github.com/airtime/airtime/models/setting"
	"github.com/airtime/airtime/models/units"
)

func TestAnATIMMustBeOverBeforeTheWindowEnds(t *testing.T) {
	// With its ACK it takes 64 + 16 + 44 = 124.
	for queued, want := range map[int]string{
		1875: "1875-1939 1>2 atim\n1955-1999 2>1 ack\n2034-2194 1>2 data\n2210-2254 2>1 ack",
		1876: "10034-10098 1>2 atim\n10114-10158 2>1 ack\n12034-12194 1>2 data\n12210-12254 2>1 ack",
	} {
		r, a, _, _ := trio(t, settings(false))
		a.Send(queued, 2, size)
		r.Expect(2*interval, want)
	}
}

func TestDataThatDoesNotFitIsAnnouncedAgain(t *testing.T) {
	// With its ACK it takes 160 + 16 + 44 = 220.
	for queued, want := range map[int]string{
		9779: "9779-9939 1>2 data\n9955-9999 2>1 ack",
		9780: "10034-10098 1>2 atim\n10114-10158 2>1 ack\n12034-12194 1>2 data\n12210-12254 2>1 ack",
	} {
		r, a, _, _ := trio(t, settings(false))
		a.Send(0, 2, size)
		a.Send(queued, 2, size)
		r.Expect(2*interval, delivered+want)
	}
}

func TestAnRTSIsSentOnlyIfTheWholeExchangeFits(t *testing.T) {
	// It takes 52 + 16 + 44 + 16 + 220 = 348.
	for queued, want := range map[int]int{9651: 2, 9652: 1} {
		s := settings(false)
		s.RTS = new(true)
		r, a, b, _ := trio(t, s)
		a.Send(0, 2, size)
		a.Send(queued, 2, size)
		r.Run(interval)
		if b.Got != want || len(r.Frames) != 2+4*want {
			t.Errorf("queued at %d: %d packets arrived, want %d, in %v", queued, b.Got, want, r.Frames)
		}
	}
}

func TestAStrangersFrameAcrossTheEdgeEndsTheWaitForAnACK(t *testing.T) {
	s := settings(false)
	s.ShortRetries = 1
	r, a, b, _ := trio(t, s)
	a.Send(0, 2, size)
	a.Send(9770, 2, size)
	b.Jam(9800, 9850, -40)
	a.Inject(9950, -60, radio.Frame{Kind: radio.Data, To: rig.Nobody, Size: 100})
	r.Expect(2*interval, delivered+`
		9770-9930 1>2 data
		10000 1 drops retry_limit  # not at 10110, when that frame ends`)
}

// mesh is a random network with hidden stations, of which the first few save power.
type mesh struct {
	*rig.Rig
	nodes  []*rig.Node
	savers int
	mortal bool
}

const busyTime = 20 * interval

// The bits of the seed choose the variant.
func newMesh(t *testing.T, seed uint64) mesh {
	random := rand.New(rand.NewPCG(seed, 0))
	m, s := mesh{Rig: rig.Seeded(t, seed), savers: 4 + random.IntN(3), mortal: seed&1 != 0}, settings(seed&2 != 0)
	s.RTS, s.BeaconSenderAwake = new(seed&4 != 0), random.IntN(2) == 0
	s.CWMax = new(63) // so that a few intervals empty any queue
	s.Rate = []ratecontrol.Model{nil, setting.Defaults[ratecontrol.ARF](), setting.Defaults[ratecontrol.BestMean]()}[seed%3]
	if m.mortal {
		s.Lifetime = new(engine.Time(1000+random.IntN(3*interval)) * us)
	}
	w, shannon := wifi(), setting.Defaults[radio.Shannon]()
	shannon.FreeAcks = seed&16 != 0
	if seed&16 != 0 {
		w.Capture = new(units.DB(8))
	}
	model := []radio.Model{w, shannon}[seed>>3&1]
	for i := range 6 {
		var protocol mac.Model = s
		if i >= m.savers {
			protocol = s.Settings
		}
		n := m.Station(model, protocol)
		for _, other := range m.nodes {
			m.Link(n, other, -100+45*random.Float64())
		}
		m.nodes = append(m.nodes, n)
		for range 40 {
			if to := random.IntN(7); to != n.ID { // 0 is a broadcast
				n.Send(random.IntN(busyTime), to, units.Size(1+random.IntN(1200)))
			}
		}
	}
	return m
}

// checkFrames holds the savers' exchanges to their part of the interval, and
// their data to the peers that they have announced it to.
func (m mesh) checkFrames(t *testing.T) (data int) {
	type link struct {
		period   engine.Time
		from, to int
	}
	last, accepted := map[int]rig.Frame{}, map[link]bool{}
	for _, f := range m.Frames {
		reply, asked := f.Kind == radio.Ack || f.Kind == radio.CTS, f
		last[f.From] = f
		if reply {
			asked = last[f.To]
		}
		if asked.From > m.savers {
			continue
		}
		period := asked.Start / (interval * us)
		from, until := period*interval*us, (period*interval+window)*us
		if asked.Kind == radio.Data || asked.Kind == radio.RTS {
			from, until = until, from+interval*us
		}
		if f.Start < from || f.End+f.Reserve >= until {
			t.Errorf("%v is outside %v to %v", f, from, until)
		}
		l := link{period, asked.From, asked.To}
		switch {
		case asked.Kind == radio.ATIM && (reply && f.Arrived || f.To == radio.Broadcast):
			accepted[l] = true
		case f.Kind == radio.Data || f.Kind == radio.RTS:
			data++
			if !accepted[l] {
				t.Errorf("%v was not announced", f)
			}
		}
	}
	return data
}

func TestRandomNetworksKeepToTheEdgesAndNeverHang(t *testing.T) {
	const drained, end = 4 * busyTime, 5 * busyTime
	data := 0
	for seed := range uint64(96) {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			m := newMesh(t, seed)
			m.Run(drained)
			for _, n := range m.nodes {
				// A saver may be left with packets for a peer that it cannot reach.
				if n.Queue.First() != nil && (m.mortal || n.ID > m.savers) {
					t.Errorf("node %d has not emptied its queue", n.ID)
				}
				for at := drained; at < end; at += interval {
					n.Send(at+100*n.ID, radio.Broadcast, size)
				}
			}
			before := len(m.Frames)
			m.Run(end)
			for _, n := range m.nodes {
				own := func(f rig.Frame) bool { return f.From == n.ID && (f.Kind == radio.Data || f.Kind == radio.ATIM) }
				if !slices.ContainsFunc(m.Frames[before:], own) {
					t.Errorf("node %d no longer sends", n.ID)
				}
			}
			data += m.checkFrames(t)
		})
	}
	if data < 5000 {
		t.Errorf("the savers sent only %d frames outside the window", data)
	}
}

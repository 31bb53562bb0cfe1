package dcf_test

import (
	"fmt"
	"testing"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/mac/dcf"
	"github.com/airtime/airtime/models/mac/internal/rig"
	"github.com/airtime/airtime/models/radio"
	"github.com/airtime/airtime/models/setting"
	"github.com/airtime/airtime/models/units"
)

// Unless a test says otherwise the radio is 802.11a at 6 Mbit/s, where a frame
// takes 20 + 4·ceil((22 + 8·bytes)/24) µs:
//
//	slot 9, SIFS 16, DIFS 16 + 2·9 = 34, timeout 16 + 9 + 20 = 45
//	data of 64 + 36 bytes 160, ACK and CTS 44, RTS 52, EIFS 16 + 44 + 34 = 94
const (
	us   = rig.US
	size = 64
)

func wifi() radio.WiFi    { return setting.Defaults[radio.WiFi]() }
func plain() dcf.Settings { return setting.Defaults[dcf.Settings]() }

// station has drawn 0 for the backoff with which the run begins.
func station(r *rig.Rig, model radio.Model, s dcf.Settings) *rig.Node {
	n := r.Station(model, s)
	n.Draws(0)
	return n
}

func pair(t *testing.T, model radio.Model, s dcf.Settings) (r *rig.Rig, a, b *rig.Node) {
	r = rig.New(t)
	return r, station(r, model, s), station(r, model, s)
}

// exchangeAt is the transcript of data from 1 to 2 and its ACK.
func exchangeAt(start int) string {
	return fmt.Sprintf("%d-%d 1>2 data\n%d-%d 2>1 ack\n", start, start+160, start+176, start+220)
}

// foreign is a frame between other stations, whose reservation is in µs.
func foreign(kind radio.Kind, reserve engine.Time) radio.Frame {
	sizes := map[radio.Kind]units.Size{radio.Data: 100, radio.RTS: 20, radio.CTS: 14, radio.Ack: 14}
	return radio.Frame{Kind: kind, To: rig.Nobody, Size: sizes[kind], Reserve: reserve * us}
}

// corrupt has a station lock on to a frame from 900 to 1060 and lose it.
func corrupt(n *rig.Node) {
	n.Inject(900, -60, foreign(radio.Data, 0))
	n.Jam(950, 990, -50)
}

// deferral is what a station hears, and when its packet of time 1000 then goes.
type deferral struct {
	name   string
	start  int
	script func(a *rig.Node)
}

func testDeferrals(t *testing.T, cases []deferral) {
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			r, a, _ := pair(t, wifi(), plain())
			c.script(a)
			a.Send(1000, 2, size)
			r.Expect(5000, exchangeAt(c.start))
		})
	}
}

func TestBackoff(t *testing.T) {
	testDeferrals(t, []deferral{
		{"none on a long-idle channel", 1000, func(a *rig.Node) { a.Draws(9) }},
		{"none if the channel stays idle for DIFS", 990 + 34, func(a *rig.Node) {
			a.Draws(9)
			a.Jam(900, 990, -60)
		}},
		{"drawn if the channel turns busy within DIFS", 1100 + 34 + 3*9, func(a *rig.Node) {
			a.Draws(3)
			a.Jam(900, 990, -60)
			a.Jam(1010, 1100, -60)
		}},
		{"drawn on a busy channel", 1100 + 34 + 15*9, func(a *rig.Node) {
			a.Draws(rig.Whole)
			a.Jam(900, 1100, -60)
		}},
		{"zero is used and not drawn again", 1200 + 34, func(a *rig.Node) {
			a.Draws(0, 7)
			a.Jam(900, 1100, -60)
			a.Jam(1120, 1200, -60)
		}},
		// Slots count from 1134. The noise is sensed at 1167, within the fourth.
		{"frozen with whole slots counted off", 1263 + 34 + (10-3)*9, func(a *rig.Node) {
			a.Draws(10, 1)
			a.Jam(900, 1100, -60)
			a.Jam(1163, 1263, -60)
		}},
	})
}

func TestTheRunBeginsWithABackoff(t *testing.T) {
	r := rig.New(t)
	a, _ := r.Station(wifi(), plain()), r.Station(wifi(), plain())
	a.Draws(4)
	a.Send(0, 2, size)
	r.Expect(1000, exchangeAt(34+4*9))
}

func TestABackoffFollowsEveryExchange(t *testing.T) {
	// The first exchange is over at 1220.
	for _, c := range []struct{ slots, queued, start int }{
		{0, 1000, 1220 + 34},
		{10, 1000, 1220 + 34 + 90},
		{10, 1300, 1220 + 34 + 90}, // it runs with an empty queue too
		{10, 1400, 1400},
	} {
		r, a, _ := pair(t, wifi(), plain())
		a.Draws(c.slots, 7)
		a.Send(1000, 2, size)
		a.Send(c.queued, 2, size)
		r.Expect(5000, exchangeAt(1000)+exchangeAt(c.start))
	}
}

func TestEIFS(t *testing.T) {
	testDeferrals(t, []deferral{
		{"follows a corrupt frame", 1060 + 16 + 44 + 34, corrupt},
		{"not a good one", 1060 + 34, func(a *rig.Node) { a.Inject(900, -60, foreign(radio.Data, 0)) }},
		{"not noise", 1060 + 34, func(a *rig.Node) { a.Jam(900, 1060, -60) }},
		{"not frames that were never locked on to", 1060 + 34, func(a *rig.Node) {
			a.Inject(900, -60, foreign(radio.Data, 0))
			a.Inject(900, -60, foreign(radio.Data, 0))
		}},
		{"is cancelled by a good frame", 1070 + 44 + 34, func(a *rig.Node) {
			corrupt(a)
			a.Inject(1070, -60, foreign(radio.Ack, 0))
		}},
		{"counts from when the medium is idle", 1100 + 94, func(a *rig.Node) {
			corrupt(a)
			a.Jam(1050, 1100, -60)
		}},
		{"is served once", 1200 + 34, func(a *rig.Node) {
			corrupt(a)
			a.Jam(1070, 1200, -60)
		}},
	})
}

func TestALostHeader(t *testing.T) {
	for _, c := range []struct {
		name              string
		jam               int // the frame lasts from 900 to 1060, and its header until 920
		then              func(a *rig.Node)
		standard, likeNS3 int
	}{
		{"makes the medium seem idle to ns-3", 909, func(*rig.Node) {}, 1500 + 94, 920 + 34},
		{"unlike a lost payload", 921, func(*rig.Node) {}, 1500 + 94, 1500 + 34},
		{"until a signal comes that outlasts the carrier", 909, func(a *rig.Node) { a.Jam(930, 1600, -100) }, 1500 + 94, 1500 + 34},
		{"not a shorter one", 909, func(a *rig.Node) { a.Jam(930, 1400, -65) }, 1500 + 94, 920 + 34},
		{"nor one that ns-3 ignores", 909, func(a *rig.Node) { a.Jam(930, 1600, -102) }, 1500 + 94, 920 + 34},
		{"or until the next lock", 909, func(a *rig.Node) { a.Inject(930, -40, foreign(radio.Ack, 0)) }, 1500 + 94, 1500 + 34},
	} {
		for likeNS3, start := range map[bool]int{false: c.standard, true: c.likeNS3} {
			t.Run(fmt.Sprint(c.name, "/", likeNS3), func(t *testing.T) {
				s := plain()
				s.LikeNS3 = likeNS3
				r, a, _ := pair(t, wifi(), s)
				a.Inject(900, -70, foreign(radio.Data, 0))
				a.Jam(c.jam, 1500, -60)
				c.then(a)
				a.Send(910, 2, size)
				r.Expect(5000, exchangeAt(start))
			})
		}
	}
}

func TestALostHeaderEndsTheWaitForAnAck(t *testing.T) {
	r, s := rig.New(t), plain()
	s.LikeNS3, s.ShortRetries = true, 1
	a := station(r, wifi(), s)
	a.Send(1000, rig.Nobody, size)
	a.Inject(1195, -70, foreign(radio.Data, 0)) // locked on to at the timeout, 1205
	a.Jam(1204, 1500, -60)
	r.Expect(5000, `
		1000-1160 1>99 data
		1215 1 drops retry_limit`)
}

func TestSensing(t *testing.T) {
	weak := func(count int) func(*rig.Node) {
		return func(a *rig.Node) {
			for range count {
				a.Inject(900, -87, foreign(radio.Data, 500))
			}
		}
	}
	testDeferrals(t, []deferral{
		{"a frame below the threshold is ignored", 1000, weak(1)},
		// Neither its reservation nor an EIFS applies.
		{"one above the node's own threshold defers it, undecoded", 1060 + 34, func(a *rig.Node) {
			a.Radio.SetSensing(units.DBm(-90))
			weak(1)(a)
		}},
		{"three that sum to -82.2 dBm are ignored", 1000, weak(3)},
		{"four that sum to -81.0 dBm defer it", 1060 + 34, weak(4)},
	})
}

func TestStationsThatPickTheSameSlotCollide(t *testing.T) {
	r, a, b := pair(t, wifi(), plain())
	station(r, wifi(), plain())
	a.Draws(2, 0)
	b.Draws(2, 5)
	for _, n := range []*rig.Node{a, b} {
		n.Jam(900, 1100, -60)
		n.Send(1000, 3, size)
	}
	r.Expect(5000, `
		1152-1312 1>3 data        # 1100 + 34 + 2·9
		1152-1312 2>3 data
		1391-1551 1>3 data retry  # + 45 + 34
		1567-1611 3>1 ack
		1690-1850 2>3 data retry  # + 34 + 5·9
		1866-1910 3>2 ack`)
}

func TestInOneCellOnlyFramesOfTheSameSlotAreLost(t *testing.T) {
	for _, rts := range []bool{false, true} {
		r, s := rig.Seeded(t, 1), plain()
		s.RTS = &rts
		for i := range 8 {
			r.Station(wifi(), s).Saturate((i+1)%8+1, size)
		}
		r.Run(500_000)
		starts, lost := map[engine.Time]int{}, 0
		for _, f := range r.Frames {
			starts[f.Start]++
		}
		for _, f := range r.Frames {
			if f.Arrived != (starts[f.Start] == 1) {
				t.Fatalf("%v: arrived is %v, and %d frames began then", f, f.Arrived, starts[f.Start])
			}
			if !f.Arrived {
				lost++
			}
		}
		if lost < 100 {
			t.Errorf("only %d of %d frames collided", lost, len(r.Frames))
		}
	}
}

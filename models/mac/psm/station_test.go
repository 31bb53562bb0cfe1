package psm_test

import (
	"testing"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/mac/internal/rig"
	"github.com/airtime/airtime/models/mac/psm"
	"github.com/airtime/airtime/models/radio"
	"github.com/airtime/airtime/models/setting"
)

// The radio is 802.11a at 6 Mbit/s: slot 9, SIFS 16, DIFS 34 and timeout 45 µs. A
// beacon takes 108, an ATIM 64, an ACK or CTS 44, an RTS 52 and data 160.
//
// A station draws a backoff at each edge, when it hears the beacon, and after each
// of its own attempts.
const (
	us       = rig.US
	size     = 64
	interval = 10_000
	window   = 2000
)

func wifi() radio.WiFi { return setting.Defaults[radio.WiFi]() }

func settings(beacons bool) psm.Settings {
	s := setting.Defaults[psm.Settings]()
	s.BeaconInterval, s.ATIMWindow, s.Beacons = interval*us, window*us, beacons
	return s
}

func trio(t *testing.T, s psm.Settings) (r *rig.Rig, a, b, c *rig.Node) {
	r = rig.New(t)
	return r, r.Station(wifi(), s), r.Station(wifi(), s), r.Station(wifi(), s)
}

// expectDozes checks in how many intervals each node has slept after the window.
func expectDozes(t *testing.T, want map[*rig.Node]int) {
	t.Helper()
	for n, dozes := range want {
		if got := n.Asleep(); got != dozes*(interval-window) {
			t.Errorf("node %d slept for %d µs, want %d times %d", n.ID, got, dozes, interval-window)
		}
	}
}

const announced = "34-98 1>2 atim\n114-158 2>1 ack\n"

// delivered is the transcript of a packet from 1 to 2 that is there from the start.
const delivered = announced + "2034-2194 1>2 data\n2210-2254 2>1 ack\n"

func TestAnInterval(t *testing.T) {
	r, a, b, c := trio(t, settings(true))
	a.Draws(2, 1, 0, 3)
	b.Draws(5)
	c.Draws(7)
	a.Send(0, 2, size)
	r.Expect(interval, `
		52-160    1>all beacon  # 34 + 2·9, and the others cancel theirs
		203-267   1>2 atim      # + 34 + 9
		283-327   2>1 ack
		2061-2221 1>2 data      # 2000 + 34 + 3·9
		2237-2281 2>1 ack`)
	expectDozes(t, map[*rig.Node]int{a: 0, b: 0, c: 1})
	if b.Got != 1 || c.Heard != 3 {
		t.Errorf("%d packets arrived and the sleeper heard %d frames, want 1 and the 3 of the window", b.Got, c.Heard)
	}
}

func TestTheBeaconDelayIsUniformOnTwiceTheWindow(t *testing.T) {
	const each = 200
	r := rig.Seeded(t, 1)
	r.Station(wifi(), settings(true))
	r.Run(31 * each * interval)
	var counts [31]float64
	for _, f := range r.Frames {
		delay := f.Start%(interval*us) - 34*us
		if delay < 0 || delay > 30*9*us || delay%(9*us) != 0 {
			t.Fatalf("%v is not 0 to 30 slots after DIFS", f)
		}
		counts[delay/(9*us)]++
	}
	chi2 := 0.0
	for _, count := range counts {
		chi2 += (count - each) * (count - each) / each
	}
	// 59.7 is the 99.9% point for 30 degrees of freedom.
	if len(r.Frames) != 31*each || chi2 > 59.7 {
		t.Errorf("%d beacons, by slot %v", len(r.Frames), counts)
	}
}

func TestOnlyAHeardBeaconCancelsOnesOwn(t *testing.T) {
	r, a, b, c := trio(t, settings(true))
	a.Draws(2)
	b.Draws(2)
	c.Draws(5)
	r.Expect(interval, `
		52-160  1>all beacon
		52-160  2>all beacon
		221-329 3>all beacon  # + 34 + the 3 slots that were left`)
}

func TestWhetherTheBeaconsSenderStaysAwake(t *testing.T) {
	for awake, dozes := range map[bool]int{true: 1, false: 2} {
		s := settings(true)
		s.BeaconSenderAwake = awake
		r, a, b, c := trio(t, s)
		a.Draws(0, 0, 0, 9)
		b.Draws(9, 0, 0, 1)
		c.Draws(9, 0, 0, 9)
		r.Expect(2*interval, "34-142 1>all beacon\n10043-10151 2>all beacon")
		expectDozes(t, map[*rig.Node]int{a: dozes, b: dozes, c: 2})
	}
}

func TestWithoutBeaconsOrTrafficAllDoze(t *testing.T) {
	r, a, b, _ := trio(t, settings(false))
	r.Expect(3*interval, "")
	expectDozes(t, map[*rig.Node]int{a: 3, b: 3})
}

func TestTheFrameSizesAreSettings(t *testing.T) {
	s := settings(true)
	s.BeaconSize, s.ATIMSize = 100, 64
	r, a, b, c := trio(t, s)
	b.Draws(5)
	c.Draws(5)
	a.Send(0, 2, size)
	r.Expect(window, `
		34-194  1>all beacon
		228-340 1>2 atim  # 20 + 4·ceil(534/24)
		356-400 2>1 ack`)
}

func TestAnATIMIsRetriedWithADoubledWindow(t *testing.T) {
	r, a, b, _ := trio(t, settings(false))
	a.Draws(0, rig.Whole, 0, rig.Whole)
	b.Jam(60, 80, -40)
	a.Send(0, 2, size)
	r.Expect(interval, `
		34-98     1>2 atim
		456-520   1>2 atim retry  # + 45 + 34 + 31·9
		536-580   2>1 ack
		2169-2329 1>2 data        # 2000 + 34 + 15·9
		2345-2389 2>1 ack`)
}

func TestDataGoesOnlyToPeersThatAcknowledged(t *testing.T) {
	s := settings(false)
	s.ShortRetries = 2
	r, a, b, c := trio(t, s)
	c.Jam(0, 400, -40)
	a.Send(0, 3, size)
	a.Send(0, 2, size)
	r.Expect(2*interval, `
		34-98       1>3 atim
		177-241     1>3 atim retry  # + 45 + 34, and the last
		320-384     1>2 atim
		400-444     2>1 ack
		2034-2194   1>2 data        # passes the older packet
		2210-2254   2>1 ack
		10034-10098 1>3 atim
		10114-10158 3>1 ack
		12034-12194 1>3 data
		12210-12254 3>1 ack`)
	expectDozes(t, map[*rig.Node]int{a: 0, b: 1, c: 1})
}

func TestAnUnreachablePeerKeepsTheSenderAwakeUntilThePacketExpires(t *testing.T) {
	s := settings(false)
	s.ShortRetries, s.Lifetime = 1, new(15_000*us)
	r, a, _, _ := trio(t, s)
	a.Send(0, rig.Nobody, size)
	r.Expect(3*interval, `
		34-98       1>99 atim
		10034-10098 1>99 atim
		15000 1 drops expired`)
	expectDozes(t, map[*rig.Node]int{a: 1})
}

func TestAPacketThatHasExpiredIsNotAnnounced(t *testing.T) {
	s := settings(false)
	s.Lifetime = new(5020 * us)
	r, a, b, _ := trio(t, s)
	a.Send(5000, 2, size)
	r.Expect(2*interval, "10020 1 drops expired # before its ATIM, which was due at 10034")
	expectDozes(t, map[*rig.Node]int{a: 2, b: 2})
}

func TestAPacketAfterTheWindowNeedsAnAnnouncedPeer(t *testing.T) {
	r, a, _, _ := trio(t, settings(false))
	a.Send(0, 2, size)
	a.Send(4000, 3, size)
	a.Send(5000, 2, size)
	r.Expect(2*interval, delivered+`
		5000-5160   1>2 data
		5176-5220   2>1 ack
		10034-10098 1>3 atim
		10114-10158 3>1 ack
		12034-12194 1>3 data
		12210-12254 3>1 ack`)
}

func TestAMulticastAnnouncementKeepsAllAwake(t *testing.T) {
	r, a, b, c := trio(t, settings(false))
	a.Send(0, 2, size)
	a.Send(0, radio.Broadcast, size)
	r.Expect(2*interval, announced+`
		192-256   1>all atim  # + 34, and unacknowledged
		2034-2194 1>all data  # broadcasts go first
		2228-2388 1>2 data
		2404-2448 2>1 ack`)
	expectDozes(t, map[*rig.Node]int{a: 1, b: 1, c: 1})
	if b.Got != 2 || c.Got != 1 {
		t.Errorf("the stations got %d and %d packets, want 2 and 1", b.Got, c.Got)
	}
}

func TestASleeperHearsNothing(t *testing.T) {
	r, s := rig.New(t), settings(false)
	s.ShortRetries = 1
	a, b := r.Station(wifi(), s.Settings), r.Station(wifi(), s)
	for _, at := range []int{1900, 5000, 9900, 11_000} {
		a.Send(at, 2, size)
	}
	r.Expect(2*interval, `
		1900-2060   1>2 data  # it falls asleep in mid-frame
		2105 1 drops retry_limit
		5000-5160   1>2 data
		5205 1 drops retry_limit
		9900-10060  1>2 data  # it wakes in mid-frame
		10105 1 drops retry_limit
		11000-11160 1>2 data
		11176-11220 2>1 ack`)
	if b.Heard != 1 {
		t.Errorf("it heard %d frames", b.Heard)
	}
}

func TestWindowsThatCannotWorkAreRefused(t *testing.T) {
	// A beacon and an acknowledged ATIM take 34 + 108 + 34 + 64 + 16 + 44 = 300.
	for length, ok := range map[engine.Time]bool{300: false, 301: true, interval: false} {
		s := settings(true)
		s.ATIMWindow = length * us
		if _, err := rig.New(t).Try(wifi(), s); (err == nil) != ok {
			t.Errorf("a window of %v: %v", s.ATIMWindow, err)
		}
	}
}

func TestNothingIsAllocatedPerFrame(t *testing.T) {
	for _, model := range []radio.Model{wifi(), setting.Defaults[radio.Shannon]()} {
		r, s := rig.Seeded(t, 1), settings(true)
		r.Quiet, s.RTS = true, new(true)
		a, b, c := r.Station(model, s), r.Station(model, s), r.Station(model, s)
		a.Saturate(2, 300)
		b.Saturate(3, 300)
		c.Saturate(radio.Broadcast, 300)
		now := 0
		allocations := testing.AllocsPerRun(5, func() {
			now += 100 * interval
			r.Run(now)
		})
		if allocations > 0 || min(a.Got, b.Got, c.Got) < 100 {
			t.Errorf("%T: %g allocations in 100 intervals, with %d, %d and %d packets in all", model, allocations, a.Got, b.Got, c.Got)
		}
	}
}

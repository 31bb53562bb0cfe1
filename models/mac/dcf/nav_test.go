package dcf_test

import (
	"testing"

	"github.com/airtime/airtime/models/mac/dcf"
	"github.com/airtime/airtime/models/mac/internal/rig"
	"github.com/airtime/airtime/models/radio"
	"github.com/airtime/airtime/models/units"
)

func withRTS() dcf.Settings {
	s := plain()
	s.RTS = new(true)
	return s
}

func TestNAV(t *testing.T) {
	// An RTS is given up 2·16 + 44 + 20 + 2·9 = 114 µs after its end.
	rts := foreign(radio.RTS, 1000)
	testDeferrals(t, []deferral{
		{"defers, and calls for a backoff", 944 + 500 + 34 + 3*9, func(a *rig.Node) {
			a.Draws(3)
			a.Inject(900, -60, foreign(radio.CTS, 500))
		}},
		{"is extended by a later reservation", 1144 + 600 + 34, func(a *rig.Node) {
			a.Inject(900, -60, foreign(radio.CTS, 500))
			a.Inject(1100, -60, foreign(radio.CTS, 600))
		}},
		{"is not cut by a shorter one", 944 + 500 + 34, func(a *rig.Node) {
			a.Inject(900, -60, foreign(radio.CTS, 500))
			a.Inject(1100, -60, foreign(radio.CTS, 100))
		}},
		{"is released if nothing follows an RTS", 952 + 114 + 34, func(a *rig.Node) { a.Inject(900, -60, rts) }},
		// The retry comes a timeout and a DIFS later, before the first RTS is given up.
		{"is released if nothing follows a repeated RTS", 1083 + 114 + 34, func(a *rig.Node) { a.Repeat(rts, 900, 952+45+34) }},
		{"stands if a CTS follows", 952 + 1000 + 34, func(a *rig.Node) {
			a.Inject(900, -60, rts)
			a.Inject(952+16, -60, foreign(radio.CTS, 0))
		}},
		{"stands if data follows", 952 + 1000 + 34, func(a *rig.Node) {
			a.Inject(900, -60, rts)
			a.Inject(952+16+44+16, -60, foreign(radio.Data, 0))
		}},
		{"is released only as far as an earlier reservation", 844 + 600 + 34, func(a *rig.Node) {
			a.Inject(800, -60, foreign(radio.CTS, 600))
			a.Repeat(rts, 900, 1031)
		}},
		{"is released only as far as one between two RTSs", 1014 + 500 + 34, func(a *rig.Node) {
			a.Repeat(rts, 900, 1100)
			a.Inject(970, -60, foreign(radio.CTS, 500))
		}},
		{"is released only as far as another sender's RTS", 952 + 1000 + 34, func(a *rig.Node) {
			a.Inject(900, -60, rts)
			a.Inject(1031, -60, rts)
		}},
	})
}

func TestACTSSilencesAHiddenStation(t *testing.T) {
	r, a, _ := pair(t, wifi(), withRTS())
	c := station(r, wifi(), plain())
	r.Hide(a, c)
	a.Send(1000, 2, size)
	c.Send(1150, 2, size)
	r.Expect(5000, `
		1000-1052 1>2 rts
		1068-1112 2>1 cts
		1128-1288 1>2 data
		1304-1348 2>1 ack
		1382-1542 3>2 data  # + 34
		1558-1602 2>3 ack`)
	for _, f := range r.Frames[:4] {
		if f.End+f.Reserve != 1348*us {
			t.Errorf("%v reserves %v, which is not to the end of the ACK", f, f.Reserve)
		}
	}
}

func TestNoCTSUnderANAV(t *testing.T) {
	r, a, b := pair(t, wifi(), withRTS())
	b.Inject(900, -60, foreign(radio.CTS, 200))
	a.Send(1000, 2, size)
	r.Expect(5000, `
		1000-1052 1>2 rts   # the NAV of 2 lasts until 1144
		1131-1183 1>2 rts   # + 45 + 34
		1199-1243 2>1 cts
		1259-1419 1>2 data  # no retry, since it has not been sent before
		1435-1479 2>1 ack`)
}

func TestAnACKIgnoresTheNAV(t *testing.T) {
	r, a, b := pair(t, wifi(), plain())
	b.Inject(900, -60, foreign(radio.CTS, 2000))
	a.Send(1000, 2, size)
	r.Expect(5000, exchangeAt(1000))
}

func TestRTSIsForFramesAboveTheThreshold(t *testing.T) {
	s := plain()
	s.RTSThreshold = new(units.Size(100))
	r, a, _ := pair(t, wifi(), s)
	a.Send(1000, 2, size)
	a.Send(2000, 2, size+1)
	r.Expect(5000, exchangeAt(1000)+`
		2000-2052 1>2 rts
		2068-2112 2>1 cts
		2128-2288 1>2 data  # the extra byte fits in the last symbol
		2304-2348 2>1 ack`)
}

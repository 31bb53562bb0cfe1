package dcf_test

import (
	"math"
	"testing"

	"github.com/airtime/airtime/models/mac/internal/rig"
	"github.com/airtime/airtime/models/radio"
	"github.com/airtime/airtime/models/setting"
	"github.com/airtime/airtime/models/units"
)

// shannonPair has data frames of 1000 µs and 1000 bytes. The slot is 20, SIFS 10
// and DIFS 50. Signalling takes 72 and 1 for each byte: ACK and CTS 86, RTS 92.
func shannonPair(r *rig.Rig, freeAcks, rts bool) (a, b *rig.Node) {
	model, s := setting.Defaults[radio.Shannon](), plain()
	model.SignallingRate, model.FreeAcks = 8*units.Mbps, freeAcks
	s.Rate, s.RTS = at(8), &rts
	return station(r, model, s), station(r, model, s)
}

func TestShannonFramesAreFilledFromTheQueue(t *testing.T) {
	r := rig.New(t)
	a, b := shannonPair(r, true, false)
	a.Draws(2)
	for _, to := range []int{2, rig.Nobody, 2, 2} {
		a.Send(1000, to, 600)
	}
	r.Expect(2500, "1000-2000 1>2 data")
	if got := r.Frames[0].Size; got != 1000 || b.Got != 1 {
		t.Errorf("the frame had %d bytes and completed %d packets, want 1000 and 1", got, b.Got)
	}

	r = rig.New(t)
	a, b = shannonPair(r, true, false)
	a.Draws(2)
	for range 3 {
		a.Send(1000, 2, 600)
	}
	r.Expect(5000, `
		1000-2000 1>2 data
		2090-3090 1>2 data  # + 50 + 2·20, and as long though it is not full`)
	if got := r.Frames[1].Size; got != 800 || b.Got != 3 {
		t.Errorf("the last frame had %d bytes and %d packets arrived, want 800 and 3", got, b.Got)
	}
}

func TestShannonExchangesAfterALoss(t *testing.T) {
	for _, c := range []struct {
		freeAcks, rts bool
		want          string
	}{
		{true, false, `
			1000-2000 1>2 data
			2670-3670 1>2 data retry  # no timeout: + 50 + 31·20`},
		{false, false, `
			1000-2000 1>2 data
			2772-3772 1>2 data retry  # the timeout is 10 + 20 + 72
			3782-3868 2>1 ack`},
		{true, true, `
			1000-1092 1>2 rts
			1102-1188 2>1 cts
			1198-2198 1>2 data
			2868-2960 1>2 rts         # + 50 + 31·20
			2970-3056 2>1 cts
			3066-4066 1>2 data retry`},
	} {
		r := rig.New(t)
		a, b := shannonPair(r, c.freeAcks, c.rts)
		a.Draws(rig.Whole)
		// Four bits per hertz need an SINR of 15, or 11.8 dB.
		b.Jam(1500, 1510, -61.5)
		b.Jam(3500, 3510, -62)
		a.Send(1000, 2, 1000)
		r.Expect(9000, c.want)
		if b.Got != 1 {
			t.Errorf("%d packets arrived", b.Got)
		}
	}
}

func TestASaturatedShannonLinkMeetsItsClosedForm(t *testing.T) {
	const basic, ack, handshake = 50 + 7.5*20 + 1000, 10 + 86, 92 + 10 + 86 + 10
	for _, c := range []struct {
		freeAcks, rts bool
		cycle         float64
	}{{true, false, basic}, {false, false, basic + ack}, {true, true, basic + handshake}, {false, true, basic + handshake + ack}} {
		r := rig.Seeded(t, 1)
		r.Quiet = true
		a, b := shannonPair(r, c.freeAcks, c.rts)
		a.Saturate(2, 300)
		r.Run(10e6)
		// The backoffs leave a standard error of 0.09%.
		if got, want := float64(b.Got*300), 1000*10e6/c.cycle; math.Abs(got/want-1) > 0.003 {
			t.Errorf("%+v: %g bytes arrived, want %.0f", c, got, want)
		}
	}
}

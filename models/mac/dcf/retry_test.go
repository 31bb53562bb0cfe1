package dcf_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/airtime/airtime/models/mac/internal/rig"
	"github.com/airtime/airtime/models/radio"
	"github.com/airtime/airtime/models/units"
)

func TestTheWindowDoublesUntilTheRetryLimitResetsIt(t *testing.T) {
	r, a, _ := pair(t, wifi(), plain())
	a.Draws(slices.Repeat([]int{rig.Whole}, 7)...)
	a.Send(1000, rig.Nobody, size)
	a.Send(1000, 2, size)
	r.Expect(30_000, `
		1000-1160   1>99 data
		1518-1678   1>99 data retry  # + 45 + 34 + 31·9
		2324-2484   1>99 data retry  # 63
		3706-3866   1>99 data retry  # 127
		6240-6400   1>99 data retry  # 255
		11078-11238 1>99 data retry  # 511
		20524-20684 1>99 data retry  # 1023
		20729 1 drops retry_limit
		`+exchangeAt(20729+34+15*9))
}

func TestASuccessResetsTheWindow(t *testing.T) {
	r, a, b := pair(t, wifi(), plain())
	a.Draws(rig.Whole, rig.Whole)
	b.Jam(1050, 1100, -40)
	a.Send(1000, 2, size)
	a.Send(1000, 2, size)
	r.Expect(5000, `
		1000-1160 1>2 data
		1518-1678 1>2 data retry  # + 45 + 34 + 31·9
		1694-1738 2>1 ack
		`+exchangeAt(1738+34+15*9))
}

func TestTheWindowKeepsToItsSettings(t *testing.T) {
	s := plain()
	s.CWMin, s.CWMax, s.ShortRetries = new(1), new(7), 4
	r, a, _ := pair(t, wifi(), s)
	a.Draws(rig.Whole, rig.Whole, rig.Whole)
	a.Send(1000, rig.Nobody, size)
	r.Expect(5000, `
		1000-1160 1>99 data
		1266-1426 1>99 data retry  # + 45 + 34 + 3·9
		1568-1728 1>99 data retry  # 7
		1870-2030 1>99 data retry  # 7
		2075 1 drops retry_limit`)
}

func TestSendingAnACKKeepsTheRetryCountAndTheWindow(t *testing.T) {
	s := plain()
	s.ShortRetries = 3
	r, a, b := pair(t, wifi(), s)
	a.Draws(rig.Whole, rig.Whole)
	a.Send(1000, rig.Nobody, size)
	b.Send(1260, 1, size)
	r.Expect(5000, `
		1000-1160 1>99 data        # 31 slots count from 1239
		1260-1420 2>1 data         # sensed after two of them
		1436-1480 1>2 ack
		1775-1935 1>99 data retry  # + 34 + 29·9
		2581-2741 1>99 data retry  # + 45 + 34 + 63·9
		2786 1 drops retry_limit`)
}

func TestAnRTSHasSevenAttempts(t *testing.T) {
	r, a, _ := pair(t, wifi(), withRTS())
	a.Send(1000, rig.Nobody, size)
	r.Expect(5000, `
		1000-1052 1>99 rts
		1131-1183 1>99 rts  # + 45 + 34
		1262-1314 1>99 rts
		1393-1445 1>99 rts
		1524-1576 1>99 rts
		1655-1707 1>99 rts
		1786-1838 1>99 rts
		1883 1 drops retry_limit`)
}

func TestDataAfterACTSHasFourAttempts(t *testing.T) {
	r, a, b := pair(t, wifi(), withRTS())
	a.Send(1000, 2, size)
	want, retry := "", ""
	for i := range 4 {
		at := 1000 + i*(52+16+44+16+160+45+34)
		b.Jam(at+200, at+250, -40)
		want += fmt.Sprintf("%d-%d 1>2 rts\n%d-%d 2>1 cts\n%d-%d 1>2 data %s\n", at, at+52, at+68, at+112, at+128, at+288, retry)
		retry = "retry"
	}
	r.Expect(5000, want+"2434 1 drops retry_limit # 1000 + 3·367 + 288 + 45")
}

func TestACTSClearsTheShortCountButNotTheLong(t *testing.T) {
	s := withRTS()
	s.ShortRetries, s.LongRetries = 2, 2
	r, a, b := pair(t, wifi(), s)
	for _, at := range []int{1020, 1300, 1520, 1800} {
		b.Jam(at, at+20, -40)
	}
	a.Send(1000, 2, size)
	r.Expect(5000, `
		1000-1052 1>2 rts         # short 1
		1131-1183 1>2 rts
		1199-1243 2>1 cts         # short 0
		1259-1419 1>2 data        # long 1
		1498-1550 1>2 rts         # short 1
		1629-1681 1>2 rts
		1697-1741 2>1 cts
		1757-1917 1>2 data retry  # long 2
		1962 1 drops retry_limit`)
}

func TestADuplicateIsAcknowledgedButNotDelivered(t *testing.T) {
	r, a, b := pair(t, wifi(), plain())
	a.Jam(1190, 1210, -40)
	a.Send(1000, 2, size)
	r.Expect(5000, exchangeAt(1000)+`
		1314-1474 1>2 data retry  # an EIFS after the corrupt ACK
		1490-1534 2>1 ack`)
	if b.Got != 1 || r.Frames[0].Sequence != r.Frames[2].Sequence {
		t.Errorf("%d deliveries, of sequence numbers %d and %d", b.Got, r.Frames[0].Sequence, r.Frames[2].Sequence)
	}
}

func TestAnotherFrameInPlaceOfTheACKIsAFailure(t *testing.T) {
	r, a, _ := pair(t, wifi(), plain())
	a.Inject(1180, -60, foreign(radio.Data, 0))
	a.Send(1000, rig.Nobody, size)
	r.Expect(1550, `
		1000-1160 1>99 data
		1374-1534 1>99 data retry  # 1180 + 160 + 34`)
}

func TestABroadcastHasNoRTSOrACKOrRetry(t *testing.T) {
	s := withRTS()
	s.BroadcastRate = new(12 * units.Mbps)
	r, a, b := pair(t, wifi(), s)
	c := station(r, wifi(), s)
	a.Draws(rig.Whole)
	b.Jam(1030, 1060, -40)
	a.Send(1000, radio.Broadcast, size)
	a.Send(1000, radio.Broadcast, size)
	r.Expect(5000, `
		1000-1092 1>all data  # 20 + 4·ceil(822/48)
		1261-1353 1>all data  # + 34 + 15·9`)
	if b.Got != 1 || c.Got != 2 {
		t.Errorf("the jammed station got %d packets and the other %d, want 1 and 2", b.Got, c.Got)
	}
}

func TestTheQueueHasALifetimeAndALimit(t *testing.T) {
	s := plain()
	s.Lifetime, s.Capacity = new(300*us), 2
	r, a, _ := pair(t, wifi(), s)
	a.Send(1000, rig.Nobody, size)
	a.Send(1100, 2, size)
	a.Send(1200, 2, size)
	a.Send(1420, 2, size)
	r.Expect(5000, `
		1000-1160 1>99 data
		1200 1 drops queue_full
		1239-1399 1>99 data retry
		1400 1 drops expired  # the packet of 1100
		1444 1 drops expired  # due at 1300, but its attempt was under way
		`+exchangeAt(1444+34))
}

package dcf_test

import (
	"testing"
)

func TestAStationThatIsOffSendsNothing(t *testing.T) {
	t.Run("the ACK that it owed", func(t *testing.T) {
		r, a, b := pair(t, wifi(), plain())
		a.Send(1000, 2, size)
		b.Outage(1165, 1170)
		r.Expect(5000, `
			1000-1160 1>2 data
			1239-1399 1>2 data retry  # + 45 + 34
			1415-1459 2>1 ack`)
	})
	t.Run("the data that a CTS allowed", func(t *testing.T) {
		s := plain()
		s.RTS = new(true)
		r, a, _ := pair(t, wifi(), s)
		a.Send(1000, 2, size)
		a.Outage(1120, 2000)
		a.Send(3000, 2, size)
		r.Expect(5000, `
			1000-1052 1>2 rts
			1068-1112 2>1 cts
			1120 1 drops node_off
			3000-3052 1>2 rts
			3068-3112 2>1 cts
			`+exchangeAt(3128))
	})
}

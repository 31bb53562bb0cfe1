package dcf

import "github.com/airtime/airtime/engine"

// contention decides when a station may start an exchange (10.3.4).
//
// The backoff is arithmetic: slots are counted off only when the medium turns
// busy, and the one timer runs only while there is something to send.
type contention struct {
	sim   *engine.Sim
	timer engine.Timer // grants access

	busy       bool
	corrupt    bool // the last frame received in this busy period was corrupt
	likeNS3    bool
	wanted     bool
	backingOff bool // true also for a backoff of zero slots that is still to be served
	slots      int

	idleSince, nav, eifsEnd engine.Time
	slot, difs, eifs        engine.Time

	random *engine.Stream
	cwMin  int
}

// countFrom returns when slots begin to count if the medium stays idle.
func (c *contention) countFrom() engine.Time {
	return max(max(c.idleSince, c.nav)+c.difs, c.eifsEnd)
}

func (c *contention) backoffEnd() engine.Time { return c.countFrom() + engine.Time(c.slots)*c.slot }

// request asks for access. Without a backoff under way it is granted as soon as
// the medium has been idle for DIFS, unless it is or turns busy (10.3.4.2).
func (c *contention) request() {
	now := c.sim.Now()
	if !c.busy && now >= c.backoffEnd() {
		c.backingOff, c.slots = false, 0
	}
	// A pause at this instant means that a frame for this station has just ended.
	justEnded := c.likeNS3 && c.idleSince == now
	if !c.backingOff && (c.busy && !justEnded || c.nav > now) {
		c.draw(c.cwMin)
	}
	c.wanted = true
	c.resume()
}

// backOff withdraws any request and starts a new backoff, which counts from a
// DIFS after now at the earliest (10.3.4.3).
func (c *contention) backOff(window int) {
	c.timer.Stop()
	c.wanted, c.idleSince = false, c.sim.Now()
	c.draw(window)
}

func (c *contention) draw(window int) { c.backingOff, c.slots = true, c.random.IntN(window+1) }

// granted ends the request that the timer has answered.
func (c *contention) granted() { c.wanted, c.backingOff, c.slots = false, false, 0 }

// freeze counts off the slots that have wholly passed.
func (c *contention) freeze() {
	if c.busy {
		return
	}
	c.timer.Stop()
	if !c.backingOff {
		if c.wanted && !c.likeNS3 {
			c.draw(c.cwMin)
		}
		return
	}
	if idle := c.sim.Now() - c.countFrom(); idle >= 0 {
		c.slots -= min(c.slots, int(idle/c.slot))
		c.backingOff = c.slots > 0 || c.wanted
	}
}

func (c *contention) resume() {
	if c.wanted && !c.busy {
		c.timer.At(max(c.sim.Now(), c.backoffEnd()))
	}
}

func (c *contention) mediumBusy() {
	c.freeze()
	c.busy = true
}

// mediumIdle starts the DIFS, or after a corrupt frame the EIFS (10.3.2.3.7).
func (c *contention) mediumIdle() {
	c.busy, c.idleSince = false, c.sim.Now()
	if c.corrupt {
		c.corrupt, c.eifsEnd = false, c.idleSince+c.eifs
	}
	c.resume()
}

// corruptFrame ignores a frame too weak to have made the medium busy.
func (c *contention) corruptFrame() {
	c.corrupt = c.busy && !c.likeNS3
	if c.busy && c.likeNS3 {
		c.eifsEnd = c.sim.Now() + c.eifs
	}
}

// goodFrame cancels an EIFS, since the station is in step with the medium again.
func (c *contention) goodFrame() {
	if c.busy {
		c.corrupt, c.eifsEnd = false, 0
	}
}

// setNAV has the medium count as busy until a time that is not past.
func (c *contention) setNAV(until engine.Time) {
	c.freeze()
	c.nav = until
	c.resume()
}

// pause restarts the DIFS, though the medium may not be sensed busy.
func (c *contention) pause() {
	c.freeze()
	c.idleSince = c.sim.Now()
	c.resume()
}

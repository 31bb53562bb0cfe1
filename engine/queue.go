package engine

import "math/bits"

// entry is one setting of a timer. It is stale once the timer has been set again
// or stopped, and its timer may then be nil.
type entry struct {
	at    Time
	order uint64
	timer *Timer
}

func (e *entry) stale() bool { return e.timer == nil || e.timer.order != e.order }

// queue is a radix heap. It moves an entry at most once for each digit of its time,
// however many others it holds.
//
// Time is read as eight digits of a byte each. An entry after the horizon goes in
// the bucket for the highest digit in which the two differ, and for its own value
// of that digit, so that buckets are in order of time. To advance, the horizon moves
// to the start of the first bucket's entries, which then fall into lower buckets.
// Those that the horizon has reached wait in a small ordinary heap.
type queue struct {
	horizon Time
	reached heap

	buckets  [8 << 8]bucket
	occupied [8 << 8 / 64]uint64 // a bit for each bucket
	summary  uint32              // a bit for each word of occupied
	spare    *block

	stored, live int
	peak         int // the most that have been live at once
}

type bucket struct {
	blocks *block
	first  Time // no entry is earlier
}

// block is part of a bucket. Buckets fill and drain in turn, so they share their
// memory.
type block struct {
	next    *block
	n       int
	entries [15]entry
}

// staleSlack is how many stale entries are kept besides one for each live entry.
const staleSlack = 1 << 12

func (q *queue) add(e entry) {
	q.stored++
	q.live++
	q.peak = max(q.peak, q.live)
	e.timer.entry = q.place(e)
	if q.stored > 2*q.live+staleSlack {
		q.purge()
	}
}

// cancel makes a pending timer's entry stale. If that has not been moved since it
// was added, marking it saves moving it later.
func (q *queue) cancel(t *Timer) {
	if t.entry != nil && t.entry.order == t.order {
		t.entry.timer = nil
	}
	t.order = 0
	q.live--
}

func (q *queue) place(e entry) *entry {
	if e.at <= q.horizon {
		q.reached.push(e)
		return nil
	}
	digit := uint(bits.Len64(uint64(e.at^q.horizon))-1) / 8 % 8
	i := digit<<8 | uint(uint8(e.at>>(8*digit)))
	b := &q.buckets[i]
	top := b.blocks
	if top == nil {
		b.first = e.at
		q.occupied[i/64] |= 1 << (i % 64)
		q.summary |= 1 << (i / 64)
	}
	if top == nil || top.n == len(top.entries) {
		top = q.spare
		if top == nil {
			top = q.grow()
		}
		q.spare, top.next, top.n, b.blocks = top.next, b.blocks, 0, top
	}
	b.first = min(b.first, e.at)
	slot := &top.entries[top.n]
	*slot = e
	top.n++
	return slot
}

// grow returns a list of new blocks.
func (q *queue) grow() *block {
	blocks := make([]block, 16+q.stored/128)
	for i := range blocks[1:] {
		blocks[i].next = &blocks[i+1]
	}
	return &blocks[0]
}

// popDue removes and returns the first timer, or nil if none is due by end.
func (q *queue) popDue(end Time) *Timer {
	for {
		for len(q.reached) > 0 {
			if q.reached[0].at > end {
				return nil
			}
			q.stored--
			if e := q.reached.pop(); !e.stale() {
				return q.fire(e.timer)
			}
		}
		if q.summary == 0 {
			return nil
		}
		word := bits.TrailingZeros32(q.summary)
		i := word*64 + bits.TrailingZeros64(q.occupied[word%len(q.occupied)])
		if q.buckets[i].first > end {
			return nil
		}
		q.horizon = q.buckets[i].first
		if top := q.buckets[i].blocks; top.n == 1 && top.next == nil {
			// Most events are the only one left in their bucket, and need no heap.
			q.empty(i)
			top.next, q.spare = q.spare, top
			q.stored--
			if !top.entries[0].stale() {
				return q.fire(top.entries[0].timer)
			}
			continue
		}
		// A bucket of the second digit is soon due. Checking its timers now also brings
		// them into the cache.
		q.redistribute(i, i>>8 == 1)
	}
}

func (q *queue) fire(t *Timer) *Timer {
	t.order = 0
	q.live--
	return t
}

func (q *queue) empty(i int) {
	q.buckets[i].blocks = nil
	q.occupied[uint(i)/64] &^= 1 << (uint(i) % 64)
	if q.occupied[uint(i)/64] == 0 {
		q.summary &^= 1 << (uint(i) / 64)
	}
}

// redistribute places a bucket's entries again. It drops those that cancel has marked
// and, with checkTimers, also those that only their timer shows to be stale.
func (q *queue) redistribute(i int, checkTimers bool) {
	list := q.buckets[i].blocks
	q.empty(i)
	for list != nil {
		for j := range list.entries[:list.n] {
			if e := &list.entries[j]; e.timer == nil || checkTimers && e.stale() {
				q.stored--
			} else {
				q.place(*e)
			}
		}
		list, list.next, q.spare = list.next, q.spare, list
	}
}

// purge drops stale entries, which a timer that is forever being put off would
// otherwise pile up.
func (q *queue) purge() {
	for i := range q.buckets {
		if q.buckets[i].blocks != nil {
			q.redistribute(i, true)
		}
	}
	reached := q.reached
	q.reached = reached[:0]
	for _, e := range reached {
		if e.stale() {
			q.stored--
		} else {
			q.reached.push(e)
		}
	}
}

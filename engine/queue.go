package engine

// entry repeats its timer's key, so that comparisons stay inside the array.
type entry struct {
	at    Time
	order uint64
	timer *Timer
}

func (e *entry) before(o *entry) bool {
	return e.at < o.at || e.at == o.at && e.order < o.order
}

// queue is a four-way heap. Timers know their place in it, so a cancelled one
// leaves at once.
type queue []entry

const fanout = 4

func (q *queue) set(e entry) {
	i := int(e.timer.index)
	if i == idle {
		*q = append(*q, e)
		q.up(len(*q)-1, e)
		return
	}
	q.replace(i, e)
}

// popDue removes and returns the first timer, or nil if none is due by end.
func (q *queue) popDue(end Time) *Timer {
	if len(*q) == 0 || (*q)[0].at > end {
		return nil
	}
	t := (*q)[0].timer
	q.remove(t)
	return t
}

func (q *queue) remove(t *Timer) {
	i, n := int(t.index), len(*q)-1
	last := (*q)[n]
	(*q)[n].timer = nil
	*q = (*q)[:n]
	t.index = idle
	if i < n {
		q.replace(i, last)
	}
}

func (q *queue) replace(i int, e entry) {
	if i > 0 && e.before(&(*q)[(i-1)/fanout]) {
		q.up(i, e)
	} else {
		q.down(i, e)
	}
}

func (q *queue) up(i int, e entry) {
	h := *q
	for i > 0 {
		parent := (i - 1) / fanout
		if !e.before(&h[parent]) {
			break
		}
		q.put(i, h[parent])
		i = parent
	}
	q.put(i, e)
}

func (q *queue) down(i int, e entry) {
	h := *q
	for first := i*fanout + 1; first < len(h); first = i*fanout + 1 {
		least := first
		for c := first + 1; c < min(first+fanout, len(h)); c++ {
			if h[c].before(&h[least]) {
				least = c
			}
		}
		if !h[least].before(&e) {
			break
		}
		q.put(i, h[least])
		i = least
	}
	q.put(i, e)
}

func (q *queue) put(i int, e entry) {
	(*q)[i] = e
	e.timer.index = int32(i)
}

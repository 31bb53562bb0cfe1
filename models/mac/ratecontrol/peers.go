package ratecontrol

// peers holds a rule's state for each peer. A sender mostly keeps to one, which it
// then finds without the map.
type peers[T any] struct {
	latest   *T
	latestID int
	byID     map[int]*T
}

// of returns a peer's state, which starts at the zero value.
func (p *peers[T]) of(id int) *T {
	if p.latest == nil || p.latestID != id {
		p.switchTo(id)
	}
	return p.latest
}

func (p *peers[T]) switchTo(id int) {
	p.latestID, p.latest = id, p.byID[id]
	if p.latest == nil {
		if p.byID == nil {
			p.byID = map[int]*T{}
		}
		p.latest = new(T)
		p.byID[id] = p.latest
	}
}

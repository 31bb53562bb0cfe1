package tdma

import "slices"

// memory is the grants of the last frame, for a scheduler that builds on them. Their
// planners leave them as they are for one more frame.
type memory struct{ grants []*grant }

// keep replaces what is remembered. A nil memory does nothing.
func (m *memory) keep(lists ...[]*grant) {
	if m == nil {
		return
	}
	m.grants = m.grants[:0]
	for _, list := range lists {
		for _, g := range list {
			if len(g.uses) > 0 {
				m.grants = append(m.grants, g)
			}
		}
	}
}

// recalled is a memory while a problem is being built.
type recalled struct {
	grants     []*grant
	index      map[linkKey]int // of each link's last grant
	superseded []bool          // by a grant of this frame
}

func (r *recalled) load(m *memory) {
	r.grants, r.superseded = m.grants, r.superseded[:0]
	clear(r.index)
	for i, g := range r.grants {
		r.index[g.key()], r.superseded = i, append(r.superseded, false)
	}
}

// usesOf returns the slots that a link had.
func (r *recalled) usesOf(link ends) []use {
	if i, ok := r.index[link.key()]; ok {
		return r.grants[i].uses
	}
	return nil
}

// expect appends to a problem's grants the remembered ones that are likely to be
// granted again: those with demand left, of cells that have yet to be heard.
func (r *recalled) expect(grants []*grant, heard []int) []*grant {
	for _, g := range grants {
		if i, ok := r.index[g.key()]; ok {
			r.superseded[i] = true
		}
	}
	for i, g := range r.grants {
		if !r.superseded[i] && g.demand > 0 && !slices.Contains(heard, g.owner) {
			grants = append(grants, g)
		}
	}
	return grants
}

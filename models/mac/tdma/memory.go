package tdma

import "slices"

// memory is the grants of the last frame, for a scheduler that builds on them. It
// holds copies, since their coordinators reuse the originals.
type memory struct {
	grants []*grant
	pool   []*grant
	index  map[ends]*grant
}

// keep replaces what is remembered. A nil memory does nothing.
func (m *memory) keep(lists ...[]*grant) {
	if m == nil {
		return
	}
	m.grants = m.pool[:0]
	clear(m.index)
	for _, list := range lists {
		for _, g := range list {
			if len(g.uses) == 0 {
				continue
			}
			if len(m.grants) == len(m.pool) {
				m.pool = append(m.pool, new(grant))
			}
			kept := m.pool[len(m.grants)]
			uses := kept.uses[:0]
			uses = append(uses, g.uses...)
			*kept = *g
			kept.uses, m.grants, m.index[g.ends] = uses, m.pool[:len(m.grants)+1], kept
		}
	}
}

// expect appends to a problem's grants the remembered ones that are likely to be
// granted again: those with demand left, of cells that have yet to be heard.
func (m *memory) expect(grants []*grant, heard []int) []*grant {
	for _, g := range grants {
		if kept := m.index[g.ends]; kept != nil {
			kept.demand = 0
		}
	}
	for _, g := range m.grants {
		if g.demand > 0 && !slices.Contains(heard, g.owner) {
			g.uses = g.uses[:min(len(g.uses), g.demand)]
			grants = append(grants, g)
		}
	}
	return grants
}

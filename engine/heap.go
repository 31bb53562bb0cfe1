package engine

// heap is a binary heap of entries. It does the work of container/heap without
// allocating for each.
type heap []entry

func (e *entry) before(o *entry) bool {
	return e.at < o.at || e.at == o.at && e.order < o.order
}

func (h *heap) push(e entry) {
	i := len(*h)
	*h = append(*h, e)
	for s := *h; i > 0 && e.before(&s[(i-1)/2]); i = (i - 1) / 2 {
		s[i], s[(i-1)/2] = s[(i-1)/2], e
	}
}

func (h *heap) pop() entry {
	s, n := *h, len(*h)-1
	first := s[0]
	*h = s[:n]
	if n == 0 {
		return first
	}
	i := 0
	for child := 1; child < n; child = 2*i + 1 {
		if child+1 < n && s[child+1].before(&s[child]) {
			child++
		}
		if !s[child].before(&s[n]) {
			break
		}
		s[i], i = s[child], child
	}
	s[i] = s[n]
	return first
}

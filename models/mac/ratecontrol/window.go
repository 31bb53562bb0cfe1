package ratecontrol

import "slices"

// window is the latest values of a series, in order of size.
type window[T ~float64] struct {
	sorted []T
	ring   []T // in order of arrival, starting at the index oldest
	oldest int
}

// add reports whether the set of values has changed.
func (w *window[T]) add(value T, length int) bool {
	if len(w.ring) < length {
		w.ring, w.sorted = append(w.ring, value), slices.Insert(w.sorted, countBelow(w.sorted, value), value)
		return true
	}
	old := w.ring[w.oldest]
	w.ring[w.oldest] = value
	w.oldest++
	if w.oldest == length {
		w.oldest = 0
	}
	if old == value {
		return false
	}
	// Only the values between the old and the new one move.
	from, to := countBelow(w.sorted, old), countBelow(w.sorted, value)
	if from < to {
		to--
		copy(w.sorted[from:to], w.sorted[from+1:])
	} else {
		copy(w.sorted[to+1:], w.sorted[to:from])
	}
	w.sorted[to] = value
	return true
}

// countBelow looks at every eighth value, and then among the eight that are left. Unlike
// the steps of a binary search, these reads do not wait for each other.
func countBelow[T ~float64](sorted []T, limit T) int {
	const stride = 8
	below := 0
	for i := stride - 1; i < len(sorted); i += stride {
		if sorted[i] < limit {
			below += stride
		}
	}
	for _, value := range sorted[below:min(below+stride, len(sorted))] {
		if value < limit {
			below++
		}
	}
	return below
}

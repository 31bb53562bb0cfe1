package ratecontrol

import (
	"cmp"
	"slices"
)

// window is the latest values of a series, in order of size.
type window[T cmp.Ordered] struct {
	sorted []T
	ring   []T // in order of arrival, starting at the index oldest
	oldest int
}

func (w *window[T]) add(value T, length int) {
	if len(w.ring) < length {
		w.ring = append(w.ring, value)
	} else {
		i, _ := slices.BinarySearch(w.sorted, w.ring[w.oldest])
		w.sorted = slices.Delete(w.sorted, i, i+1)
		w.ring[w.oldest], w.oldest = value, (w.oldest+1)%length
	}
	i, _ := slices.BinarySearch(w.sorted, value)
	w.sorted = slices.Insert(w.sorted, i, value)
}

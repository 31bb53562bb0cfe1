package channel

// The passes over all antennas. Each fills hits with the indices that need a
// closer look.

// addRow adds a signal to the sums and reports those that reach their ceiling.
func addRow(sums, levels, ceilings []level, hits []int32) []int32 {
	levels, ceilings = levels[:len(sums)], ceilings[:len(sums)]
	hits = hits[:len(sums)]
	n := 0
	for i := range sums {
		sums[i] += levels[i]
		hits[n] = int32(i)
		n += count(sums[i] >= ceilings[i])
	}
	return hits[:n]
}

// subtractRow takes a signal out of the sums and reports those that fall below
// their floor.
func subtractRow(sums, levels, floors []level, hits []int32) []int32 {
	levels, floors = levels[:len(sums)], floors[:len(sums)]
	hits = hits[:len(sums)]
	n := 0
	for i := range sums {
		sums[i] -= levels[i]
		hits[n] = int32(i)
		n += count(sums[i] < floors[i])
	}
	return hits[:n]
}

// findDominant reports where a signal reaches the least level for a lock and is
// at least half of the sum, as any SINR of 0 dB requires.
func findDominant(sums, levels, least []level, hits []int32) []int32 {
	levels, least = levels[:len(sums)], least[:len(sums)]
	hits = hits[:len(sums)]
	n := 0
	for i := range sums {
		hits[n] = int32(i)
		n += count(levels[i] >= max(least[i], sums[i]>>1))
	}
	return hits[:n]
}

// count compiles to an instruction without a branch, which matters because hits
// are unpredictable.
func count(hit bool) int {
	if hit {
		return 1
	}
	return 0
}

package channel

import "math/bits"

// The passes over a run of antennas. Each sets a bit in hits for those that need a
// closer look. The lengths are equal, and a multiple of lane. A processor may have
// faster versions, which give the same bits.

const lane = 16

// addPortable adds a signal to the sums and marks those that reach their ceiling.
func addPortable(sums, levels, ceilings []level, hits []uint64) {
	for start := 0; start < len(sums); start += 64 {
		s := sums[start:min(start+64, len(sums))]
		l, c, word := levels[start:][:len(s)], ceilings[start:][:len(s)], uint64(0)
		for i := range s {
			s[i] += l[i]
			word |= bit(s[i] >= c[i]) << (i % 64)
		}
		hits[start/64] = word
	}
}

// subtractPortable takes a signal out of the sums and marks those that fall below
// their floor.
func subtractPortable(sums, levels, floors []level, hits []uint64) {
	for start := 0; start < len(sums); start += 64 {
		s := sums[start:min(start+64, len(sums))]
		l, f, word := levels[start:][:len(s)], floors[start:][:len(s)], uint64(0)
		for i := range s {
			s[i] -= l[i]
			word |= bit(s[i] < f[i]) << (i % 64)
		}
		hits[start/64] = word
	}
}

// dominantPortable marks where a signal reaches the least level for a lock and is
// at least half of the sum, as any SINR of 0 dB requires.
func dominantPortable(sums, levels, least []level, hits []uint64) {
	for start := 0; start < len(sums); start += 64 {
		s := sums[start:min(start+64, len(sums))]
		l, m, word := levels[start:][:len(s)], least[start:][:len(s)], uint64(0)
		for i := range s {
			word |= bit(l[i] >= max(m[i], s[i]>>1)) << (i % 64)
		}
		hits[start/64] = word
	}
}

// bit compiles to an instruction without a branch, which matters because hits are
// unpredictable.
func bit(set bool) uint64 {
	if set {
		return 1
	}
	return 0
}

// hit is an antenna that a pass has marked, and the signal's level there.
type hit struct {
	index int32
	level level
}

// sweep runs a pass over a row, and returns what it marked. The result holds until
// the next sweep.
func (m *medium) sweep(pass func(sums, levels, bounds []level, hits []uint64), r *row, bounds []level) []hit {
	hits, levels := m.hits[:0], r.levels
	for _, s := range r.spans {
		from, to := s.padded()
		words := m.marks[:(to-from+63)/64]
		pass(m.sums[from:to], levels[:to-from], bounds[from:to], words)
		for w, word := range words {
			for ; word != 0; word &= word - 1 {
				i := w*64 + bits.TrailingZeros64(word)
				hits = append(hits, hit{int32(from + i), levels[i]})
			}
		}
		levels = levels[to-from:]
	}
	m.hits = hits
	return hits
}

package channel

import "math"

const (
	// maxUntiered is the most tiles for which a signal visits all, which is then no dearer.
	maxUntiered = 2500
	// finestBlock is the side, in tiles, of the blocks of the first tier.
	finestBlock = 8
	// gap is how many blocks lie at least between one and a tile that takes it as a whole.
	gap = 2
	// A block passes its signals on once they have drifted by blockTolerance of
	// themselves, and so much that all blocks of the tier together could be off by
	// tierTolerance of the noise.
	blockTolerance = 0.03
	tierTolerance  = 0.01
)

// tier is the field cut into square blocks of tiles, twice as wide as in the tier below.
// A signal adds by itself only to the tiles around its finest block. From there on,
// each of its blocks serves the tiles that are around the next coarser one but not
// around itself, and passes on the sum of its signals only when that has drifted. A
// coarser block serves more tiles, but its sum is steadier, and weak signals leave it
// alone, so the cost of a signal hardly depends on the size of the field.
type tier struct {
	side, columns int
	blocks        []block
	kernels       []kernel // by moment, once needed
	perTile       float64  // 1 / spreadOf(side)
	negligible    float64  // the strength that tierTolerance allows each block
}

// block has the moments of its signals, now and as they were last passed on.
type block struct{ now, passed moments }

// chooseTiers returns how many tiles away a signal must add to the far sums by itself.
func (t *tiles) chooseTiers() int {
	t.tiers = nil
	longest := max(t.width, t.height)
	if t.width*t.height <= maxUntiered || !t.smooth() {
		return longest - 1
	}
	for side := finestBlock; (gap+1)*side < longest; side *= 2 {
		columns, rows := (t.width+side-1)/side, (t.height+side-1)/side
		total := 0.0 // of the gains from the blocks that serve a tile, roughly
		for y := -min(2*gap, rows-1); y <= min(2*gap+1, rows-1); y++ {
			for x := -min(2*gap, columns-1); x <= min(2*gap+1, columns-1); x++ {
				if max(x, -x, y, -y) > gap {
					total += t.gainAt(float64(side) * math.Sqrt(float64(x*x+y*y)))
				}
			}
		}
		t.tiers = append(t.tiers, tier{
			side: side, columns: columns, blocks: make([]block, columns*rows),
			perTile: 1 / spreadOf(side), negligible: tierTolerance * noiseLevel / total,
		})
	}
	return (gap+1)*finestBlock - 1
}

// smooth reports whether the gain changes gently enough with distance for moments to
// describe a block. That of loss.range does not, if its edge is where the tiers work.
func (t *tiles) smooth() bool {
	const step, steepest = 1.125, 4 // an exponent of nearly 12
	for d := float64(gap * finestBlock); d < float64(2*(t.width+t.height)); d *= step {
		if near, far := t.gainAt(d), t.gainAt(d*step); !(near <= steepest*far && far <= steepest*near) {
			return false
		}
	}
	return true
}

func (t *tiles) emptyTiers() {
	for _, r := range t.tiers {
		clear(r.blocks)
	}
	t.stirred = t.stirred[:0]
	if len(t.tiers) > 0 {
		t.isStirred = make([]bool, len(t.tiers[0].blocks))
	}
}

// around returns the tiles that are too near the block of a tile to take it as a whole.
// The side is a power of two.
func (t *tiles) around(x, y, side int) window {
	x, y = x&-side, y&-side
	return window{max(x-gap*side, 0), max(y-gap*side, 0), min(x+(gap+1)*side, t.width), min(y+(gap+1)*side, t.height)}
}

// of returns the block of a tile.
func (r *tier) of(x, y int) int { return y/r.side*r.columns + x/r.side }

// collect adds a signal from a tile to its block.
func (r *tier) collect(x, y int, strength float64) {
	now, middle := &r.blocks[r.of(x, y)].now, float64(r.side-1)/2
	dx, dy := float64(x&(r.side-1))-middle, float64(y&(r.side-1))-middle
	// As in tabulate, the offset between points of two tiles has a variance of 1/6.
	for m, factor := range momentsAt(dx*r.perTile, dy*r.perTile, r.perTile*r.perTile/6) {
		now[m] += float64(strength * factor)
	}
}

// settle passes on the blocks that have drifted, and returns windows that hold all the
// tiles whose sums have changed since the last call.
func (t *tiles) settle() []window {
	changed, area := t.changed[:0], 0
	for _, stirred := range t.stirred {
		t.isStirred[stirred] = false
		columns, widest := t.tiers[0].columns, finestBlock
		x, y := stirred%columns*finestBlock, stirred/columns*finestBlock
		for i := range t.tiers {
			if r := &t.tiers[i]; t.passOn(r, x, y) {
				widest = 2 * r.side
			}
		}
		w := t.around(x, y, widest)
		changed, area = append(changed, w), area+w.area()
	}
	if len(t.tiers) == 0 || area > len(t.far) {
		changed = append(changed[:0], t.whole())
	}
	t.stirred, t.changed = t.stirred[:0], changed
	return changed
}

// driftWeights are the most that each moment's gain is of the first's, at an exponent of 4.
var driftWeights = moments{1, 0.5, 0.5, 0.125, 0.125, 0.125}

// passOn brings the far sums up to date with the block of a tile, if that has drifted,
// and reports whether it had.
func (t *tiles) passOn(r *tier, x, y int) bool {
	b := &r.blocks[r.of(x, y)]
	drift := 0.0
	for m, weight := range driftWeights {
		drift = max(drift, weight*math.Abs(b.now[m]-b.passed[m]))
	}
	if drift <= float64(blockTolerance*b.now[0])+r.negligible {
		return false
	}
	if r.kernels == nil {
		r.kernels = t.expand(r.side)
	}
	for m := range r.kernels {
		t.add(t.around(x, y, 2*r.side), &r.kernels[m], x&-r.side, y&-r.side, b.now[m]-b.passed[m])
	}
	b.passed = b.now
	return true
}

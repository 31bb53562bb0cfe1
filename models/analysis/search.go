package analysis

import "math"

// boundary returns the point nearest to wanted at which excess is not positive,
// given that it is not at allowed and changes sign at most once between them. The
// result always lies on the allowed side, so a constraint holds despite rounding.
// The method is false position, in the Illinois variant.
func boundary(excess func(float64) float64, allowed, wanted float64) float64 {
	over := excess(wanted)
	if over <= 0 {
		return wanted
	}
	under, side := excess(allowed), 0
	for range 200 {
		if under == 0 || math.Abs(wanted-allowed) <= 1e-12*math.Abs(allowed) {
			break
		}
		x := allowed + (wanted-allowed)*under/(under-over)
		if !(x > min(allowed, wanted) && x < max(allowed, wanted)) {
			x = (allowed + wanted) / 2
		}
		if y := excess(x); y <= 0 {
			if side < 0 {
				over /= 2
			}
			allowed, under, side = x, y, -1
		} else {
			if side > 0 {
				under /= 2
			}
			wanted, over, side = x, y, 1
		}
	}
	return allowed
}

// peak returns where a function with one maximum has it, by golden sections.
func peak(f func(float64) float64, low, high float64) float64 {
	const section = math.Phi - 1
	left, right := high-section*(high-low), low+section*(high-low)
	atLeft, atRight := f(left), f(right)
	for high-low > 1e-7 {
		if atLeft < atRight {
			low, left, atLeft = left, right, atRight
			right = low + section*(high-low)
			atRight = f(right)
		} else {
			high, right, atRight = right, left, atLeft
			left = high - section*(high-low)
			atLeft = f(left)
		}
	}
	return (low + high) / 2
}

func clamp[T ~float64](x, low, high T) T { return min(max(x, low), high) }

package channel

// LimitCache leaves the medium of a port room for so many senders' rows.
func LimitCache(p Port, rows int) { m := p.(*port).medium; m.links.room = rows * width(m.everyone) }

// Residue returns the running sums of a port's medium, and their bound.
func Residue(p Port) []int64 {
	m := p.(*port).medium
	return append([]int64{m.peaks}, m.sums...)
}

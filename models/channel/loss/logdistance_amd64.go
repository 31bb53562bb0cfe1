//go:build !purego && !amd64.v3

package loss

import (
	"golang.org/x/sys/cpu"

	"github.com/airtime/airtime/models/geo"
	"github.com/airtime/airtime/models/units"
)

// attenuateVectors does as many sites as fill whole vectors, and returns their number.
// It is left out with GOAMD64=v3, where the compiler fuses the plain loop's products
// and sums, so that a site's gain would depend on its place in the list.
func (p *powerLaw) attenuateVectors(from geo.Point, sites []Site, gains []units.Ratio) int {
	n := len(sites) &^ 3
	if n == 0 || !cpu.X86.HasAVX2 {
		return 0
	}
	attenuateAVX2(p, &from, sites[:n], gains[:n])
	return n
}

//go:noescape
func attenuateAVX2(p *powerLaw, from *geo.Point, sites []Site, gains []units.Ratio)

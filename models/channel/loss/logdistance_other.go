//go:build !amd64 || purego || amd64.v3

package loss

import (
	"github.com/airtime/airtime/models/geo"
	"github.com/airtime/airtime/models/units"
)

func (*powerLaw) attenuateVectors(geo.Point, []Site, []units.Ratio) int { return 0 }

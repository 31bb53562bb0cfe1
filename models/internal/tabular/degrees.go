package tabular

import (
	"fmt"
	"math"

	"github.com/airtime/airtime/models/geo"
	"github.com/airtime/airtime/models/setting"
)

// accurateWithin is how far from its origin geo.LatLon.Project keeps to 0.1%.
const accurateWithin = 480e3

// Projection projects one file's degrees about the origin that the files of a run share.
type Projection struct {
	file   setting.File
	warned bool
}

// NewProjection counts the file as projected.
func NewProjection(f setting.File) *Projection {
	if f.Shared == nil {
		f.Shared = &setting.Shared{}
	}
	f.Shared.Projected++
	return &Projection{file: f}
}

// Project takes a longitude in X and a latitude in Y, and keeps the height.
func (m *Projection) Project(p geo.Point, line int) (geo.Point, error) {
	switch {
	case math.Abs(p.Y) > 90:
		return p, fmt.Errorf("the latitude is %g, outside -90 to 90; is it the longitude, or not in decimal degrees?", p.Y)
	case p.X < -180 || p.X > 360:
		return p, fmt.Errorf("the longitude is %g, outside -180 to 360; write decimal degrees", p.X)
	}
	place, shared := geo.LatLon{Lat: p.Y, Lon: p.X}, m.file.Shared
	if shared.Origin == nil {
		shared.Origin = new(place)
	}
	at := shared.Origin.Project(place)
	if far := at.Distance(geo.Point{}); far > accurateWithin && !m.warned {
		m.warned = true
		m.file.Warn(line, "latitude %g, longitude %g is %.0f km from the origin (%g, %g), so distances there may be off by more than 0.1%%; check for swapped columns or a false fix, or set a nearer sim.origin",
			place.Lat, place.Lon, far/1000, shared.Origin.Lat, shared.Origin.Lon)
	}
	at.Z = p.Z
	return at, nil
}

// Spread is how far a file's positions lie from its first.
type Spread struct {
	first    geo.Point
	begun    bool
	furthest float64
	precise  bool // some coordinate has more than three decimals
}

// Add takes one more position into account.
func (s *Spread) Add(p geo.Point) {
	if !s.begun {
		s.first, s.begun = p, true
	}
	s.furthest = max(s.furthest, math.Abs(p.X-s.first.X), math.Abs(p.Y-s.first.Y))
	s.precise = s.precise || math.Abs(math.Remainder(p.X*1000, 1)) > 1e-4
}

// Within reports whether the positions could be longitudes and latitudes of a
// region that reaches so many degrees from the first.
func (s *Spread) Within(reach float64) bool {
	x, y := math.Abs(s.first.X), math.Abs(s.first.Y)
	return s.furthest < reach && max(x, y) <= 180 && min(x, y) <= 90
}

// CheckNotDegrees catches GIS exports, which call longitude and latitude X and Y. It refuses
// what as metres would be a network under a metre wide, away from the origin, and
// warns of one that is little larger.
func (s *Spread) CheckNotDegrees(f setting.File, line int) error {
	const message = "all positions are within %d of (%g, %g), like longitude and latitude%s; set degrees = true if x is the longitude and y the latitude, or degrees = false if they are metres"
	x, y := math.Abs(s.first.X), math.Abs(s.first.Y)
	switch {
	case s.furthest == 0 || min(x, y) == 0:
	case s.Within(1) && max(x, y) > 2:
		return fmt.Errorf(message, 1, s.first.X, s.first.Y, "")
	case s.Within(5) && max(x, y) > 5*s.furthest && s.precise:
		f.Warn(line, message, 5, s.first.X, s.first.Y, ", but are taken for metres")
	}
	return nil
}

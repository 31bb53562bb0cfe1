package geo

import "math"

// LatLon is a place on the WGS 84 ellipsoid, in degrees.
type LatLon struct {
	Lat float64 `name:"lat" required:"true" range:"-90..90" help:"latitude, in degrees north"`
	Lon float64 `name:"lon" required:"true" range:"-180..360" help:"longitude, in degrees east"`
}

const (
	equatorRadius = 6378137
	flattening    = 1 / 298.257223563
	meanRadius    = equatorRadius * (1 - flattening/3)
)

// Project maps a place to metres east (X) and north (Y) of the origin. The map is
// azimuthal equidistant, so it has no seam at the antimeridian or the poles. At d
// from the origin it stretches distances by up to (d / 6371 km)² / 6, which is 0.001%
// at 50 km and 0.1% at 490 km.
func (origin LatLon) Project(place LatLon) Point {
	// The Earth is turned so that the origin lies on its prime meridian.
	chord := earthCentred(place.Lat, place.Lon-origin.Lon).Minus(earthCentred(origin.Lat, 0))
	sin, cos := math.Sincos(origin.Lat * math.Pi / 180)
	bearing := math.Atan2(chord.Y, cos*chord.Z-sin*chord.X)
	arc := 2 * meanRadius * math.Asin(min(1, chord.Distance(Point{})/(2*meanRadius)))
	east, north := math.Sincos(bearing)
	return Point{X: arc * east, Y: arc * north}
}

// earthCentred has X point to latitude and longitude 0, and Z to the North Pole.
func earthCentred(lat, lon float64) Point {
	const eccentricitySquared = flattening * (2 - flattening)
	sinLat, cosLat := math.Sincos(lat * math.Pi / 180)
	sinLon, cosLon := math.Sincos(lon * math.Pi / 180)
	normal := equatorRadius / math.Sqrt(1-eccentricitySquared*sinLat*sinLat)
	return Point{normal * cosLat * cosLon, normal * cosLat * sinLon, normal * (1 - eccentricitySquared) * sinLat}
}

package geo_test

import (
	"math"
	"testing"

	"github.com/airtime/airtime/models/geo"
)

// Each row has an origin, two places 50 km from it, the bearing of the first, and the
// geodesic between them. They are from Karney's GeographicLib, on WGS 84.
func TestProjectionKeepsGeodesics(t *testing.T) {
	for _, c := range [][8]float64{
		{0, 0, 0.300386, 0.335732, 0.294441, 0.340888, 48.3711, 872.670},
		{0, 0, 0.259853, -0.367588, -0.441087, 0.0989, -54.9238, 93294.018},
		{48.85, 2.35, 48.833672, 3.030722, 48.825835, 3.030134, 91.8249, 872.593},
		{48.85, 2.35, 48.400553, 2.369365, 49.293077, 2.233894, 178.3566, 99751.445},
		{-33.9, 151.2, -34.160497, 150.758154, -34.154028, 150.752769, -125.4265, 872.639},
		{-33.9, 151.2, -33.790287, 150.676008, -33.549, 151.538509, -76.0595, 84347.135},
		{40.7, -74, 41.143067, -73.894482, 41.141598, -73.884271, 10.2051, 872.639},
		{40.7, -74, 40.929932, -74.509525, 40.543797, -73.445779, -59.1246, 99559.661},
		{78.2, 15.6, 78.226173, 13.411865, 78.23398, 13.413723, -85.5792, 872.655},
		{78.2, 15.6, 78.647793, 15.630097, 77.756333, 15.893085, 0.7582, 99709.368},
		{-16.8, 179.95, -16.879843, 179.488234, -16.872068, 179.486867, -100.2456, 872.685},
		{-16.8, 179.95, -16.739365, -179.585265, -16.395208, 179.741864, 82.3544, 81287.853},
		{65, -179.9, 65.363867, 179.476235, 65.368417, 179.491495, -35.4861, 872.647},
		{65, -179.9, 65.44005, -179.694151, 64.806816, -178.946929, 11.0124, 78839.136},
		{89.9, 10, 89.455107, -2.202276, 89.455488, -3.023126, -165.0915, 872.644},
		{89.9, 10, 89.643172, -142.092145, 89.472696, 43.779129, -21.9063, 98627.425},
		{-90, 0, -89.552348, 77.975783, -89.552348, 78.975783, 77.9758, 872.645},
		{-90, 0, -89.552348, 151.961967, -89.552348, -103.391507, 151.9620, 79146.911},
	} {
		origin := geo.LatLon{Lat: c[0], Lon: c[1]}
		a, b := origin.Project(geo.LatLon{Lat: c[2], Lon: c[3]}), origin.Project(geo.LatLon{Lat: c[4], Lon: c[5]})
		east, north := math.Sincos(c[6] * math.Pi / 180)
		if want := (geo.Point{X: 50e3 * east, Y: 50e3 * north}); a.Distance(want) > 0.2 {
			t.Errorf("%v: the first place is at %v, want %v", c, a, want)
		}
		if got := a.Distance(b); math.Abs(got/c[7]-1) > 2e-5 {
			t.Errorf("%v: they are %g m apart", c, got)
		}
		if at := origin.Project(origin); at != (geo.Point{}) {
			t.Errorf("%v: the origin is at %v", c, at)
		}
	}
}

func TestTheFarSideOfTheEarthIsNotNear(t *testing.T) {
	if d := (geo.LatLon{Lat: 40, Lon: 10}).Project(geo.LatLon{Lat: -40, Lon: -170}).Distance(geo.Point{}); !(d > 19e6) {
		t.Errorf("the antipode is %g m away", d)
	}
}

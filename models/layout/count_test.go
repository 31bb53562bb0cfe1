package layout

import (
	"testing"

	"github.com/airtime/airtime/models/geo"
)

func TestACountIsThatOfThePlaces(t *testing.T) {
	for _, m := range []Model{
		Points{Points: []geo.Point{{}, {X: 1}}}, Grid{Rows: 2, Columns: 5}, Uniform{Count: 7}, Hexagons{Count: 4, Radius: 1},
		HexagonCenters{Radius: 20}, HexagonCenters{Rings: 37, Radius: 0.3},
	} {
		if got, want := m.(Counter).NodeCount(), len(mustPlace(t, m)); got != want {
			t.Errorf("%+v: counted %d, and placed %d", m, got, want)
		}
	}
}

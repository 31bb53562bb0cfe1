package ratecontrol

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/airtime/airtime/models/radio"
	"github.com/airtime/airtime/models/setting"
	"github.com/airtime/airtime/models/units"
)

func TestAWindowIsItsLatestValuesSorted(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	for _, length := range []int{1, 2, 7, 8, 9, 16, 50} {
		var w window[float64]
		var all, before []float64
		for range 500 {
			all = append(all, float64(random.IntN(length+2)-3))
			changed := w.add(all[len(all)-1], length)
			want := slices.Sorted(slices.Values(all[max(0, len(all)-length):]))
			if !slices.Equal(w.sorted, want) || changed == slices.Equal(want, before) {
				t.Fatalf("%v became %v (changed: %v), want %v", before, w.sorted, changed, want)
			}
			before = want
		}
	}
}

func TestTheBestRateIsThatOfTryingEveryChange(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	for _, model := range []radio.Model{setting.Defaults[radio.Shannon](), setting.Defaults[radio.WiFi]()} {
		phy, err := model.PHY()
		if err != nil {
			t.Fatal(err)
		}
		s := &perSlot{bestMean: bestMean{phy: phy}}
		for range 3000 {
			expected, spread, changes := 12*random.Float64(), 3*random.Float64(), make([]float64, 1+random.IntN(60))
			for i := range changes {
				changes[i] = spread * random.NormFloat64() * float64(random.IntN(3)) // many are 0
			}
			slices.Sort(changes)
			want, most := phy.Profile().Rates[0], units.Rate(0)
			for i, change := range changes {
				rate := phy.RateAt(units.Ratio(math.Exp2(max(expected+change, 0)) - 1))
				if carried := rate * units.Rate(len(changes)-i); carried > most {
					want, most = rate, carried
				}
			}
			if got := s.bestRate(expected, changes); got != want {
				t.Fatalf("%T at %v with %v: got %v, want %v", model, expected, changes, got, want)
			}
		}
	}
}

package setting_test

import (
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/geo"
	"github.com/airtime/airtime/models/setting"
	"github.com/airtime/airtime/models/units"
)

type speed interface{ bps() units.Rate }

type steady struct {
	Rate units.Rate `name:"rate" positional:"true" required:"true" help:"the rate"`
}

func (s steady) bps() units.Rate { return s.Rate }

type modem struct {
	Power  units.Power  `name:"power" default:"10dBm" range:"0dBm..20dBm"`
	Tries  int          `name:"tries" default:"7" range:"1.."`
	Slot   *engine.Time `name:"slot" range:"1us.."`
	Band   string       `name:"band" default:"low" choices:"low,high"`
	Quiet  bool         `name:"quiet" default:"true"`
	Speed  speed        `name:"speed" short:"speed.steady"`
	Points []geo.Point  `name:"points" positional:"true"`
}

func (m modem) Validate() error {
	if m.Band == "high" && m.Tries == 1 {
		return errors.New("the high band needs retries")
	}
	return nil
}

func keys(pairs ...any) setting.Table {
	var t setting.Table
	for i := 0; i < len(pairs); i += 2 {
		t.Pairs = append(t.Pairs, setting.Pair{Key: pairs[i].(string), Value: pairs[i+1]})
	}
	return t
}

func list(items ...any) setting.Table { return setting.Table{Items: items} }

func decode(given any) (m modem, err error) {
	catalog := &setting.Catalog{}
	catalog.Add("speed.steady", steady{}, "")
	catalog.Add("modem.plain", modem{}, "")
	err = setting.Decoder{Catalog: catalog}.Decode(&m, given)
	return m, err
}

func TestDecode(t *testing.T) {
	given := keys("power", "100mW", "slot", 9e-6, "quiet", false, "speed", "6Mbps")
	given.Items = []any{list(1.0, "2km"), keys("y", 5.0, "x", 4.0, "z", 6.0)}
	m, err := decode(given)
	if err != nil {
		t.Fatal(err)
	}
	if m.Power != 0.1 || m.Tries != 7 || *m.Slot != 9000 || m.Quiet || m.Speed.bps() != 6e6 ||
		m.Points[0] != (geo.Point{X: 1, Y: 2000}) || m.Points[1] != (geo.Point{X: 4, Y: 5, Z: 6}) {
		t.Errorf("%+v", m)
	}
}

func TestMistakesNameTheKeyAndWhatIsAllowed(t *testing.T) {
	for want, given := range map[string]setting.Table{
		`unknown key "pwer"; did you mean "power"? Valid: power, tries`: keys("pwer", "1mW"),
		`unknown key "tx_power"; did you mean "power"?`:                 keys("tx_power", "1mW"),
		"power: 20 needs a unit":                                        keys("power", 20.0),
		"power: 30dBm is out of range; allowed: 0dBm to 20dBm":          keys("power", "1W"),
		"tries: 2.5 is not a whole number":                              keys("tries", 2.5),
		"tries: 1e+300 is too large":                                    keys("tries", 1e300),
		"slot: -1s is out of range":                                     keys("slot", -1.0),
		"slot: 1e-12 is below the clock's resolution":                   keys("slot", 1e-12),
		`band: unknown value "hgh"; did you mean "high"?`:               keys("band", "hgh"),
		"quiet: expected true or false; got 0":                          keys("quiet", 0.0),
		"speed: expected speed.steady; got modem.plain":                 keys("speed", modem{}),
		"speed: rate is required":                                       keys("speed", keys()),
		"points: item 1: x: NaN":                                        list(list(math.NaN(), 0.0)),
		"points: item 1: expected point":                                list(list(1.0)),
		"coordinates lie within":                                        list(list(1e10, 0.0)),
		"the high band needs retries":                                   keys("band", "high", "tries", 1.0),
	} {
		if _, err := decode(given); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestGoProgramsGetTheSameDefaultsAndChecks(t *testing.T) {
	if m := setting.Defaults[modem](); setting.Check(m) != nil || m.Tries != 7 || !m.Quiet {
		t.Errorf("%+v", m)
	}
	if err := setting.Check(modem{}); err == nil {
		t.Error("the zero value passed")
	}
}

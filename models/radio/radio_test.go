package radio_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/channel"
	"github.com/airtime/airtime/models/channel/loss"
	"github.com/airtime/airtime/models/energy"
	"github.com/airtime/airtime/models/geo"
	"github.com/airtime/airtime/models/mobility"
	"github.com/airtime/airtime/models/radio"
	"github.com/airtime/airtime/models/record"
	"github.com/airtime/airtime/models/setting"
	"github.com/airtime/airtime/models/units"
)

// diary is a MAC that writes down what it is told, with the time in µs.
type diary struct {
	*radio.Radio
	sim   *engine.Sim
	notes []string
}

func (d *diary) note(what string) {
	d.notes = append(d.notes, fmt.Sprintf("%d %s", d.sim.Now()/us, what))
}

func (d *diary) Busy()                                      { d.note("busy") }
func (d *diary) Idle()                                      { d.note("idle") }
func (d *diary) Corrupted()                                 { d.note("corrupt") }
func (d *diary) Sent(*radio.Frame, radio.Reception)         { d.note("sent") }
func (d *diary) Received(f *radio.Frame, _ radio.Reception) { d.note(fmt.Sprint("from ", f.From)) }

// send puts a frame of 100 µs on the air.
func (d *diary) send() { d.Transmit(radio.Frame{Kind: radio.Data, Size: 57, Rate: 6 * units.Mbps}) }

func trio() (sim *engine.Sim, a, b, c *diary) {
	sim = engine.New(1)
	air := radio.NewAir(sim)
	add := func(id int) *diary {
		path := mobility.Follow(must(mobility.Static{}.Path(geo.Point{}, nil)))
		d := &diary{sim: sim, Radio: air.NewRadio(id, path, phy("802.11a"), setting.Defaults[energy.ByState]())}
		d.Attach(d)
		return d
	}
	a, b, c = add(1), add(2), add(3)
	if err := air.Connect(channel.Settings{Loss: loss.Fixed{Loss: units.DB(70)}, SensingDelay: 4 * us}, record.NewRecorder(nil, nil)); err != nil {
		panic(err)
	}
	return sim, a, b, c
}

// Each case follows radio b while a sends from 10 to 110 µs.
func TestTimelines(t *testing.T) {
	type script = map[engine.Time]string
	for _, test := range []struct {
		name   string
		script script
		want   string
		times  [energy.States]engine.Time // asleep, idle, receiving, transmitting
	}{
		{"reception", nil, "14 busy, 110 from 1, 110 idle", [energy.States]engine.Time{0, 204, 96, 0}},
		{"sending abandons a reception", script{50: "send"}, "14 busy, 150 sent, 150 idle", [energy.States]engine.Time{0, 164, 36, 100}},
		{"a sender is deaf", script{0: "send"}, "0 busy, 100 sent, 110 idle", [energy.States]engine.Time{0, 200, 0, 100}},
		{"a sleeper is deaf", script{0: "sleep", 200: "wake"}, "0 busy, 200 idle", [energy.States]engine.Time{200, 100, 0, 0}},
		{"a nap loses the frame", script{50: "sleep", 60: "wake"}, "14 busy, 110 idle", [energy.States]engine.Time{10, 254, 36, 0}},
		{"awake just in time", script{0: "sleep", 10: "wake"}, "0 busy, 10 idle, 14 busy, 110 from 1, 110 idle", [energy.States]engine.Time{10, 194, 96, 0}},
		{"awake just too late", script{0: "sleep", 11: "wake"}, "0 busy, 11 idle, 14 busy, 110 idle", [energy.States]engine.Time{11, 289, 0, 0}},
		{"sleep waits for the frame", script{0: "send", 50: "sleep"}, "0 busy, 100 sent", [energy.States]engine.Time{200, 0, 0, 100}},
		{"waking cancels that", script{0: "send", 50: "sleep", 60: "wake"}, "0 busy, 100 sent, 110 idle", [energy.States]engine.Time{0, 200, 0, 100}},
		{"interference", script{50: "jam"}, "14 busy, 110 corrupt, 150 idle", [energy.States]engine.Time{0, 204, 96, 0}},
		{"no preamble in a collision", script{10: "jam"}, "14 busy, 110 idle", [energy.States]engine.Time{0, 300, 0, 0}},
		{"a lock is busy without a carrier", script{0: "numb", 50: "jam"}, "14 busy, 110 corrupt, 110 idle", [energy.States]engine.Time{0, 204, 96, 0}},
	} {
		t.Run(test.name, func(t *testing.T) {
			sim, a, b, c := trio()
			actions := map[string]func(){"send": b.send, "sleep": b.Sleep, "wake": b.Wake, "jam": c.send, "numb": func() { b.SetSensing(units.Watt) }}
			sim.At(10*us, a.send)
			for at, action := range test.script {
				sim.At(at*us, actions[action])
			}
			if err := sim.RunUntil(t.Context(), 300*us); err != nil {
				t.Fatal(err)
			}
			if got := strings.Join(b.notes, ", "); got != test.want {
				t.Errorf("got %q, want %q", got, test.want)
			}
			for state, used := range b.Usage() {
				if want := test.times[state] * us; used.Time != want {
					t.Errorf("%v for %v, want %v", energy.State(state), used.Time, want)
				}
			}
		})
	}
}

func TestOnlyAListeningRadioCanSend(t *testing.T) {
	for state, enter := range map[string]func(*diary){"sleep": (*diary).Sleep, "transmit": (*diary).send} {
		sim, a, _, _ := trio()
		enter(a)
		a.send()
		if err := sim.Run(t.Context()); err == nil || !strings.Contains(err.Error(), "asleep or sending") {
			t.Errorf("%s: got %v", state, err)
		}
	}
}

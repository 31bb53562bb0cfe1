// Package rig runs MACs on the real medium for their tests, with scripted
// backoffs and jammers, and writes down what they send. Times are in µs. It may
// import any package that a MAC is built on.
package rig

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/channel"
	"github.com/airtime/airtime/models/channel/loss"
	"github.com/airtime/airtime/models/radio"
	"github.com/airtime/airtime/models/record"
	"github.com/airtime/airtime/models/units"
)

// US is the unit of the rig's times.
const US = engine.Microsecond

// Rig is one small network. Its nodes count from 1 in the order they are added.
type Rig struct {
	Sim *engine.Sim
	// Frames is what the stations have sent, in the order in which it ended.
	Frames []Frame
	// Quiet stops the writing down, which allocates.
	Quiet bool

	t               *testing.T
	air             *radio.Air
	nodes           []*Node
	levels          map[[2]int]float64
	lines           []line
	packets         int64
	seeded, started bool
}

// Frame is a transmission by a station.
type Frame struct {
	radio.Frame
	Start, End engine.Time
	// Arrived says that the addressee decoded it.
	Arrived bool
}

type line struct {
	at   engine.Time
	node int
	text string
}

// New returns a rig whose backoffs are 0 unless Node.Draws says otherwise.
func New(t *testing.T) *Rig {
	r := Seeded(t, 1)
	r.seeded = false
	return r
}

// Seeded returns a rig whose backoffs are random.
func Seeded(t *testing.T, seed uint64) *Rig {
	sim := engine.New(seed)
	return &Rig{Sim: sim, t: t, air: radio.NewAir(sim), levels: map[[2]int]float64{}, seeded: true}
}

func (r *Rig) check(err error) {
	r.t.Helper()
	if err != nil {
		r.t.Fatal(err)
	}
}

// Link sets the level at which two nodes hear each other's frames of 20 dBm.
// Without it stations hear each other at -50 dBm, and nobody hears other nodes.
func (r *Rig) Link(a, b *Node, dbm float64) {
	r.levels[[2]int{a.ID, b.ID}], r.levels[[2]int{b.ID, a.ID}] = dbm, dbm
}

// Hide puts two stations out of each other's reach.
func (r *Rig) Hide(a, b *Node) { r.Link(a, b, -200) }

func (r *Rig) start() {
	var matrix loss.Matrix
	for _, from := range r.nodes {
		for _, to := range r.nodes {
			dbm, linked := r.levels[[2]int{from.ID, to.ID}]
			if !linked && from != to && from.Queue != nil && to.Queue != nil {
				dbm, linked = -50, true
			}
			if linked {
				matrix.Links = append(matrix.Links, loss.Link{From: from.ID, To: to.ID, Loss: units.DB(20 - dbm)})
			}
		}
	}
	r.check(r.air.Connect(channel.Settings{Loss: matrix, SensingDelay: 4 * US}, record.NewRecorder(nil, nil)))
	for _, n := range r.nodes {
		if n.mac != nil {
			n.mac.Start()
		}
	}
	r.started = true
}

// Run runs on to a time.
func (r *Rig) Run(until int) {
	r.t.Helper()
	if !r.started {
		r.start()
	}
	r.check(r.Sim.RunUntil(r.t.Context(), engine.Time(until)*US))
}

func micros(t engine.Time) float64 { return float64(t) / float64(US) }

func (f Frame) String() string {
	to, retry := fmt.Sprint(f.To), ""
	if f.To == radio.Broadcast {
		to = "all"
	}
	if f.Retry {
		retry = " retry"
	}
	return fmt.Sprintf("%g-%g %d>%s %s%s", micros(f.Start), micros(f.End), f.From, to, f.Kind, retry)
}

// Expect runs on to a time and compares all that the stations have done with a
// transcript. Its lines are "START-END FROM>TO KIND [retry]" or "TIME NODE drops
// REASON", and a # starts a comment.
func (r *Rig) Expect(until int, transcript string) {
	r.t.Helper()
	r.Run(until)
	slices.SortStableFunc(r.lines, func(a, b line) int { return cmp.Or(cmp.Compare(a.at, b.at), a.node-b.node) })
	var got, want []string
	for _, l := range r.lines {
		got = append(got, l.text)
	}
	for text := range strings.Lines(transcript) {
		text, _, _ = strings.Cut(text, "#")
		if words := strings.Fields(text); len(words) > 0 {
			want = append(want, strings.Join(words, " "))
		}
	}
	if !slices.Equal(got, want) {
		r.t.Errorf("got\n\t%s\nwant\n\t%s", strings.Join(got, "\n\t"), strings.Join(want, "\n\t"))
	}
}

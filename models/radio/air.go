package radio

import (
	"fmt"
	"math"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/channel"
	"github.com/airtime/airtime/models/energy"
	"github.com/airtime/airtime/models/mobility"
	"github.com/airtime/airtime/models/record"
)

// Air is all the radios of a run, and the account of what they sent.
type Air struct {
	sim         *engine.Sim
	radios      []*Radio
	rows        *record.Rows[frameRow]
	capture     *record.Rows[captureRow]
	sent        int64
	fingerprint uint64
}

// NewAir returns an Air without radios.
func NewAir(sim *engine.Sim) *Air { return &Air{sim: sim} }

// NewRadio returns a radio that can be used once it is attached to a MAC and the
// Air is connected.
func (a *Air) NewRadio(node int, position *mobility.Cursor, phy PHY, draw energy.Model) *Radio {
	profile := phy.Profile()
	r := &Radio{
		sim: a.sim, air: a, node: node, phy: phy, meter: energy.NewMeter(draw),
		power: profile.Power, lockIsBusy: profile.LockIsBusy,
	}
	r.antenna = channel.Antenna{Node: node, Position: position, Tuning: profile.Tuning, Receiver: receiver{r}}
	return r
}

// Connect puts the radios on a medium. Their frames go to the recorder if it has
// the table Frames or Capture enabled.
func (a *Air) Connect(medium channel.Model, recorder *record.Recorder) error {
	if len(a.radios) == 0 {
		return nil
	}
	a.rows, a.capture = Frames.Rows(recorder), Capture.Rows(recorder)
	antennas := make([]channel.Antenna, len(a.radios))
	for i, r := range a.radios {
		if _, isWiFi := r.phy.(*wifi); a.capture != nil && !isWiFi {
			return fmt.Errorf("pcap holds 802.11 frames, and node %d has no radio.wifi; trace frames instead", r.node)
		}
		antennas[i] = r.antenna
	}
	ports, err := medium.Connect(a.sim, antennas)
	for i, port := range ports {
		a.radios[i].port = port
	}
	return err
}

// Close records the frames that the end of the run has cut short.
func (a *Air) Close() {
	for _, r := range a.radios {
		if r.State() == energy.Transmit {
			a.ended(&r.out, false)
		}
	}
}

// Sent returns the number of frames begun so far.
func (a *Air) Sent() int64 { return a.sent }

// Fingerprint returns a hash of every frame so far, and of how many received it.
// It is a sum over frames, so the order of events within an instant, which is
// the simulator's own affair, does not enter.
func (a *Air) Fingerprint() uint64 { return a.fingerprint }

func (a *Air) ended(t *transmission, complete bool) {
	f := &t.frame
	var h uint64
	for _, word := range [...]uint64{
		uint64(t.start), uint64(t.signal.Airtime), uint64(f.From)<<32 | uint64(f.To), uint64(f.Size)<<32 | uint64(t.receptions),
		// Single precision keeps the last bits of a math library out of the hash.
		uint64(math.Float32bits(float32(f.Power)))<<32 | uint64(math.Float32bits(float32(f.Rate))),
	} {
		h = stir(h ^ word)
	}
	for i := range len(f.Kind) {
		h = h*31 + uint64(f.Kind[i])
	}
	a.fingerprint += stir(h)
	if a.rows != nil {
		a.rows.Add(t.row(complete))
	}
}

func stir(x uint64) uint64 {
	x = (x ^ x>>32 + 1) * 0xd6e8feb86659fd93
	return (x ^ x>>32) * 0xd6e8feb86659fd93
}

// Frames is the table of transmissions.
var Frames = record.Table[frameRow]{Name: "frames", Help: "Every frame sent, warm-up included, in the order in which they ended."}

type frameRow struct {
	Time       engine.Time         `column:"time_ns" help:"start of the frame"`
	Airtime    engine.Time         `column:"airtime_ns" help:"its duration"`
	Sender     int                 `column:"sender_id" help:"node that sent it"`
	Receiver   record.Maybe[int]   `column:"receiver_id" help:"node it was for; NULL for a broadcast"`
	Kind       Kind                `column:"kind" help:"data, ack, or another of the MAC's frames"`
	Size       int                 `column:"size_bytes" help:"size with the MAC header"`
	Rate       float64             `column:"rate_bps" help:"bit rate"`
	Power      float64             `column:"power_dbm" help:"transmit power"`
	Retry      bool                `column:"retry" help:"whether it repeats an earlier frame"`
	Packet     record.Maybe[int64] `column:"packet_id" help:"first packet that it carries"`
	Received   record.Maybe[bool]  `column:"received" help:"whether the receiver decoded it, or for a broadcast anyone; NULL if the run ended first"`
	Receptions record.Maybe[int]   `column:"receptions" help:"nodes that decoded it, overhearing included"`
	SINR       float64             `column:"sinr_db" help:"lowest SINR at the receiver; NULL if it did not stay locked on to the frame"`
}

func (t *transmission) row(complete bool) frameRow {
	f := &t.frame
	row := frameRow{
		Time: t.start, Airtime: t.signal.Airtime, Sender: f.From, Receiver: record.Maybe[int]{Value: f.To, Valid: f.To != Broadcast},
		Kind: f.Kind, Size: int(f.Size), Rate: float64(f.Rate), Power: math.Round(f.Power.DBm()*1e9) / 1e9, Retry: f.Retry, SINR: math.NaN(),
	}
	if len(f.Cargo) > 0 {
		row.Packet = record.Some(f.Cargo[0].Packet.ID)
	}
	if complete {
		row.Received = record.Some(t.receipt.Intact || f.To == Broadcast && t.receptions > 0)
		row.Receptions = record.Some(t.receptions)
	}
	if t.receipt.SINR > 0 {
		row.SINR = t.receipt.SINR.DB()
	}
	return row
}

package dcf

import (
	"github.com/airtime/airtime/models/packet"
	"github.com/airtime/airtime/models/radio"
	"github.com/airtime/airtime/models/units"
)

// Agenda decides what a Station sends.
type Agenda interface {
	// Next returns what would be sent now, or false. Asking changes nothing.
	Next() (Job, bool)
	// Finished says that a job was acknowledged, or broadcast, or else has reached
	// its retry limit.
	Finished(kind radio.Kind, to int, ok bool)
	// Heard passes on every intact frame that is for this station or for all,
	// other than RTS, CTS and ACK.
	Heard(f *radio.Frame)
}

// Job is something to send: a queued packet, or a management frame.
type Job struct {
	Kind radio.Kind
	To   int
	// Tries is where the station keeps the job's retry counts between attempts.
	Tries *packet.Tries
	// Packet is set for data, and Size and Body for any other kind.
	Packet *packet.Packet
	Size   units.Size
	Body   any
}

// Send returns the job of sending a queued packet.
func Send(p *packet.Packet) Job { return Job{Kind: radio.Data, To: p.To, Tries: &p.Tries, Packet: p} }

// inOrder sends the queue from its head.
type inOrder struct{ queue *packet.Queue }

func (a inOrder) Next() (Job, bool) {
	if p := a.queue.First(); p != nil {
		return Send(p), true
	}
	return Job{}, false
}

func (inOrder) Finished(radio.Kind, int, bool) {}
func (inOrder) Heard(*radio.Frame)             {}

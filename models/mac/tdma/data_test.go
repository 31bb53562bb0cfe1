package tdma_test

import (
	"math"
	"slices"
	"testing"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/geo"
	"github.com/airtime/airtime/models/mac/ratecontrol"
	"github.com/airtime/airtime/models/radio"
	"github.com/airtime/airtime/models/setting"
	"github.com/airtime/airtime/models/traffic"
)

// tenMetres is a link that gets 10 mW and an SINR of 6 dB.
var tenMetres = []geo.Point{{X: -5}, {X: 5}}

func TestOneSaturatedLinkMatchesItsClosedForm(t *testing.T) {
	r := newRig(1, 0, tenMetres...).build()
	r.flow(1, 2, nil)
	r.run(t, frame, 10*frame)

	const circuit, slot, frames = 1.25, 1e-3, 10
	bytes := math.Floor(2e6 * math.Log2(1+math.Pow(10, 0.6)) * slot / 8)
	near(t, "throughput", r.metrics["throughput_bps"], 90*frames*bytes*8, 0.002)
	near(t, "energy in contention", r.metrics["energy_contention_j"], frames*3*slot*circuit, 1e-6)
	near(t, "energy in scheduling", r.metrics["energy_scheduling_j"], frames*slot*(3*circuit+10*0.1), 1e-4)
	near(t, "energy in data", r.metrics["energy_data_j"], frames*90*slot*(2*circuit+10*0.01), 1e-4)
	if n := len(r.rows("frames", "kind", "request")); n != 1 {
		t.Errorf("%d requests, want 1", n)
	}
}

func TestTheRateCanFollowThePastSINR(t *testing.T) {
	r := newRig(1, 0, tenMetres...)
	r.mac.Rate = setting.Defaults[ratecontrol.BestMean]()
	r.build().flow(1, 2, nil)
	near(t, "throughput", r.run(t, frame, 5*frame).metrics["throughput_bps"], 0.9*2e6*math.Log2(1001), 0.003)
}

func TestANodeWithNoNeighbourAndEmptyCellsAreHarmless(t *testing.T) {
	alone := newRig(1, 0, tenMetres...).build()
	wide := newRig(1, 2, append(tenMetres, east.Times(2))...).build()
	for _, r := range []*rig{alone, wide} {
		r.flow(1, 2, nil)
		r.run(t, frame, 7*frame)
	}
	near(t, "throughput", wide.metrics["throughput_bps"], alone.metrics["throughput_bps"], 0)
	near(t, "the loner's energy, for one schedule in each frame", wide.rows("nodes")[2].num("energy_j"), 7*1e-3*1.25, 1e-6)
}

func TestAReceiverSleepsAgainIfNothingComes(t *testing.T) {
	r := newRig(1, 0, tenMetres...)
	r.blocked = [][2]int{{3, 1}}
	r.build().flow(1, 2, nil)
	near(t, "energy in data", r.run(t, 0, frame).metrics["energy_data_j"], 90*1e-4*1.25, 1e-6)
}

func TestBelowSaturationTheOfferedLoadIsDelivered(t *testing.T) {
	for _, central := range []bool{false, true} {
		r := crowd(2, 1, 50)
		r.mac.Central, r.traces = central, nil
		flows := r.build().pair(traffic.Poisson{Pace: traffic.Pace{Size: 1000, Interval: new(200 * ms)}})
		r.sim.At(30*frame, func() {
			for _, f := range flows {
				f.Stop()
			}
		})
		if m := r.run(t, 0, 50*frame).metrics; m["packets_offered"] < 600 || m["delivery_ratio"] != 1 {
			t.Errorf("central %v: %v", central, m)
		}
	}
}

func TestABacklogGetsTheSlotsItNeedsAndNoMore(t *testing.T) {
	r := newRig(1, 0, tenMetres...).build()
	r.flow(1, 2, every(20*ms))
	r.run(t, 0, 10*frame)
	// Five packets of 1,000 bytes take nine slots of 579.
	for k, n := range perFrame(r.rows("schedule"), 10)[1:] {
		if n < 8 || n > 9 {
			t.Errorf("frame %d has %d slots", k+1, n)
		}
	}
	if n := len(r.rows("schedule", "outcome", "unused")); n > 0 {
		t.Errorf("%d slots were unused", n)
	}
}

func TestABroadcastReachesOneRadius(t *testing.T) {
	for _, central := range []bool{false, true} {
		r := newRig(1, 1, toward(10), toward(0.5), toward(25), toward(-15))
		r.mac.Central = central
		r.build().flow(1, 0, every(50*ms))
		r.run(t, 0, 20*frame)
		late := r.rows("packets", "fate", "delivered")[20:]
		for _, p := range late {
			if p.int("receptions") != 2 {
				t.Fatalf("central %v: %v", central, p)
			}
		}
		if len(late) < 15 || r.metrics["mac_attempts"] != 0 {
			t.Errorf("central %v: %v", central, r.metrics)
		}
	}
}

func TestWiFiSendsRealACKs(t *testing.T) {
	for _, deaf := range []bool{false, true} {
		r := newRig(1, 0, geo.Point{X: -2}, geo.Point{X: 2})
		r.group.Radio = setting.Defaults[radio.WiFi]()
		if deaf {
			r.blocked = [][2]int{{2, 1}}
		}
		r.build().flow(1, 2, traffic.Saturated{Size: 100, Backlog: 2})
		r.run(t, 0, 2*frame+ms)
		data, acks := r.rows("frames", "kind", "data"), r.rows("frames", "kind", "ack")
		if len(data) != 180 || len(acks) != 180 {
			t.Fatalf("%d data frames and %d ACKs", len(data), len(acks))
		}
		payload := 0.0
		for i, ack := range acks {
			payload += data[i].num("size_bytes") - 36
			gap := ack.num("time_ns") - data[i].num("time_ns") - data[i].num("airtime_ns")
			if gap < 16e3 || ack.num("time_ns")+ack.num("airtime_ns") != data[i].num("time_ns")+1e6 {
				t.Fatalf("%v answers %v", ack, data[i])
			}
		}
		failures := 0.0
		if deaf { // the same bytes are sent each time, and count once
			payload, failures = payload/180, 180
		}
		near(t, "packets", r.metrics["packets_delivered"], math.Floor(payload/100), 0)
		near(t, "failures", r.metrics["mac_failures"], failures, 0)
	}
}

func TestPacketsExpireAndTheirLinkFallsSilent(t *testing.T) {
	r := newRig(1, 0, tenMetres...)
	r.mac.Lifetime = new(150 * ms)
	r.sim.At(5*frame, r.build().flow(1, 2, every(ms)).Stop)
	r.run(t, 0, 12*frame)
	for _, p := range r.rows("packets", "fate", "delivered") {
		if engine.Time(p.num("delivered_ns")-p.num("created_ns")) > 151*ms {
			t.Fatalf("delivered too late: %v", p)
		}
	}
	if len(r.rows("packets", "drop_reason", "expired")) < 100 || r.metrics["packets_delivered"] < 50 || r.metrics["packets_queued"] != 0 {
		t.Error(r.metrics)
	}
	if n := len(since(r.rows("schedule"), 7*frame)); n > 0 {
		t.Errorf("%d slots for packets that are gone", n)
	}
}

func TestOneRequestCoversABacklogOfSeveralFrames(t *testing.T) {
	r := newRig(1, 0, tenMetres...).build()
	r.flow(1, 2, traffic.Constant{Pace: traffic.Pace{Size: 200 * 579, Interval: new(100 * frame)}, Offset: new(engine.Time(0))})
	if got := perFrame(r.run(t, 0, 5*frame).rows("schedule"), 5); !slices.Equal(got, []int{90, 90, 20, 0, 0}) {
		t.Errorf("slots by frame: %v", got)
	}
	near(t, "requests", r.metrics["tdma_requests"], 1, 0)
	near(t, "packets", r.metrics["packets_delivered"], 1, 0)
}

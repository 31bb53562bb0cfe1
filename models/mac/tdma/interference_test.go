package tdma_test

import (
	"math"
	"testing"

	"github.com/airtime/airtime/models/geo"
	"github.com/airtime/airtime/models/mac/ratecontrol"
	"github.com/airtime/airtime/models/mac/tdma/powercontrol"
	"github.com/airtime/airtime/models/mac/tdma/scheduler"
	"github.com/airtime/airtime/models/setting"
	"github.com/airtime/airtime/models/units"
)

func watts(dbm float64) float64 { return math.Pow(10, dbm/10-3) }

func TestAtThetaOneNoFeasibleLinkIsBarred(t *testing.T) {
	for _, allowance := range []*units.Power{nil, new(units.DBm(-77))} {
		r, thrifty := crowd(3, 1, 60), setting.Defaults[powercontrol.Optimal]()
		thrifty.Theta = 1
		r.mac.PowerControl, r.mac.Allowance, r.traces = thrifty, allowance, nil
		r.mac.Rate = setting.Defaults[ratecontrol.BestMean]()
		r.build().pair(nil)
		for _, f := range r.run(t, 7*frame, 14*frame).rows("flows") {
			if f.num("throughput_bps") == 0 {
				t.Errorf("allowance %v: %v got nothing", allowance, f)
			}
		}
		near(t, "refusals", r.metrics["tdma_links_unservable"], 0, 0)
	}
}

func TestTheAllowanceIsTheIntegralOverTheUnknownPlane(t *testing.T) {
	for rings, cells := range []float64{1, 7} {
		r := newRig(1, rings, geo.Point{X: 2}, geo.Point{X: 12}).build()
		r.flow(1, 2, nil)
		r.run(t, 0, 2*frame)
		first, second := r.rows("schedule", "frame", 1)[0], r.rows("schedule", "frame", 2)[0]
		near(t, "the first frame's floor", first.num("floor_dbm"), -111, 1e-9)

		density := watts(first.num("power_dbm")) / (cells * 1.5 * math.Sqrt(3) * 400)
		var integral float64
		for d := 30 + math.Sqrt(900-300) - 12; d < 1e6; d *= 1.001 {
			middle := d * 1.0005
			integral += density * gain(middle) * 2 * math.Pi * middle * d * 0.001
		}
		near(t, "the allowance", watts(second.num("floor_dbm"))-watts(-111), integral, 1e-4)
	}
}

func TestTheCentralSchedulerKeepsEveryTarget(t *testing.T) {
	for _, model := range []scheduler.Model{scheduler.Greedy{}, scheduler.RandomOrder{}} {
		r := crowd(4, 2, 100)
		r.mac.Central, r.mac.Scheduler, r.mac.ContentionSlots, r.mac.SchedulingSlots = true, model, 0, 0
		r.build().pair(nil)
		slots := r.run(t, 0, 2*frame).rows("schedule")
		for _, s := range slots {
			if s.num("interference_dbm") > s.num("target_dbm")+1e-4 || s["outcome"] != "received" || s["coordinator_id"] != nil {
				t.Fatal(s)
			}
		}
		if len(slots) < 3*180 || len(r.rows("nodes")) != 100 || len(r.rows("frames")) != len(r.rows("frames", "kind", "data")) {
			t.Errorf("%d slots, %v", len(slots), r.metrics)
		}
	}
}

// Coordinators that hear little of each other book nodes twice, which is when a
// slot's outcome is most easily put down to the wrong link.
func TestTheScheduleTableAgreesWithTheFrames(t *testing.T) {
	r := crowd(5, 1, 60)
	r.mac.SchedulingSlots, r.mac.DataSlots = 3, 94
	r.build().pair(nil)
	r.pair(every(30 * ms))
	for _, n := range r.nodes[:20] {
		r.flow(n.ID, 0, every(50*ms))
	}
	r.run(t, 0, 6*frame+ms)

	sent, bySlot := map[[3]int]row{}, map[int][]row{}
	for _, f := range r.rows("frames", "kind", "data") {
		sent[[3]int{f.int("time_ns"), f.int("sender_id"), f.int("receiver_id")}] = f
		bySlot[f.int("time_ns")] = append(bySlot[f.int("time_ns")], f)
	}
	outcomes, matched := map[any]int{}, 0
	for _, s := range r.rows("schedule") {
		outcomes[s["outcome"]]++
		at, from, to := s.int("time_ns"), s.int("source_id"), s.int("destination_id")
		if at != (s.int("frame")-1)*int(frame)+(5+s.int("slot"))*int(ms) {
			t.Fatalf("wrong time: %v", s)
		}
		if s["rate_bps"] == nil {
			continue
		}
		f := sent[[3]int{at, from, to}]
		matched++
		if f["rate_bps"] != s["rate_bps"] || math.Abs(f.num("power_dbm")-s.num("power_dbm")) > 1e-6 || to != 0 && f["received"] != (s["outcome"] == "received") {
			t.Fatalf("%v is not %v", s, f)
		}
		if to == 0 || s["outcome"] == "destination_missed" {
			continue
		}
		sum := watts(-111)
		for _, other := range bySlot[at] {
			if id := other.int("sender_id"); id != from {
				sum += watts(other.num("power_dbm")) * gain(max(1, r.nodes[id-1].Position().Distance(r.nodes[to-1].Position())))
			}
		}
		if math.Abs(watts(s.num("interference_dbm"))/sum-1) > 1e-3 {
			t.Fatalf("%v: the frames give %v W", s, sum)
		}
	}
	if matched != len(sent) || len(outcomes) < 4 {
		t.Errorf("%d of %d frames were granted; outcomes %v", matched, len(sent), outcomes)
	}
}

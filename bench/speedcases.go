package main

import (
	"errors"
	"fmt"
	"math"
	"strconv"
)

// speedCase is one network in both simulators. Their throughputs are compared over the
// same window. Airtime's CPU time is taken from a longer run, in which its set-up
// weighs little.
type speedCase struct {
	name, program        string
	window, theirs, ours flags
	long                 float64 // simulated seconds
	tolerance            float64
	// recorded is for a field whose steady state takes ns-3 a quarter of an hour. It is
	// only timed over the window; the throughputs are those of its validation case.
	recorded bool
}

var speedCases = []speedCase{
	{"400-node field", "dcf_field", flags{"mixed": "1", "warmup": "1", "time": "1"},
		flags{"nodes": "topologies/field_400.csv"}, flags{"n": "400"}, 20, 0.05, false},
	{"400 moving nodes", "dcf_field", flags{"mixed": "1", "warmup": "1", "time": "1", "speed": "0.5"},
		flags{"nodes": "topologies/field_400.csv"}, flags{"n": "400"}, 5, 0.05, false},
	{"1,600-node field", "dcf_field", flags{"mixed": "1", "warmup": "0.05", "time": "0.1"},
		flags{"nodes": "topologies/field_1600.csv"}, flags{"n": "1600"}, 5, 0.05, true},
	{"50-station cell", "dcf_cell", flags{"n": "50", "rate": "54", "warmup": "0.5", "time": "2"}, flags{}, flags{}, 100, 0.03, false},
}

func (s *speedRun) networks() error {
	s.header("Case", "ns-3, CPU s per s", "Airtime", "Ratio", "ns-3, Mbit/s", "Airtime", "ns-3, MiB", "Airtime")
	var disagreements []error
	for _, r := range speedCases {
		scenario, ours := "ns3/"+r.program, r.window.with(r.ours)
		compared, recordedMbps := ours, 0.0
		if r.recorded {
			rows, err := fields(ours.only("n", "mixed"))
			if err != nil {
				return err
			}
			compared, recordedMbps = rows[0].only(fieldFlags...), rows[0].number("mbps")
		}
		mbps, err := meanMbps(s.ctx, scenario, compared)
		if err != nil {
			return err
		}
		runNS3 := func() (measurement, error) {
			return s.runNS3(s.ctx, r.program, r.window.with(r.theirs).with(flags{"errorModel": "Nist"}))
		}
		p, ratio, err := s.alternate(0, runNS3, s.airtime(scenario, ours.with(flags{"time": fmt.Sprint(r.long)})))
		if err != nil {
			return err
		}
		if r.recorded {
			p.a.Mbps = recordedMbps
		}
		fmt.Fprintf(s.out, "| %s | %.4g | %.3g | %s | %.1f | %.1f | %.0f | %.0f |\n",
			r.name, p.a.CPUPerSimS, p.b.CPUPerSimS, ratio, p.a.Mbps, mbps, p.a.RSSMiB, p.b.RSSMiB)
		if !(math.Abs(mbps/p.a.Mbps-1) <= r.tolerance) {
			disagreements = append(disagreements, fmt.Errorf("the simulators disagree on the %s by more than %g%%", r.name, 100*r.tolerance))
		}
	}
	return errors.Join(disagreements...)
}

// queue runs the hold model. Airtime's time is that of the events alone: a process
// that only sets up is subtracted.
func (s *speedRun) queue() error {
	const events = 5_000_000
	s.header("Pending events", "ns-3, million per s", "Airtime", "Ratio")
	for _, population := range []int{1e3, 1e4, 1e5, 1e6} {
		set := flags{"population": strconv.Itoa(population), "events": strconv.Itoa(events)}
		runNS3 := func() (measurement, error) {
			m, err := s.runNS3(s.ctx, "hold", set.with(flags{"scheduler": "PriorityQueue"}))
			m.CPUPerSimS = 1 / m.EventsPerS
			return m, err
		}
		ours := func() (measurement, error) {
			empty, err := timeAirtime(s.ctx, "hold", set.with(flags{"events": "1"}))
			if err != nil {
				return empty, err
			}
			m, err := timeAirtime(s.ctx, "hold", set)
			m.CPUPerSimS = (m.cpu - empty.cpu) / events
			return m, err
		}
		p, ratio, err := s.alternate(1, runNS3, ours)
		if err != nil {
			return err
		}
		fmt.Fprintf(s.out, "| %d | %.1f | %.1f | %s |\n", population, 1e-6/p.a.CPUPerSimS, 1e-6/p.b.CPUPerSimS, ratio)
		// The two libraries' logarithms may round a delay differently.
		if math.Abs(float64(p.a.EndNS-p.b.EndNS)) > 100 {
			return fmt.Errorf("ns-3's last event was at %d ns, and Airtime's at %d", p.a.EndNS, p.b.EndNS)
		}
	}
	return nil
}

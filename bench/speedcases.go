package main

import (
	"errors"
	"fmt"
	"maps"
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
	{name: "400-node field", program: "dcf_field", window: flags{"mixed": "1", "warmup": "1", "time": "1"},
		theirs: flags{"nodes": "topologies/field_400.csv"}, ours: flags{"n": "400"}, long: 40, tolerance: 0.05},
	{name: "400-node field, with `propagation_delay`", program: "dcf_field", window: flags{"mixed": "1", "warmup": "1", "time": "1"},
		theirs: flags{"nodes": "topologies/field_400.csv"}, ours: flags{"n": "400", "delay": "true"}, long: 10, tolerance: 0.05},
	{name: "400 moving nodes", program: "dcf_field", window: flags{"mixed": "1", "warmup": "1", "time": "1", "speed": "0.5"},
		theirs: flags{"nodes": "topologies/field_400.csv"}, ours: flags{"n": "400"}, long: 5, tolerance: 0.05},
	{name: "1,600-node field", program: "dcf_field", window: flags{"mixed": "1", "warmup": "0.05", "time": "0.1"},
		theirs: flags{"nodes": "topologies/field_1600.csv"}, ours: flags{"n": "1600"}, long: 10, tolerance: 0.05, recorded: true},
	{name: "50-station cell", program: "dcf_cell", window: flags{"n": "50", "rate": "54", "warmup": "0.5", "time": "2"}, long: 100, tolerance: 0.03},
}

// networks measures each round of all the cases before the next, so that those which
// differ only in Airtime can share a run of ns-3.
func (s *speedRun) networks() error {
	rounds := make([][]pair, len(speedCases))
	for range s.rounds {
		var theirs measurement
		for i, c := range speedCases {
			var err error
			if i == 0 || !maps.Equal(c.ns3Flags(), speedCases[i-1].ns3Flags()) {
				if theirs, err = s.runNS3(s.ctx, c.program, c.ns3Flags()); err != nil {
					return err
				}
			}
			ours, err := timeAirtime(s.ctx, "ns3/"+c.program, c.window.with(c.ours).with(flags{"time": fmt.Sprint(c.long)}))
			if err != nil {
				return err
			}
			rounds[i] = append(rounds[i], pair{theirs, ours})
		}
	}

	s.header("Case", "ns-3, CPU s per s", "Airtime", "Ratio", "ns-3, Mbit/s", "Airtime", "ns-3, MiB", "Airtime")
	var disagreements []error
	for i, c := range speedCases {
		p, ratio := medianPair(0, rounds[i])
		theirs, ours, err := s.throughputs(c, p.a.Mbps)
		if err != nil {
			return err
		}
		fmt.Fprintf(s.out, "| %s | %.4g | %.3g | %s | %.1f | %.1f | %.0f | %.0f |\n",
			c.name, p.a.CPUPerSimS, p.b.CPUPerSimS, ratio, theirs, ours, p.a.RSSMiB, p.b.RSSMiB)
		if !(math.Abs(ours/theirs-1) <= c.tolerance) {
			disagreements = append(disagreements, fmt.Errorf("the simulators disagree on the %s by more than %g%%", c.name, 100*c.tolerance))
		}
	}
	return errors.Join(disagreements...)
}

func (c speedCase) ns3Flags() flags { return c.window.with(c.theirs).with(flags{"errorModel": "Nist"}) }

// throughputs returns those that are compared, given that of the run of ns-3.
func (s *speedRun) throughputs(c speedCase, measured float64) (theirs, ours float64, err error) {
	set, theirs := c.window.with(c.ours), measured
	if c.recorded {
		rows, err := fields(set.only("n", "mixed"))
		if err != nil {
			return 0, 0, err
		}
		set, theirs = rows[0].only(fieldFlags...), rows[0].number("mbps")
	}
	ours, err = meanMbps(s.ctx, "ns3/"+c.program, set)
	return theirs, ours, err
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

package main

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat"
)

// nearRadius is the one that the docs advise for this density and these radios.
const nearRadius = "120"

// scale times fields of growing size against that of 1,000 nodes.
func (s *speedRun) scale() error {
	s.header("MAC", "1,000 nodes, CPU s per s", "10,000 nodes", "Ratio", "100,000 nodes, set-up s", "CPU s per s", "MiB")
	for _, mac := range []string{"DCF", "TDMA"} {
		set := flags{"near_radius": nearRadius, "tdma": fmt.Sprint(mac == "TDMA"), "warmup": "0", "time": "1"}
		p, ratio, err := s.alternate(1, s.airtime("scale/field", set.with(flags{"nodes": "10000"})), s.airtime("scale/field", set.with(flags{"nodes": "1000"})))
		if err != nil {
			return err
		}
		setUp, err := timeAirtime(s.ctx, "scale/field", set.with(flags{"nodes": "100000", "time": "0"}))
		if err != nil {
			return err
		}
		const seconds = 0.2
		huge, err := timeAirtime(s.ctx, "scale/field", set.with(flags{"nodes": "100000", "time": fmt.Sprint(seconds)}))
		if err != nil {
			return err
		}
		fmt.Fprintf(s.out, "| %s | %.2g | %.3g | %s | %.1f | %.0f | %.0f |\n",
			mac, p.b.CPUPerSimS, p.a.CPUPerSimS, ratio, setUp.cpu, (huge.cpu-setUp.cpu)/seconds, huge.RSSMiB)
	}
	return nil
}

// million sets up ever larger fields, as far as the limit, and runs the first moments of
// each. The last needs about 11 GB.
func (s *speedRun) million() error {
	const seconds = "0.01"
	s.header("Nodes", "Set-up, CPU s", "Per node, µs", "With "+seconds+" s of DCF, CPU s", "MiB", "Per node, KiB")
	for _, nodes := range []float64{1e4, 1e5, 1e6} {
		set := flags{"nodes": fmt.Sprintf("%.0f", nodes), "near_radius": nearRadius, "warmup": "0", "time": "0"}
		setUp, err := timeAirtime(s.ctx, "scale/field", set)
		if err != nil {
			return err
		}
		run, err := timeAirtime(s.ctx, "scale/field", set.with(flags{"time": seconds}))
		if err != nil {
			return err
		}
		fmt.Fprintf(s.out, "| %.0f | %.1f | %.0f | %.1f | %.0f | %.1f |\n",
			nodes, setUp.cpu, 1e6*setUp.cpu/nodes, run.cpu, run.RSSMiB, 1024*run.RSSMiB/nodes)
	}
	return nil
}

// routes times routing.shortest_path without a range against the same with one.
func (s *speedRun) routes() error {
	const reach = "69.83" // of the default radios and loss, so that both find the same links
	s.header("2,500 nodes", "Without range, CPU ms per s", "With range", "Ratio")
	for _, c := range []struct{ name, speed string }{{"At rest", "0"}, {"Moving", "1"}} {
		set := flags{"speed": c.speed}
		p, ratio, err := s.alternate(2, s.airtime("scale/routes", set), s.airtime("scale/routes", set.with(flags{"range": reach})))
		if err != nil {
			return err
		}
		fmt.Fprintf(s.out, "| %s | %.2g | %.2g | %s |\n", c.name, 1e3*p.a.CPUPerSimS, 1e3*p.b.CPUPerSimS, ratio)
	}
	return nil
}

// accuracy compares near_radius with the exact medium at 1,600 nodes, seed by seed.
func (s *speedRun) accuracy() error {
	const runs = 6
	s.header("MAC", "Exact, Mbit/s", "With near_radius", "Difference ± standard error")
	for _, mac := range []string{"DCF", "TDMA"} {
		var mbps [2][runs]float64
		differences := make([]float64, runs)
		for seed := range runs {
			for i, radius := range []string{"0", nearRadius} {
				set := flags{"near_radius": radius, "tdma": fmt.Sprint(mac == "TDMA"), "warmup": "1", "time": "2"}
				metrics, err := simulate(s.ctx, "scale/field", set, uint64(seed+1), nil)
				if err != nil {
					return err
				}
				mbps[i][seed] = metrics["throughput_bps"] / 1e6
			}
			differences[seed] = 100 * (mbps[1][seed]/mbps[0][seed] - 1)
		}
		mean, deviation := stat.MeanStdDev(differences, nil)
		fmt.Fprintf(s.out, "| %s | %.1f | %.1f | %+.2f%% ± %.2f%% |\n",
			mac, stat.Mean(mbps[0][:], nil), stat.Mean(mbps[1][:], nil), mean, deviation/math.Sqrt(runs))
	}
	return nil
}

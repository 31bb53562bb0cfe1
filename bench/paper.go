package main

import "fmt"

var paperSchemes = []string{"proposed", "max_power", "min_target", "arbitrary", "random_order", "dcf", "psm", "fair"}

// paper times the scenario against the clock that it simulates.
func (s *speedRun) paper() error {
	s.header("Scheme", "Static, times real time", "Mobile", "MiB")
	for _, scheme := range paperSchemes {
		p, _, err := s.alternate(0, s.airtime("paper", flags{"scheme": scheme}), s.airtime("paper", flags{"scheme": scheme, "mobile": "true"}))
		if err != nil {
			return err
		}
		fmt.Fprintf(s.out, "| %s | %.1f | %.1f | %.0f |\n", scheme, 1/p.a.CPUPerSimS, 1/p.b.CPUPerSimS, max(p.a.RSSMiB, p.b.RSSMiB))
	}
	return nil
}

func (s *speedRun) tracing() error {
	s.header("Case", "Time with every packet traced / without")
	for _, c := range []struct {
		name, scenario string
		set            flags
	}{
		{"400-node field", "ns3/dcf_field", flags{"time": "5"}},
		{"50-station cell", "ns3/dcf_cell", flags{"n": "50", "rate": "54", "time": "30"}},
		{"One link", "ns3/dcf_cell", flags{"n": "1", "rate": "54", "time": "300"}},
		{"paper", "paper", flags{}},
	} {
		_, ratio, err := s.alternate(2, s.airtime(c.scenario, c.set.with(flags{"trace": "packets"})), s.airtime(c.scenario, c.set))
		if err != nil {
			return err
		}
		fmt.Fprintf(s.out, "| %s | %s |\n", c.name, ratio)
	}
	return nil
}

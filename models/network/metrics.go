package network

import (
	"math"
	"slices"

	"github.com/airtime/airtime/models/channel"
	"github.com/airtime/airtime/models/units"
)

// Metric is one figure about a run. Its name carries its unit, and NaN means
// that it is undefined.
type Metric struct {
	Name  string
	Value float64
	Help  string
}

// counter is a metric of a MAC's: a count, or an account of energy.
type counter struct {
	name   string
	count  int64
	joules units.Energy
}

func (n *Network) counterNamed(name string) *counter {
	i := slices.IndexFunc(n.counters, func(c *counter) bool { return c.name == name })
	if i < 0 {
		i, n.counters = len(n.counters), append(n.counters, &counter{name: name})
	}
	return n.counters[i]
}

// MetricNames lists the metrics that the run will have, all undefined: those of
// every run, and then the counts of the MACs added so far.
func (n *Network) MetricNames() []Metric {
	return (&Network{medium: n.medium, batteries: n.batteries, counters: n.counters}).metrics()
}

// ratio is undefined, and not infinite, when there is nothing to divide by.
func ratio(a, b float64) float64 {
	if b == 0 {
		return math.NaN()
	}
	return a / b
}

func (n *Network) seconds() float64 { return (n.window.end - n.window.start).Seconds() }

// counts reports whether a flow is one of those among which fairness is judged.
func (n *Network) counts(f *Flow) bool {
	return f.measured && f.start < n.window.end && f.stop > n.window.start && f.from.presentIn(&n.window)
}

func (n *Network) metrics() []Metric {
	var joules, sum, squares float64
	radios := 0
	for _, m := range n.members {
		if m.Radio != nil {
			joules, radios = joules+float64(m.used.Total()), radios+1
		}
	}
	var rates []float64
	for _, f := range n.flows {
		if rate := ratio(f.tally.bits, n.seconds()); n.counts(f) {
			rates, sum, squares = append(rates, rate), sum+rate, squares+rate*rate
		}
	}
	slices.Sort(rates)

	t := n.totals
	metrics := []Metric{
		{"throughput_bps", ratio(t.bits, n.seconds()), "payload delivered after the warm-up, without duplicates, per second"},
		{"delivery_ratio", ratio(float64(t.delivered), float64(t.offered)), "packets_delivered / packets_offered; a packet still queued counts against it"},
		{"delay_mean_s", ratio(t.delay, float64(t.arrivals)), "mean time from creation to delivery, of packets delivered after the warm-up"},
		{"delay_p99_s", n.delays.quantile(0.99) / 1e9, "99th percentile of that time"},
		{"transport_bit_m_per_s", ratio(t.bitMetres, n.seconds()), "throughput, each bit weighted by the distance from source to destination"},
		{"transport_bit_m2_per_s", ratio(t.bitMetresSqd, n.seconds()), "throughput, each bit weighted by the square of that distance"},
		{"energy_j", joules, "energy drawn by all radios"},
		{"energy_per_bit_j", ratio(joules, t.bits), "energy_j per payload bit delivered"},
		{"jain_index", ratio(sum*sum, float64(len(rates))*squares), "Jain's fairness index of the flows' throughputs"},
		{"rate_p10_bps", quantile(len(rates), 0.1, func(i int) float64 { return rates[i] }), "10th percentile of the flows' throughputs"},
		{"packets_offered", float64(t.offered), "packets created after the warm-up"},
		{"packets_delivered", float64(t.delivered), "those of them that were delivered"},
		{"packets_dropped", float64(t.dropped), "those that were dropped"},
		{"packets_queued", float64(t.queued), "those still waiting at the end"},
		{"frames_sent", float64(n.window.frames), "frames of every kind begun after the warm-up, inside the area or not"},
	}
	timeless := n.lifetimeMetrics()
	if medium, ok := n.medium.(channel.Settings); ok && medium.NearRadius != nil {
		timeless = slices.Insert(timeless, 0, Metric{Name: "near_radius_m", Value: float64(*medium.NearRadius)})
	}
	var counts []Metric
	for _, c := range n.counters {
		counts = append(counts, Metric{Name: c.name, Value: float64(c.count) + float64(c.joules)})
	}
	if radios == 0 || n.seconds() == 0 {
		undefine(metrics)
		undefine(counts)
	}
	if radios == 0 || !n.window.ran {
		undefine(timeless)
	}
	return slices.Concat(metrics, timeless, counts)
}

func undefine(metrics []Metric) {
	for i := range metrics {
		metrics[i].Value = math.NaN()
	}
}

package cli

import (
	"fmt"
	"io"
	"math"
	"strings"
	"text/tabwriter"

	"github.com/airtime/airtime/scripting"
)

func printSummary(w io.Writer, s *scripting.Scenario, seed uint64, o *scripting.Outcome) {
	fmt.Fprintf(w, "%s, seed %d: %s\n", s.Name, seed, runSize(o))
	var params []string
	for _, p := range o.Params {
		params = append(params, p.String())
	}
	if params != nil {
		fmt.Fprintln(w, strings.Join(params, "  "))
	}
	fmt.Fprintln(w)

	// Without radios, all the standard metrics are undefined and only distract.
	radios := !math.IsNaN(o.Metrics[0].Value)
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	for _, m := range o.Metrics {
		if radios || m.Help == "" {
			fmt.Fprintf(table, "  %s\t%s%s\n", m.Name, format(m.Name, m.Value), queuedNote(m.Name, o))
		}
	}
	if radios {
		fmt.Fprintf(table, "  fingerprint\t%s\n", o.Fingerprint)
	}
	table.Flush()
}

// queuedNote explains a delivery ratio that is below 1 only because packets are still queued.
func queuedNote(metric string, o *scripting.Outcome) string {
	if metric != "delivery_ratio" {
		return ""
	}
	counts := map[string]float64{}
	for _, m := range o.Metrics {
		counts[m.Name] = m.Value
	}
	if counts["packets_dropped"] > 0 || !(counts["packets_queued"] > 0) {
		return ""
	}
	return fmt.Sprintf(" (none lost; %s still queued)", count(int(counts["packets_queued"]), "packet"))
}

// runSize says how large a run is.
func runSize(o *scripting.Outcome) string {
	text := fmt.Sprintf("%s, %s, %v", count(o.Nodes, "node"), count(o.Flows, "flow"), o.Until-o.From)
	if o.From > 0 {
		text += fmt.Sprintf(" after a warm-up of %v", o.From)
	}
	return text
}

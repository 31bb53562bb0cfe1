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
	fmt.Fprintf(w, "%s, seed %d: %s\n", s.Name, seed, extent(o))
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
			fmt.Fprintf(table, "  %s\t%s\n", m.Name, format(m.Name, m.Value))
		}
	}
	if radios {
		fmt.Fprintf(table, "  fingerprint\t%s\n", o.Fingerprint)
	}
	table.Flush()
}

// extent says how large a run is.
func extent(o *scripting.Outcome) string {
	text := fmt.Sprintf("%s, %s, %v", count(o.Nodes, "node"), count(o.Flows, "flow"), o.Until-o.From)
	if o.From > 0 {
		text += fmt.Sprintf(" after a warm-up of %v", o.From)
	}
	return text
}

package main

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"
)

// race is one scenario in both simulators. Airtime simulates for longer, or its
// time would be too short to measure.
type race struct {
	name, program string
	theirs, ours  flags
	tolerance     float64 // of the throughput
}

var races = []race{
	{"field400", "dcf_field", flags{"nodes": "topologies/field_400.csv", "errorModel": "Nist", "warmup": "1", "time": "1"},
		flags{"n": "400", "warmup": "1", "time": "30"}, 0.10},
	{"cell50", "dcf_cell", flags{"n": "50", "rate": "54", "errorModel": "Nist", "warmup": "0.5", "time": "3"},
		flags{"n": "50", "rate": "54", "warmup": "0.5", "time": "100"}, 0.03},
}

func speedCommand() *cobra.Command {
	var rounds int
	cmd := &cobra.Command{
		Use: "speed [CASE]...", Short: "Alternate Airtime and ns-3, and compare their CPU time", Args: cobra.OnlyValidArgs,
		RunE: func(cmd *cobra.Command, names []string) error {
			return speed(cmd.Context(), cmd.OutOrStdout(), names, max(rounds, 1))
		},
	}
	for _, r := range races {
		cmd.ValidArgs = append(cmd.ValidArgs, r.name)
	}
	cmd.Flags().IntVar(&rounds, "rounds", 3, "runs of each simulator; the round with the median ratio is shown")
	return cmd
}

func speed(ctx context.Context, out io.Writer, names []string, rounds int) error {
	w, err := newWorkshop()
	if err != nil {
		return err
	}
	defer w.close()
	fmt.Fprintln(out, "| Case | ns-3, CPU s per s | Airtime | Ratio (range) | ns-3, Mbit/s | Airtime | ns-3, MiB | Airtime |")
	fmt.Fprintln(out, "| --- |"+strings.Repeat(" ---: |", 7))
	for _, r := range races {
		if len(names) > 0 && !slices.Contains(names, r.name) {
			continue
		}
		results := make([]round, rounds)
		for i := range results {
			if results[i], err = r.run(ctx, w); err != nil {
				return fmt.Errorf("%s: %w", r.name, err)
			}
		}
		slices.SortFunc(results, func(a, b round) int { return cmp.Compare(a.ratio(), b.ratio()) })
		m := results[(rounds-1)/2]
		fmt.Fprintf(out, "| %s | %.3g | %.3g | %.0f (%.0f to %.0f) | %.1f | %.1f | %.0f | %.0f |\n", r.name,
			m.theirs.CPUPerSimS, m.ours.CPUPerSimS, m.ratio(), results[0].ratio(), results[rounds-1].ratio(),
			m.theirs.Mbps, m.ours.Mbps, m.theirs.RSSMiB, m.ours.RSSMiB)
	}
	return nil
}

type round struct{ theirs, ours measurement }

func (r round) ratio() float64 { return r.theirs.CPUPerSimS / r.ours.CPUPerSimS }

func (r race) run(ctx context.Context, w *workshop) (result round, err error) {
	if result.theirs, err = w.peer(ctx, r.program, r.theirs); err != nil {
		return result, err
	}
	if result.ours, err = timeAirtime(ctx, "ns3/"+r.program, r.ours); err != nil {
		return result, err
	}
	if !(math.Abs(result.ours.Mbps/result.theirs.Mbps-1) <= r.tolerance) {
		err = fmt.Errorf("the simulators disagree: ns-3 carried %.2f Mbit/s and Airtime %.2f", result.theirs.Mbps, result.ours.Mbps)
	}
	return result, err
}

func timeCommand() *cobra.Command {
	return &cobra.Command{
		Use: "time SCENARIO [name=value]...", Hidden: true, Args: cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			set := flags{}
			for _, arg := range args[1:] {
				name, value, _ := strings.Cut(arg, "=")
				set[name] = value
			}
			metrics, err := simulate(cmd.Context(), args[0], set, 1, nil)
			if err != nil {
				return err
			}
			return json.NewEncoder(cmd.OutOrStdout()).Encode(measurement{Mbps: metrics["throughput_bps"] / 1e6, RSSMiB: peakMiB(), SimulatedS: metrics["simulated_s"]})
		},
	}
}

// peakMiB reads what the ns-3 programs read. It is 0 where there is no /proc.
func peakMiB() float64 {
	status, _ := os.ReadFile("/proc/self/status")
	_, rest, _ := strings.Cut(string(status), "VmHWM:")
	var kib float64
	_, _ = fmt.Sscan(rest, &kib)
	return kib / 1024
}

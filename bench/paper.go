package main

import (
	"fmt"
	"maps"

	"github.com/spf13/cobra"
)

func paperCases() []flags {
	var cases []flags
	for _, scheme := range []string{"proposed", "max_power", "min_target", "arbitrary", "random_order", "dcf", "psm"} {
		for _, mobile := range []string{"false", "true"} {
			cases = append(cases, flags{"scheme": scheme, "mobile": mobile})
		}
	}
	return cases
}

func paperCommand() *cobra.Command {
	return &cobra.Command{
		Use: "paper", Short: "Time the scenario paper against the clock that it simulates", Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			fmt.Fprintln(cmd.OutOrStdout(), "| Scheme | Mobile | Simulated s per CPU s | MiB |\n| --- | --- | ---: | ---: |")
			for _, c := range paperCases() {
				set := flags{"warmup": "2", "duration": "5"}
				maps.Copy(set, c)
				m, err := timeAirtime(cmd.Context(), "paper", set)
				if err != nil {
					return err
				}
				fmt.Fprintf(cmd.OutOrStdout(), "| %s | %s | %.1f | %.0f |\n", c["scheme"], c["mobile"], 1/m.CPUPerSimS, m.RSSMiB)
			}
			return nil
		},
	}
}

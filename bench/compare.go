package main

import (
	"fmt"
	"os"
	"os/exec"

	"github.com/spf13/cobra"
)

func compareCommand() *cobra.Command {
	var rounds int
	cmd := &cobra.Command{
		Use: "compare OLD NEW", Short: "Measure the CPU time of two airtime binaries in the paper's scenario", Args: cobra.ExactArgs(2),
		RunE: func(cmd *cobra.Command, binaries []string) error {
			s := &speedRun{ctx: cmd.Context(), out: cmd.OutOrStdout(), rounds: max(rounds, 1)}
			s.header("Scheme", "Old, CPU s", "New", "Ratio")
			for _, scheme := range []string{"proposed", "fair", "dcf", "psm"} {
				p, ratio, err := s.alternate(2, s.binary(binaries[0], scheme), s.binary(binaries[1], scheme))
				if err != nil {
					return err
				}
				fmt.Fprintf(s.out, "| %s | %.2f | %.2f | %s |\n", scheme, p.a.cpu, p.b.cpu, ratio)
			}
			return nil
		},
	}
	cmd.Flags().IntVar(&rounds, "rounds", 3, "times to measure each pair; the round with the median ratio is shown")
	return cmd
}

// binary times a whole run of the scenario paper, which simulates as long in both.
func (s *speedRun) binary(path, scheme string) func() (measurement, error) {
	return func() (measurement, error) {
		dir, err := os.MkdirTemp("", "airtime-bench-")
		if err != nil {
			return measurement{}, err
		}
		defer os.RemoveAll(dir)
		cmd := exec.CommandContext(s.ctx, path, "run", "paper", "--set", "scheme="+scheme, "--out", dir)
		if output, err := cmd.CombinedOutput(); err != nil {
			return measurement{}, fmt.Errorf("%v: %w\n%s", cmd.Args, err, output)
		}
		cpu := cpuTime(cmd).Seconds()
		return measurement{cpu: cpu, CPUPerSimS: cpu}, nil
	}
}

package cli

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/airtime/airtime/scripting"
	"github.com/airtime/airtime/scripting/sweep"
	"github.com/airtime/airtime/traces"
	"github.com/airtime/airtime/traces/report"
)

func (a *app) reportCommand() *cobra.Command {
	var from time.Duration
	cmd := &cobra.Command{
		Use:     "report DIR",
		Short:   "Draw a run or a sweep as one web page, and as figures for a paper",
		Example: "  airtime run field --trace frames,packets,energy --out one\n  airtime report one",
		Args:    oneArgument,
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := verify(args[0]); err != nil {
				return err
			}
			var replayFrom *time.Duration
			if cmd.Flags().Changed("from") {
				replayFrom = &from
			}
			written, err := writeReport(cmd.Context(), args[0], replayFrom)
			if written != nil {
				for _, warning := range written.Warnings {
					a.log.Warn().Msg(warning)
				}
				fmt.Fprint(a.stdout, "Wrote ", written.Page)
				if written.Figures > 0 {
					fmt.Fprintf(a.stdout, ", and %s in %s", count(written.Figures, "figure"), written.FiguresDir)
				}
				fmt.Fprintln(a.stdout)
			}
			if _, unwritten := errors.AsType[*traces.WriteError](err); unwritten {
				return &scripting.Failure{Err: err}
			}
			return err
		},
	}
	cmd.Flags().DurationVar(&from, "from", 0, "simulated `time` at which a run's replay starts (default: the end of the warm-up)")
	return cmd
}

func writeReport(ctx context.Context, dir string, replayFrom *time.Duration) (*report.Written, error) {
	if m, _ := traces.ReadSweepManifest(dir); m.Sweep == nil { // Run reports a folder that is neither
		return report.Run(dir, replayFrom)
	}
	if replayFrom != nil {
		return nil, errors.New("--from is for the replay of a single run, and this is a sweep")
	}
	status, err := sweep.Inspect(ctx, dir)
	if err != nil {
		return nil, err
	}
	var failures []report.Failure
	for _, f := range status.Failures(report.MaxFailures) {
		failures = append(failures, report.Failure(f))
	}
	return report.Sweep(dir, status.Sweep, status.Doubts(), failures)
}

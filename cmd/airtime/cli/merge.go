package cli

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/airtime/airtime/scripting/sweep"
)

func (a *app) mergeCommand() *cobra.Command {
	var out string
	var acceptBinary bool
	cmd := &cobra.Command{
		Use:   "merge DIR... --out DIR",
		Short: "Join sweeps of one scenario into a new folder",
		Long:  "Merge copies the runs of sweeps into one, and keeps a run that they share once. It refuses sweeps that disagree.",
		RunE: func(cmd *cobra.Command, dirs []string) error {
			if len(dirs) == 0 || out == "" {
				return errors.New("expected the folders to merge, and --out; usage: " + cmd.UseLine())
			}
			shared, err := sweep.Merge(cmd.Context(), out, dirs, acceptBinary)
			if err != nil {
				return err
			}
			status, err := sweep.Inspect(cmd.Context(), out)
			if err != nil {
				return err
			}
			fmt.Fprintf(a.stdout, "Merged %s, and left out %s.\n", count(len(dirs), "sweep"), count(shared, "repeated run"))
			a.printProgress(status, "")
			return nil
		},
	}
	cmd.Flags().StringVar(&out, "out", "", "`folder` for the results, new or empty")
	cmd.Flags().BoolVar(&acceptBinary, "accept-binary", false, "join results that different builds of airtime made")
	return cmd
}

// Bench compares Airtime with ns-3 and with theory. It may import any package but
// the command.
//
//	go run ./bench validate   results, against ns-3's recorded ones and closed forms
//	go run ./bench speed      CPU time and memory, against ns-3 built and run on the spot
//	go run ./bench compare    CPU time of two builds of airtime
//	go run ./bench sweep      overhead, memory and speed-up of a large sweep
package main

import (
	"fmt"
	"os"

	"github.com/spf13/cobra"
)

func main() {
	root := &cobra.Command{Use: "bench", SilenceUsage: true, SilenceErrors: true}
	root.AddCommand(validateCommand(), sweepCommand(), speedCommand(), compareCommand(), timeCommand())
	if err := root.Execute(); err != nil {
		fmt.Fprintln(os.Stderr, "error:", err)
		os.Exit(1)
	}
}

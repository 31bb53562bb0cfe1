package sweep

import (
	"cmp"
	"context"
	"encoding/json"
	"os"
	"os/signal"
	"slices"
	"strconv"
	"syscall"

	"github.com/rs/zerolog"

	"github.com/airtime/airtime/traces"
)

// assignment is all that the tasks of an array need. They read neither the study
// nor the manifest, which may have changed by the time they start.
type assignment struct {
	Dir      string
	Manifest traces.Manifest
	Jobs     int
	Tasks    int
	// Units are dealt to the tasks in turn.
	Units []int
}

// runTask is a task of an array. If it is requeued, it finds its earlier runs done.
func runTask(path, number string) error {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	var a assignment
	data, err := os.ReadFile(path)
	if err == nil {
		err = json.Unmarshal(data, &a)
	}
	index, badIndex := strconv.Atoi(number)
	if err := cmp.Or(err, badIndex); err != nil {
		return err
	}
	store := traces.JoinStore(a.Dir, a.Manifest)
	r := newRunner(store, a.Jobs, func(unit int) bool {
		i, found := slices.BinarySearch(a.Units, unit)
		return found && i%a.Tasks == index
	})
	log := zerolog.New(zerolog.ConsoleWriter{Out: os.Stderr, NoColor: true}).With().Timestamp().Logger()
	r.writers, r.echo = a.Tasks, newEcho(os.Stdout, log, a.Dir, a.Manifest)
	err = r.run(ctx)
	log.Info().Msgf("%d of this task's %d runs are done, and %d failed", r.count.Done, r.count.Total, r.count.Failed)
	last, cancel := withGrace(ctx)
	defer cancel()
	defer logNotes(log, store)
	return cmp.Or(err, store.Summarize(last))
}

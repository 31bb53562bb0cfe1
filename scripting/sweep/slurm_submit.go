package sweep

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/airtime/airtime/scripting"
	"github.com/airtime/airtime/scripting/sweep/internal/slurm"
	"github.com/airtime/airtime/traces"
)

const (
	defaultTasks = 100
	// clusterDir holds the batch scripts, their logs, and the binary that they run.
	clusterDir = ".slurm"
	// cancelFile tells a sweep that follows its tasks not to submit them again.
	cancelFile = "cancelled"
)

// Cluster says how to run a sweep under Slurm.
type Cluster struct {
	// Options are passed to sbatch, such as "--partition=short".
	Options []string
	// Tasks is the greatest size of the array; zero means 100.
	Tasks int
	// Parallel, unless zero, is the most tasks that may run at once.
	Parallel int
	// Detach returns once the array is submitted.
	Detach bool
	// Resubmit is how often to submit again the runs that an array left undone.
	Resubmit int
}

// Check refuses options that would get in the way of the sweep's own.
func (c Cluster) Check() error { return slurm.CheckOptions(c.Options) }

// Submit has Slurm do the runs that are missing, and otherwise is like Run. If
// tasks of the sweep are queued already, it waits for those first. When ctx ends,
// the tasks go on.
func (s *Sweep) Submit(ctx context.Context, c Cluster) (*Status, error) {
	if err := cmp.Or(c.Check(), slurm.Available()); err != nil {
		return nil, err
	}
	dir := s.options.Dir
	marker := filepath.Join(dir, clusterDir, cancelFile)
	_ = os.Remove(marker)
	store, release, err := s.open(ctx)
	if err != nil {
		return nil, err
	}
	defer release()
	queued, err := queuedTasks(ctx, dir)
	if err != nil {
		return nil, &scripting.Failure{Err: err}
	}
	if queued > 0 {
		s.options.Log.Info().Msgf("Slurm already has tasks of this sweep (%d); nothing more is submitted until they end", queued)
	}
	for submitted := 0; ; submitted++ {
		s.hadMissing = queued > 0 || submitted > 0
		if s.hadMissing {
			if err := s.follow(ctx, store, c.Detach); errors.Is(err, errCannotStart) {
				return nil, err
			} else if err == nil && c.Detach {
				return Inspect(ctx, dir)
			} else if err != nil {
				return nil, &scripting.Failure{Err: fmt.Errorf(
					"%w\nThe tasks go on. The same command follows them again, and airtime cancel ends them", err)}
			}
		}
		if queued > 0 && submitted == 0 { // those tasks may have read an input before it changed
			if err := s.expire(ctx, store); err != nil {
				return nil, &scripting.Failure{Err: err}
			}
		}
		results, err := store.Read()
		if err != nil {
			return nil, &scripting.Failure{Err: err}
		}
		missing := share(everything).missing(results)
		if len(missing) == 0 {
			return s.finish(ctx, store, nil)
		}
		if _, err := os.Stat(marker); err == nil {
			return s.finish(ctx, store, errors.New("the sweep was cancelled"))
		}
		if submitted > c.Resubmit {
			return s.finish(ctx, store, fmt.Errorf("the tasks have ended with runs missing (%d); their logs are in %s",
				len(missing), filepath.Join(dir, clusterDir)))
		}
		if err := s.submit(ctx, c, store.Manifest(), missing); err != nil {
			return nil, err
		}
	}
}

func (s *Sweep) submit(ctx context.Context, c Cluster, m traces.Manifest, missing []runSpec) error {
	dir, err := filepath.Abs(s.options.Dir)
	if err != nil {
		return err
	}
	a := assignment{Dir: dir, Manifest: m, Jobs: cmp.Or(s.options.Jobs, 1)}
	for _, spec := range missing {
		a.Units = append(a.Units, unit(m.Sweep, spec))
	}
	slices.Sort(a.Units)
	a.Units = slices.Compact(a.Units)
	a.Tasks = min(cmp.Or(c.Tasks, defaultTasks), (len(a.Units)+a.Jobs-1)/a.Jobs, slurm.ArrayLimit(ctx))

	binary, err := executableHash()
	if err != nil {
		return err
	}
	// The tasks run a copy, so that a build, or the end of go run, cannot disturb them.
	home := filepath.Join(dir, clusterDir)
	program, stem := filepath.Join(home, "airtime-"+binary[:12]), filepath.Join(home, time.Now().UTC().Format("20060102-150405.000"))
	if _, err = os.Stat(program); err != nil {
		err = install(program, 0o777, copyExecutable)
	}
	if err == nil {
		err = a.write(stem + ".json")
	}
	if err != nil {
		return &scripting.Failure{Err: err}
	}
	array := slurm.Array{
		Name: jobName(m), Tasks: a.Tasks, Parallel: c.Parallel, CPUs: a.Jobs, Options: c.Options,
		Script: stem + ".sh", Command: []string{program, taskArgument, stem + ".json"},
	}
	for {
		id, err := array.Submit(ctx)
		switch {
		case err == nil:
			s.options.Log.Info().Msgf("Submitted Slurm job %s (runs: %d, tasks: %d)", id, len(missing), a.Tasks)
			return nil
		case errors.Is(err, slurm.ErrUnanswered):
			return &scripting.Failure{Err: fmt.Errorf("%w\nIf Slurm took the job after all, the same command finds and follows it, and airtime cancel ends it", err)}
		case !errors.Is(err, slurm.ErrTooManyJobs):
			return err
		case a.Tasks == 1:
			return fmt.Errorf("%w\nEven with --tasks 1. Wait for your other jobs to end, or check --account, --time and --mem against your limits", err)
		}
		s.options.Log.Info().Msgf("The cluster's limits do not allow %d tasks, so the runs are divided among %d (--tasks)", a.Tasks, a.Tasks/2)
		a.Tasks, array.Tasks = a.Tasks/2, a.Tasks/2
		if err := a.write(stem + ".json"); err != nil {
			return &scripting.Failure{Err: err}
		}
	}
}

func (a assignment) write(path string) error {
	return install(path, 0o666, func(w io.Writer) error { return json.NewEncoder(w).Encode(a) })
}

// install writes a file whole, and its folder.
func install(path string, mode os.FileMode, fill func(io.Writer) error) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	temp := path + ".tmp"
	defer os.Remove(temp)
	file, err := os.OpenFile(temp, os.O_WRONLY|os.O_CREATE|os.O_TRUNC, mode)
	if err != nil {
		return err
	}
	if err := errors.Join(fill(file), file.Sync(), file.Close()); err != nil {
		return err
	}
	return os.Rename(temp, path)
}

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
	// outage is how long squeue may fail, as while the controller restarts.
	outage = 10 * time.Minute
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
		if c.Detach && (queued > 0 || submitted > 0) {
			return Inspect(ctx, dir)
		}
		if queued > 0 || submitted > 0 {
			if err := s.follow(ctx, store); err != nil {
				return nil, &scripting.Failure{Err: fmt.Errorf(
					"%w\nThe tasks go on. The same command follows them again, and airtime cancel ends them", err)}
			}
		}
		results, err := store.Read()
		if err != nil {
			return nil, &scripting.Failure{Err: err}
		}
		missing := share(everything).missing(results)
		if len(missing) == 0 {
			return s.conclude(ctx, store, nil)
		}
		if _, err := os.Stat(marker); err == nil {
			return s.conclude(ctx, store, errors.New("the sweep was cancelled"))
		}
		if submitted > c.Resubmit {
			return s.conclude(ctx, store, fmt.Errorf("the tasks have ended with runs missing (%d); their logs are in %s",
				len(missing), filepath.Join(dir, clusterDir)))
		}
		if err := s.submit(ctx, c, store.Manifest(), missing); err != nil {
			return nil, err
		}
	}
}

func (s *Sweep) submit(ctx context.Context, c Cluster, m traces.Manifest, missing []task) error {
	dir, err := filepath.Abs(s.options.Dir)
	if err != nil {
		return err
	}
	a := assignment{Dir: dir, Manifest: m, Jobs: cmp.Or(s.options.Jobs, 1)}
	for _, t := range missing {
		a.Units = append(a.Units, unit(m.Sweep, t))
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
		err = install(stem+".json", 0o666, func(w io.Writer) error { return json.NewEncoder(w).Encode(a) })
	}
	if err != nil {
		return &scripting.Failure{Err: err}
	}
	array := slurm.Array{
		Name: jobName(m), Tasks: a.Tasks, Parallel: c.Parallel, CPUs: a.Jobs, Options: c.Options,
		Script: stem + ".sh", Command: []string{program, taskArgument, stem + ".json"},
	}
	id, err := array.Submit(ctx)
	if err == nil {
		s.options.Log.Info().Msgf("Submitted Slurm job %s (runs: %d, tasks: %d)", id, len(missing), a.Tasks)
	}
	return err
}

// install writes a file whole, and its folder.
func install(path string, mode os.FileMode, fill func(io.Writer) error) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	staged := path + ".tmp"
	defer os.Remove(staged)
	file, err := os.OpenFile(staged, os.O_WRONLY|os.O_CREATE|os.O_TRUNC, mode)
	if err != nil {
		return err
	}
	if err := errors.Join(fill(file), file.Sync(), file.Close()); err != nil {
		return err
	}
	return os.Rename(staged, path)
}

// follow returns when Slurm has none of the sweep's tasks left. Their exit status
// means nothing: only the folder says what is done.
func (s *Sweep) follow(ctx context.Context, store *traces.Store) error {
	start, answered := time.Now(), time.Now()
	for {
		if queued, err := slurm.Queued(ctx, jobName(store.Manifest())); err == nil && queued == 0 {
			return nil
		} else if err == nil {
			answered = time.Now()
		} else if time.Since(answered) > outage {
			return err
		}
		// On NFS a file can be replaced under a reader. The next look will do.
		if results, err := store.Read(); err == nil && s.options.Progress != nil {
			s.options.Progress(share(everything).count(results))
		}
		// A controller serves many users, so it is asked less often as time passes.
		if !sleep(ctx, min(time.Second+time.Since(start)/20, 30*time.Second)) {
			return context.Cause(ctx)
		}
	}
}

// jobName finds a sweep's jobs with no record that a kill could keep from the disk.
func jobName(m traces.Manifest) string { return "airtime-" + m.Sweep.ID }

func wasSubmitted(dir string) bool {
	_, err := os.Stat(filepath.Join(dir, clusterDir))
	return err == nil
}

func queuedTasks(ctx context.Context, dir string) (int, error) {
	m, err := traces.ReadSweepManifest(dir)
	if err != nil || !wasSubmitted(dir) {
		return 0, err
	}
	return slurm.Queued(ctx, jobName(m))
}

// Cancel ends the Slurm tasks of the sweep in dir, and returns how many there were.
func Cancel(ctx context.Context, dir string) (int, error) {
	queued, err := queuedTasks(ctx, dir)
	if err != nil || queued == 0 {
		return 0, err
	}
	m, err := traces.ReadSweepManifest(dir)
	if err != nil {
		return 0, err
	}
	// A full disk must not keep the tasks running.
	marked := os.WriteFile(filepath.Join(dir, clusterDir, cancelFile), nil, 0o666)
	return queued, cmp.Or(slurm.Cancel(ctx, jobName(m)), marked)
}

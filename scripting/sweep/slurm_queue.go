package sweep

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"time"

	"github.com/airtime/airtime/scripting/sweep/internal/slurm"
	"github.com/airtime/airtime/traces"
)

const (
	// outage is how long squeue may fail, as while the controller restarts.
	outage = 10 * time.Minute
	// firstLook is how long Slurm gets to judge new tasks.
	firstLook = 3 * time.Second
)

var errCannotStart = errors.New("the tasks could never start")

// follow returns when Slurm has none of the sweep's tasks left or, with detach, has seen
// them. Their exit status means nothing: only the folder says what is done.
func (s *Sweep) follow(ctx context.Context, store *traces.Store, detach bool) error {
	start, answered, told := time.Now(), time.Now(), ""
	for {
		tasks, err := tasksOf(ctx, s.options.Dir)
		reasons := slurm.Reasons(tasks)
		switch {
		case slurm.Stuck(tasks) && time.Since(start) < firstLook:
			reasons = "" // the scheduler may yet give a better one
		case slurm.Stuck(tasks):
			// Left in the queue, they would keep a corrected command from submitting.
			if err := slurm.Cancel(ctx, tasks); err != nil {
				return fmt.Errorf("%s, and %w", reasons, err)
			}
			return fmt.Errorf("%w, and are cancelled. Slurm says: %s\nCorrect that, and repeat the command", errCannotStart, reasons)
		case err == nil && len(tasks) == 0, detach && (!slurm.Unexamined(tasks) || time.Since(start) > firstLook):
			return nil
		case err == nil:
			answered = time.Now()
		case time.Since(answered) > outage:
			return err
		}
		// The counts change all the time, and the reasons seldom.
		if kinds := digits.ReplaceAllString(reasons, ""); kinds != told && kinds != "" && !detach {
			s.options.Log.Info().Msgf("Slurm's tasks: %s", reasons)
			told = kinds
		}
		// On NFS a file can be replaced under a reader. The next look will do.
		if results, err := store.Read(); err == nil && s.options.Progress != nil && !detach {
			s.options.Progress(share(everything).count(results))
		}
		// A controller serves many users, so it is asked less often as time passes.
		if !sleep(ctx, min(time.Second+time.Since(start)/20, 30*time.Second)) {
			return context.Cause(ctx)
		}
	}
}

var digits = regexp.MustCompile(`\d+`)

// jobName finds a sweep's jobs with no record that a kill could keep from the disk.
func jobName(m traces.Manifest) string { return "airtime-" + m.Sweep.ID }

func wasSubmitted(dir string) bool {
	_, err := os.Stat(filepath.Join(dir, clusterDir))
	return err == nil
}

// tasksOf lists a folder's tasks. A copy of a folder gives its jobs the same name, so they
// are told apart by where their scripts are. If a script has gone from there, the folder
// that has it now was renamed.
func tasksOf(ctx context.Context, dir string) ([]slurm.Task, error) {
	m, err := traces.RecoverManifest(dir)
	if err != nil || !wasSubmitted(dir) {
		return nil, err
	}
	tasks, err := slurm.Queued(ctx, jobName(m))
	home, _ := os.Stat(filepath.Join(dir, clusterDir))
	return slices.DeleteFunc(tasks, func(t slurm.Task) bool {
		if there, err := os.Stat(filepath.Dir(t.Script)); err == nil && os.SameFile(there, home) {
			return false
		}
		_, there := os.Stat(t.Script)
		_, here := os.Stat(filepath.Join(dir, clusterDir, filepath.Base(t.Script)))
		return !errors.Is(there, fs.ErrNotExist) || here != nil
	}), err
}

func queuedTasks(ctx context.Context, dir string) (int, error) {
	tasks, err := tasksOf(ctx, dir)
	return len(tasks), err
}

// Cancel ends the Slurm tasks of the sweep in dir, and returns how many there were.
func Cancel(ctx context.Context, dir string) (int, error) {
	tasks, err := tasksOf(ctx, dir)
	if err != nil || len(tasks) == 0 {
		return 0, err
	}
	// A full disk must not keep the tasks running.
	marked := os.WriteFile(filepath.Join(dir, clusterDir, cancelFile), nil, 0o666)
	return len(tasks), cmp.Or(slurm.Cancel(ctx, tasks), marked)
}

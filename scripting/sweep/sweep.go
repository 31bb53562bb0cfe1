package sweep

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"time"

	"github.com/rs/zerolog"

	"github.com/airtime/airtime/models/setting"
	"github.com/airtime/airtime/scripting"
	"github.com/airtime/airtime/traces"
)

// Options says what to sweep and how. Load is required, and Dir for running.
type Options struct {
	// Request's field Params is filled in by the sweep.
	scripting.Request
	Set     map[string]string
	Trace   []string
	Limits  scripting.Limits
	Catalog *setting.Catalog
	Load    Loader

	Dir string
	// Command is recorded as the way to repeat the sweep.
	Command string
	// Jobs is the number of workers. Zero means one for each core, or one for each
	// task under Slurm.
	Jobs int
	// Shard, counting from 1, is the one of Shards parts to do. Zero means all.
	Shard, Shards int
	// Restart sets aside the results that are in Dir.
	Restart bool
	// AcceptBinary lets this program add to results that another build made.
	AcceptBinary bool
	RetryFailed  bool
	// RedoChanged does again the runs that read an input which has changed since.
	RedoChanged bool
	// Extend adds to the design that is in Dir, in place of replacing it.
	Extend bool

	// Print and Log get the first few lines that the runs print, and warnings.
	Print io.Writer
	Log   zerolog.Logger
	// Progress is called now and then, from one goroutine at a time.
	Progress func(Count)
}

// Sweep is a design that has been checked, ready to run.
type Sweep struct {
	options    Options
	scenario   *scripting.Scenario
	manifest   traces.Manifest
	inputs     map[string]traces.Input // as they are now; zero if they cannot be read
	hadMissing bool                    // some runs were missing
}

// New designs a sweep of the scenario or study of that name, and checks its names
// and values. It writes nothing.
func New(ctx context.Context, name string, o Options) (*Sweep, error) {
	script, err := o.Load(name)
	if err != nil {
		return nil, err
	}
	s := &Sweep{options: o, scenario: script, inputs: map[string]traces.Input{}}
	if o.Extend {
		old, err := traces.RecoverManifest(o.Dir)
		if err != nil {
			return nil, fmt.Errorf("--extend: %w", err)
		}
		o.Earlier = old.Sweep
	}
	w := new(worker)
	defer w.stop()
	o.Params = func(name string) ([]scripting.Param, error) {
		if script.IsStudy() {
			if s.scenario, err = o.Load(name); err != nil {
				return nil, err
			}
		}
		w.setup = setup{Scenario: s.scenario.Name, Text: s.scenario.Text}
		return s.listParams(ctx, w)
	}
	options := scripting.Options{Seed: 1, Set: o.Set, Trace: o.Trace, Limits: o.Limits, Catalog: o.Catalog, Print: o.Print, Log: o.Log}
	plan, err := script.Plan(ctx, options, o.Request)
	if err != nil {
		return nil, err
	}
	binary, err := executableHash()
	if err != nil {
		return nil, err
	}
	plan.Design.Command, plan.Design.Binaries = o.Command, []string{binary}
	s.manifest = traces.Manifest{
		AirtimeVersion: scripting.Version, Scenario: s.scenario.Name, ScenarioText: s.scenario.Text, Sweep: &plan.Design,
	}
	return s, s.checkValues(ctx, w)
}

// Manifest returns the scenario and the design.
func (s *Sweep) Manifest() traces.Manifest { return s.manifest }

// Preview counts the runs that are done and to do, and changes nothing.
func (s *Sweep) Preview() (Count, error) {
	results := traces.EmptySweep(s.manifest)
	if old, err := traces.RecoverManifest(s.options.Dir); s.options.Dir != "" && !s.options.Restart && (err == nil || traces.HoldsSweep(s.options.Dir)) {
		if err == nil {
			results, err = s.remaining(old)
		}
		if err != nil {
			return Count{}, err
		}
	}
	return s.share().count(results), nil
}

// Run does the runs that are missing, and returns the state of the whole sweep.
// A run that fails is no error. If the sweep is cut short, the error is a
// *scripting.Failure, and what had finished is kept.
func (s *Sweep) Run(ctx context.Context) (*Status, error) {
	store, release, err := s.open(ctx)
	if err != nil {
		return nil, err
	}
	defer release()
	o := s.options
	if queued, _ := queuedTasks(ctx, o.Dir); queued > 0 {
		o.Log.Warn().Msg("Slurm has tasks of this sweep too, so some runs may be done twice; each is stored once")
	}
	r := newRunner(store, cmp.Or(o.Jobs, runtime.GOMAXPROCS(0)), s.share())
	r.writers, r.progress, r.echo = max(o.Shards, 1), o.Progress, newEcho(o.Print, o.Log, o.Dir, store.Manifest())
	err = r.run(ctx)
	s.hadMissing = r.count.Total > 0
	return s.finish(ctx, store, err)
}

func (s *Sweep) share() share {
	o := s.options
	return func(unit int) bool { return o.Shards == 0 || unit%o.Shards == o.Shard-1 }
}

// open claims the folder and records the design in it.
func (s *Sweep) open(ctx context.Context) (store *traces.Store, release func(), err error) {
	o := s.options
	part := "all"
	if o.Shards > 0 {
		part = fmt.Sprintf("%d-of-%d", o.Shard, o.Shards)
	}
	if _, readErr := traces.RecoverManifest(o.Dir); o.Restart && (readErr == nil || traces.HoldsSweep(o.Dir)) {
		if err := s.restart(ctx); err != nil {
			return nil, nil, asFailure(ctx, err)
		}
	}
	if release, err = traces.ClaimSweep(ctx, o.Dir, part); err != nil {
		return nil, nil, asFailure(ctx, err)
	}
	if store, err = traces.OpenStore(ctx, o.Dir, s.nextManifest); err == nil {
		logNotes(o.Log, store)
		err = s.expire(ctx, store)
	}
	if err == nil && o.RetryFailed {
		err = s.forgetFailures(ctx, store)
	}
	if err != nil {
		release()
		return nil, nil, asFailure(ctx, err)
	}
	return store, release, nil
}

func (s *Sweep) restart(ctx context.Context) error {
	if err := traces.CheckIdle(ctx, s.options.Dir); err != nil {
		return err
	}
	if queued, _ := queuedTasks(ctx, s.options.Dir); queued > 0 {
		return fmt.Errorf("%s still has Slurm tasks; end them with airtime cancel", s.options.Dir)
	}
	aside, err := setAside(filepath.Clean(s.options.Dir))
	if err == nil {
		s.options.Log.Info().Msgf("The old results are now in %s", aside)
	}
	return err
}

// setAside renames a sweep's folder, so that a new one can take its place.
func setAside(dir string) (string, error) {
	for n := 1; ; n++ {
		aside := fmt.Sprintf("%s.old-%d", dir, n)
		if _, err := os.Lstat(aside); errors.Is(err, os.ErrNotExist) {
			return aside, os.Rename(dir, aside)
		} else if err != nil {
			return "", err
		}
	}
}

func (s *Sweep) forgetFailures(ctx context.Context, store *traces.Store) error {
	results, err := store.Read()
	if err != nil {
		return err
	}
	var ids []string
	mine := s.share()
	for i, p := range results.Points {
		for _, r := range p.Runs {
			if r.Error != "" && mine(unit(results.Manifest.Sweep, runSpec{i, r.Seed})) {
				ids = append(ids, r.ID)
			}
		}
	}
	return store.Forget(ctx, ids)
}

// finish publishes what there is, however the work ended.
func (s *Sweep) finish(ctx context.Context, store *traces.Store, err error) (*Status, error) {
	last, cancel := withGrace(ctx)
	defer cancel()
	err = cmp.Or(err, store.Summarize(last))
	logNotes(s.options.Log, store)
	if err != nil {
		return nil, &scripting.Failure{Err: fmt.Errorf("%w\nThe runs that finished are kept, and the same command resumes", err)}
	}
	results, err := store.Read()
	if err == nil && s.hadMissing && s.options.Shards == 0 { // a part may have been lost meanwhile
		err = traces.Verify(s.options.Dir)
	}
	if err == nil && s.options.Shards == 0 {
		err = correctShown(last, s.options.Dir, results)
	}
	if err != nil {
		return nil, &scripting.Failure{Err: err}
	}
	return &Status{Sweep: results, Dir: s.options.Dir, Count: s.share().count(results)}, nil
}

// withGrace returns a context that ends a few seconds after another.
func withGrace(ctx context.Context) (context.Context, func()) {
	late, cancel := context.WithCancel(context.WithoutCancel(ctx))
	stop := context.AfterFunc(ctx, func() { time.AfterFunc(3*time.Second, cancel) })
	return late, func() { stop(); cancel() }
}

// asFailure marks the errors that are not the user's mistake.
func asFailure(ctx context.Context, err error) error {
	if _, unwritable := errors.AsType[*traces.WriteError](err); unwritable || ctx.Err() != nil {
		return &scripting.Failure{Err: err}
	}
	return err
}

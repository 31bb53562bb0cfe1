package sweep

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/airtime/airtime/scripting"
	"github.com/airtime/airtime/scripting/internal/machine"
	"github.com/airtime/airtime/traces"
)

const (
	// commitInterval is the most finished work that a kill can lose.
	commitInterval = time.Second
	// Short runs are handed out in lists that take about this long, so that a
	// worker seldom waits for the sweep.
	listTime = 50 * time.Millisecond
	maxList  = 256
)

// runner does a share of a sweep's runs with workers on this machine.
type runner struct {
	store    *traces.Store
	design   *traces.Design
	scenario *scripting.Scenario
	limits   scripting.Limits
	workers  []*worker
	mine     share
	writers  int // processes that are thought to be at work on the folder
	progress func(Count)
	echo     *echo

	mu    sync.Mutex // also keeps echo and progress from writing at once
	queue []runSpec
	count Count
}

func newRunner(store *traces.Store, jobs int, mine share) *runner {
	m := store.Manifest()
	r := &runner{store: store, design: m.Sweep, scenario: &scripting.Scenario{Text: m.ScenarioText}, limits: limitsOf(m.Sweep), mine: mine}
	for range jobs {
		r.workers = append(r.workers, &worker{setup: setup{m.Scenario, m.ScenarioText, m.Sweep.Trace}})
	}
	return r
}

// memoryOfEach is the limit of a run that has none of its own. It leaves a fifth of the
// machine to the system and to the sweep itself.
func memoryOfEach(workers int) int64 {
	const least, besides = 100e6, 50e6 // a worker takes some besides its run's data
	if machine.Memory() == 0 {
		return 0
	}
	return max(machine.Memory()/5*4/int64(workers)-besides, least)
}

// run works in rounds until nothing is missing. One round is enough unless the design has
// a precision. It leaves every finished run committed.
func (r *runner) run(ctx context.Context) error {
	ctx, abort := context.WithCancelCause(ctx)
	var background sync.WaitGroup
	background.Go(func() { abort(r.commitOften(ctx)) })
	background.Go(func() { r.publishOften(ctx) })
	err := r.rounds(ctx, abort)
	abort(nil)
	background.Wait()
	for _, w := range r.workers {
		w.stop()
	}
	r.echo.repeats()
	return cmp.Or(err, r.store.Commit())
}

func (r *runner) rounds(ctx context.Context, abort func(error)) error {
	tried := make([]int, len(r.design.Points)) // the highest seed of each point
	for {
		results, err := r.store.Read()
		if err != nil {
			return err
		}
		runs := r.mine.missing(results)
		for _, spec := range runs {
			if spec.seed <= tried[spec.point] {
				return errors.New("some finished runs were not stored; did an input file change, or another sweep retry them?")
			}
			tried[spec.point] = spec.seed
		}
		if len(runs) == 0 {
			return nil
		}
		r.mu.Lock()
		r.queue, r.count = runs, r.mine.count(results)
		r.limits.Memory = cmp.Or(r.design.MemoryBytes, memoryOfEach(min(len(r.workers), len(runs))))
		r.mu.Unlock()
		r.showProgress()

		var busy sync.WaitGroup
		for _, w := range r.workers {
			busy.Go(func() {
				if err := r.keepBusy(ctx, w); err != nil {
					abort(err)
				}
			})
		}
		busy.Wait()
		if err := cmp.Or(context.Cause(ctx), r.store.Commit()); err != nil {
			return err
		}
	}
}

func (r *runner) showProgress() {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.progress != nil && r.count.Total > 0 {
		r.progress(r.count)
	}
}

func (r *runner) commitOften(ctx context.Context) error {
	const reports = 5 // between commits
	for n := 1; sleep(ctx, commitInterval/reports); n++ {
		r.showProgress()
		if n%reports != 0 {
			continue
		}
		if err := r.store.Commit(); err != nil {
			return err
		}
	}
	return nil
}

// publishOften waits longer as the sweep ages, and as publishing gets slower. That
// keeps the files few, and the cost to a few percent.
func (r *runner) publishOften(ctx context.Context) {
	start := time.Now()
	for pause := commitInterval * 3 / 2; sleep(ctx, pause*time.Duration(min(r.writers, 100))); {
		before := time.Now()
		// A reader on Windows can stand in the way for a while. If the trouble lasts,
		// the final publication reports it.
		_ = r.store.Publish(ctx)
		r.mu.Lock()
		logNotes(r.echo.log, r.store)
		r.mu.Unlock()
		pause = max(commitInterval, min(time.Since(start)/5, 5*time.Minute), 20*time.Since(before))
	}
}

// sleep reports whether the time passed before the context ended.
func sleep(ctx context.Context, d time.Duration) bool {
	select {
	case <-ctx.Done():
		return false
	case <-time.After(d):
		return true
	}
}

// take hands out up to n runs, and fewer near the end.
func (r *runner) take(n int) []runSpec {
	r.mu.Lock()
	defer r.mu.Unlock()
	n = min(n, len(r.queue), 1+len(r.queue)/(4*len(r.workers)))
	runs := r.queue[:n:n]
	r.queue = r.queue[n:]
	return runs
}

// keepBusy keeps a worker busy until the queue is empty.
func (r *runner) keepBusy(ctx context.Context, w *worker) error {
	for size := 1; ; {
		runs, start := r.take(size), time.Now()
		if len(runs) == 0 {
			return nil
		}
		if err := r.runList(ctx, w, runs); err != nil {
			return err
		}
		if time.Since(start) < listTime {
			size = min(size+1+size/4, maxList)
		} else {
			size = max(size/2, 1)
		}
	}
}

func (r *runner) runList(ctx context.Context, w *worker, runs []runSpec) error {
	crashedAt := -1 // the run during which a worker last died
	for i := 0; i < len(runs); {
		if i == 0 || w.cmd == nil {
			if err := w.send(ctx, r.requests(runs[i:])...); err != nil {
				return err
			}
		}
		// A run fails only at its second crash, since the first may have had another cause.
		err := r.collect(ctx, w, runs[i], crashedAt == i)
		if _, crashed := errors.AsType[*crash](err); crashed {
			crashedAt = i
			continue
		}
		if err != nil {
			return err
		}
		i++
	}
	return nil
}

func (r *runner) requests(runs []runSpec) []request {
	requests := make([]request, len(runs))
	for i, spec := range runs {
		requests[i] = request{Seed: uint64(spec.seed), Set: changes(r.design, spec.point), Limits: r.limits}
	}
	return requests
}

// collect stores the next run that a worker reports. A crash is the run's failure if
// crashFails is set, and otherwise an error.
func (r *runner) collect(ctx context.Context, w *worker, spec runSpec, crashFails bool) error {
	row := r.scenario.BlankRow(uint64(spec.seed), params(r.design, spec.point))
	draft := r.store.Draft(row.ID)
	defer draft.Discard()
	res, err := w.receive(ctx, func(msg message) error {
		switch {
		case msg.Schema != nil:
			return draft.Add(*msg.Schema, msg.Batch)
		case msg.RunID != "":
			return draft.Rename(msg.RunID)
		case msg.Input != nil:
			draft.Read(*msg.Input, msg.Module)
			return nil
		}
		draft.Log(msg.Kind, msg.Text)
		r.mu.Lock()
		defer r.mu.Unlock()
		r.echo.line(spec, msg.Kind, msg.Text)
		return nil
	})
	if c, crashed := errors.AsType[*crash](err); crashed && crashFails {
		res = &result{Error: c.reason}
	} else if err != nil {
		return err
	}
	row.Error = res.Error
	if row.Error == "" && res.BlankID != row.ID {
		return fmt.Errorf("with seed %d the scenario declared other parameters than at first; sim.params must be the same in every run", spec.seed)
	}
	if row.Error == "" {
		err = finishDraft(draft, res.Row, res.Inputs)
		// Any other error is the fault of the row, such as two columns with one name.
		if _, unwritable := errors.AsType[*traces.WriteError](err); err != nil && !unwritable {
			row.Error = err.Error()
		}
	}
	if row.Error != "" {
		draft.Discard()
		err = finishDraft(draft, row, nil)
	}
	if err != nil {
		return err
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	r.count.Done++
	if row.Error != "" {
		r.count.Failed++
		r.echo.failure(spec, row.Error)
	}
	return nil
}

func finishDraft(draft *traces.Draft, row traces.Run, inputs []traces.Input) error {
	if err := draft.Rename(row.ID); err != nil {
		return err
	}
	return draft.Finish(row, inputs)
}

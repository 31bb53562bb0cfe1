package scripting

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/network"
	"github.com/airtime/airtime/models/record"
	"github.com/airtime/airtime/models/setting"
	"github.com/airtime/airtime/scripting/internal/lua51"
)

// run is the state of one execution of a script.
type run struct {
	scenario *Scenario
	options  Options
	ctx      context.Context
	halt     context.CancelCauseFunc // ends the script, beyond the reach of pcall
	goal     goal

	lua     *lua51.State
	decoder setting.Decoder
	files   map[string]setting.File
	reading reading
	objects objects

	customGains map[*lua.LFunction]map[[2]int]customGain
	lossInputs  *lossInputs // while a loss function runs

	sim      *engine.Sim
	network  *network.Network
	recorder *record.Recorder
	sink     record.Sink
	alarm    *engine.Timer  // resumes the process that is running
	latest   *lua.LFunction // that an event has run

	stage    stage
	prepared bool  // something is waiting for sim.run
	declared bool  // sim.params has been called
	reserved int64 // bytes, for nodes
	metrics  []network.Metric
	recorded map[string]bool // tables of the script's own
	row      []record.Value
	outcome  Outcome
}

type stage uint8

const (
	settingUp stage = iota
	running
	finished
)

// goal is how far a script is to be taken.
type goal uint8

const (
	toParams goal = iota
	toStart
	toEnd
)

var errGoalReached = errors.New("the script has gone far enough")

// reach ends the script if that is as far as it is to go.
func (c call) reach(g goal) {
	if c.r.goal == g {
		c.r.halt(errGoalReached)
		c.fail(errGoalReached)
	}
}

// Run executes the script.
func (s *Scenario) Run(ctx context.Context, o Options) (*Outcome, error) {
	return s.execute(ctx, o, toEnd)
}

// Check executes the script up to sim.run and builds its network, but does not
// start the clock.
func (s *Scenario) Check(ctx context.Context, o Options) (*Outcome, error) {
	return s.execute(ctx, o, toStart)
}

// Params executes the script up to sim.params and returns what that declares.
func (s *Scenario) Params(ctx context.Context, o Options) ([]Param, error) {
	outcome, err := s.execute(ctx, o, toParams)
	if err != nil {
		return nil, err
	}
	return outcome.Params, nil
}

func (s *Scenario) interpret(ctx context.Context, o Options, g goal, gate *gate) (*Outcome, error) {
	if o.Catalog == nil {
		o.Catalog = Catalog()
	}
	r := &run{scenario: s, options: o, goal: g, sim: engine.New(o.Seed), files: map[string]setting.File{}, recorded: map[string]bool{}}
	r.ctx, r.halt = context.WithCancelCause(ctx)
	defer r.halt(nil)
	r.decoder = setting.Decoder{Catalog: o.Catalog, Open: r.open}
	var sink record.Sink
	if o.Sink != nil && g == toEnd {
		sink = lateSink{r, gate}
	}
	r.recorder = record.NewRecorder(sink, func(err error) { r.fail(&Failure{err}) })
	r.network = network.New(r.sim, r.recorder)
	if err := r.network.Trace(network.TraceSettings{Tables: o.Trace}); err != nil {
		return nil, fmt.Errorf("--trace: %w", err)
	}

	r.lua = lua51.New(r.ctx, lua51.Options{Print: o.Print, Random: r.mathRandom, Module: r.module, Cache: &s.compiled})
	defer r.lua.Close()
	r.customGains = map[*lua.LFunction]map[[2]int]customGain{}
	r.installGlobals()

	err := r.script()
	if errors.Is(err, errGoalReached) {
		err = nil
	}
	if _, failure := errors.AsType[*Failure](err); err != nil && !failure && (r.stage != settingUp || ctx.Err() != nil) {
		err = &Failure{err}
	}
	if err != nil {
		return nil, err
	}
	return r.finish(gate)
}

func (r *run) script() error {
	if strings.TrimSpace(r.scenario.Text) == "" {
		return fmt.Errorf("%s is empty", r.scenario.file())
	}
	main, err := r.lua.Load(r.scenario.file(), r.scenario.Text)
	if err != nil {
		return err
	}
	_, err = r.lua.Call(main)
	if at, ok := errors.AsType[*lua51.Error](err); ok && at.File != "" && errors.Is(context.Cause(r.ctx), ErrLimit) {
		return fmt.Errorf("%s:%d: %w", at.File, at.Line, context.Cause(r.ctx))
	}
	if r.ctx.Err() != nil {
		return context.Cause(r.ctx)
	}
	if err != nil {
		return err
	}
	if st := r.options.study; st != nil {
		return r.closeStudy(st)
	}
	return r.requireParams()
}

// fail ends the run with an error that the script cannot catch.
func (r *run) fail(err error) {
	r.sim.Fail(err)
	r.halt(err)
}

func (r *run) finish(g *gate) (*Outcome, error) {
	if r.stage != finished {
		if r.prepared && r.stage == settingUp && r.goal != toParams {
			r.options.Log.Warn().Msgf("%s never calls sim.run, so its flows and timers did nothing", r.scenario.file())
			r.outcome.NeverRan = true
		}
		r.outcome.Result = r.network.Close()
	}
	r.outcome.Metrics = append(r.outcome.Metrics, r.metrics...)
	if err := r.recorder.Flush(); err != nil {
		return nil, &Failure{err}
	}
	if err := r.settleID(g); err != nil {
		return nil, &Failure{err}
	}
	return &r.outcome, nil
}

// lateSink opens the sink at the first rows, when the parameters are known.
type lateSink struct {
	*run
	gate *gate
}

func (s lateSink) Write(table record.Schema, rows record.Batch) error {
	s.gate.Lock()
	defer s.gate.Unlock()
	if s.gate.shut {
		return context.Cause(s.ctx)
	}
	if s.sink == nil {
		s.outcome.RunID = s.runID()
		s.sink = s.options.Sink(s.outcome.RunID)
	}
	return s.sink.Write(table, rows)
}

// mathRandom ties math.random to the run's seed even after math.randomseed, or
// else every replication would draw the same numbers.
func (r *run) mathRandom(seed float64, seeded bool) rand.Source {
	purpose := "math.random"
	if seeded {
		purpose += " " + lua51.FormatNumber(seed)
	}
	return engine.NewStream(r.options.Seed, "lua", purpose)
}

// simRun is sim.run.
func (r *run) simRun(c call) int {
	var settings network.RunSettings
	c.decode(&settings)
	if r.options.study != nil {
		c.failf("a study runs nothing itself; its scenario does")
	}
	if r.stage != settingUp {
		c.fail(errors.New("a script calls it only once; to act in mid-run, use sim.at"))
	}
	c.check(r.requireParams())
	c.reach(toParams)
	c.check(r.network.Start(settings))
	r.stage = running
	r.warn()
	c.reach(toStart)
	if progress := r.options.Progress; progress != nil {
		r.sim.Watch(func(now engine.Time) { progress(now, settings.Warmup+settings.Duration) })
	}
	result, err := r.network.Run(r.ctx)
	if errors.Is(err, engine.ErrStalled) && r.latest != nil && r.latest.Proto != nil {
		err = fmt.Errorf("%s:%d: %w", r.latest.Proto.SourceName, r.latest.Proto.LineDefined, err)
	}
	if err != nil {
		r.fail(err)
		c.fail(err)
	}
	r.stage, r.outcome.Result = finished, result
	r.warn()
	return c.give(r.metricsTable())
}

// callBack calls a Lua function from an event. An error in it ends the run.
func (r *run) callBack(fn *lua.LFunction, args ...lua.LValue) {
	r.latest = fn
	if _, err := r.lua.Call(fn, args...); err != nil {
		r.fail(err)
	}
}

func (r *run) warn() {
	for _, warning := range r.network.Warnings() {
		r.options.Log.Warn().Msg(warning)
	}
}

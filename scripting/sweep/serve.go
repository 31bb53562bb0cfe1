package sweep

import (
	"bufio"
	"context"
	"encoding/gob"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime"
	"strings"
	"sync"
	"syscall"

	"github.com/rs/zerolog"

	"github.com/airtime/airtime/models/record"
	"github.com/airtime/airtime/models/setting"
	"github.com/airtime/airtime/scripting"
	"github.com/airtime/airtime/traces"
)

// maxLogBytes bounds what is kept of one run's printing.
const maxLogBytes = 4 << 20

// Loader finds a scenario by its name or path.
type Loader func(name string) (*scripting.Scenario, error)

// Serve does the work of a process that a sweep started, and exits. In any other
// process it returns at once.
func Serve(catalog *setting.Catalog, load Loader) {
	var err error
	switch {
	case len(os.Args) == 2 && os.Args[1] == workerArgument:
		err = work(catalog, load)
	case len(os.Args) == 4 && os.Args[1] == taskArgument:
		err = runTask(os.Args[2], os.Args[3])
	default:
		return
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "error:", err)
		os.Exit(1)
	}
	os.Exit(0)
}

// server is a worker's end of the protocol.
type server struct {
	scenario *scripting.Scenario
	options  scripting.Options
	// ballast spaces out collections, which a small heap would have every few runs.
	ballast []byte

	mu     sync.Mutex // a run that passed a limit may still be printing
	pipe   *bufio.Writer
	out    *gob.Encoder
	logged int
}

func work(catalog *setting.Catalog, load Loader) error {
	// Ctrl-C and Slurm signal every process. The sweep decides what becomes of the
	// run, which must not be taken for a failure.
	signal.Ignore(os.Interrupt, syscall.SIGTERM)
	// A job is one core, also for the collector.
	runtime.GOMAXPROCS(1)
	_ = os.WriteFile("/proc/self/comm", []byte("airtime-worker"), 0) // or top would show "exe"

	pipe := os.Stdout
	os.Stdout = os.Stderr // for models that print
	in := gob.NewDecoder(os.Stdin)
	var b setup
	if err := in.Decode(&b); err != nil {
		return err
	}
	scenario, err := load(b.Scenario)
	if err != nil {
		return err
	}
	scenario.Text = b.Text
	s := &server{scenario: scenario, pipe: bufio.NewWriterSize(pipe, 64<<10)}
	s.out = gob.NewEncoder(s.pipe)
	s.options = scripting.Options{
		Catalog: catalog, Trace: b.Trace, Sink: s.sink, Read: s.read,
		Print: logWriter{s, printed}, Log: zerolog.New(logWriter{s, warning}),
	}
	if _, err := io.WriteString(pipe, readyLine); err != nil {
		return err
	}
	for requests := range listen(in) {
		for _, req := range requests {
			r := s.handle(req)
			if err := s.send(message{Result: r}); err != nil || r.Exits {
				return err
			}
		}
	}
	return nil
}

// listen reads on during a run, so that a worker ends with its sweep even if that
// is killed.
func listen(in *gob.Decoder) <-chan []request {
	lists := make(chan []request, 1)
	go func() {
		for {
			var requests []request
			if in.Decode(&requests) != nil {
				os.Exit(0)
			}
			lists <- requests
		}
	}()
	return lists
}

func (s *server) handle(req request) *result {
	options := s.options
	options.Seed, options.Set, options.Limits = req.Seed, req.Set, req.Limits
	s.logged = 0
	if s.ballast == nil && (req.Limits.Memory == 0 || req.Limits.Memory > 500e6) { // it counts against the limit
		s.ballast = make([]byte, 16<<20)
	}
	var r result
	var outcome *scripting.Outcome
	var err error
	switch req.Action {
	case toListParams:
		r.Params, err = s.scenario.Params(context.Background(), options)
	case toCheck:
		outcome, err = s.scenario.Check(context.Background(), options)
	default:
		if outcome, err = s.scenario.Run(context.Background(), options); err == nil {
			r.Row, r.Inputs = outcome.Row(req.Seed), outcome.Inputs
			r.BlankID = s.scenario.BlankRow(req.Seed, outcome.Params).ID
		}
	}
	if err == nil && outcome != nil && outcome.NeverRan {
		err = fmt.Errorf("%s never calls sim.run, so there is nothing to measure", s.scenario.Name)
	}
	if err != nil {
		r.Error, r.Refusal, r.Exits = err.Error(), scripting.IsRefusal(err), errors.Is(err, scripting.ErrLimit)
		r.TooLarge = errors.Is(err, scripting.ErrTooLarge)
	}
	return &r
}

func (s *server) send(r message) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	// Rows are of no use without their result, so they can wait for it.
	if err := s.out.Encode(r); err != nil || r.Schema != nil || r.RunID != "" {
		return err
	}
	return s.pipe.Flush()
}

// sink and read leave a broken pipe to the next message.
func (s *server) sink(runID string) record.Sink {
	_ = s.Rename(runID)
	return s
}

func (s *server) read(input traces.Input, module string) {
	_ = s.send(message{Input: &input, Module: module})
}

// Rename lets the run's id cover files that it reads late.
func (s *server) Rename(runID string) error { return s.send(message{RunID: runID}) }

// Write makes the server a record.Sink.
func (s *server) Write(table record.Schema, rows record.Batch) error {
	bare := record.Schema{Name: table.Name, Columns: make([]record.Column, len(table.Columns))}
	for i, c := range table.Columns {
		bare.Columns[i] = record.Column{Name: c.Name, Type: c.Type}
	}
	return s.send(message{Schema: &bare, Batch: rows})
}

// logWriter sends each line at once, so that a crash does not lose it.
type logWriter struct {
	server *server
	kind   string
}

func (w logWriter) Write(p []byte) (int, error) {
	s, line := w.server, message{Kind: w.kind, Text: strings.TrimSuffix(string(p), "\n")}
	var event struct{ Message string }
	if w.kind == warning && json.Unmarshal(p, &event) == nil {
		line.Text = event.Message
	}
	if s.logged > maxLogBytes {
		return len(p), nil
	}
	s.logged += len(p) + 16
	if s.logged > maxLogBytes {
		line = message{Kind: warning, Text: "a run printed more than 4 MiB, and the rest is not kept; use sim.record for data"}
	}
	return len(p), s.send(line)
}

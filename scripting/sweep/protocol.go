package sweep

import (
	"github.com/airtime/airtime/models/record"
	"github.com/airtime/airtime/scripting"
	"github.com/airtime/airtime/traces"
)

// A worker reads gobs from its standard input: its setup, then lists of requests.
// It writes the ready line, and then for each request some messages, of which the last
// has a result.
const readyLine = "airtime worker ready\n"

// First arguments that make the program a worker, or a task of a Slurm array.
const (
	workerArgument = "sweep-worker"
	taskArgument   = "sweep-task"
)

type setup struct {
	Scenario string
	// Text is the script as the sweep began with it, whatever the file holds now.
	Text  string
	Trace []string
}

type action uint8

const (
	toRun action = iota
	toCheck
	toListParams
)

type request struct {
	Action action
	Seed   uint64
	Set    map[string]string
	Limits scripting.Limits
}

// message is one thing that a worker sends: only one group of its fields is set.
type message struct {
	Schema *record.Schema
	Batch  record.Batch

	Kind, Text string // a line of the log

	RunID string // of the rows, past and to come

	Input  *traces.Input
	Module string // its text, if it is Lua

	Result *result
}

// Kinds of line in the log.
const (
	printed = "print"
	warning = "warning"
)

type result struct {
	Row traces.Run
	// BlankID is the id that the run would have without its inputs.
	BlankID string
	Inputs  []traces.Input
	Params  []scripting.Param

	Error string
	// Refusal is as scripting.IsRefusal says.
	Refusal bool
	// TooLarge means that the refusal was for want of memory.
	TooLarge bool
	// Exits means that a run passed a limit, after which the worker exits.
	Exits bool
}

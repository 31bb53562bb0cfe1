package sweep

import (
	"github.com/airtime/airtime/models/record"
	"github.com/airtime/airtime/scripting"
	"github.com/airtime/airtime/traces"
)

// A worker reads gobs from its standard input: a briefing, then lists of orders.
// It writes the greeting, and then for each order some reports, of which the last
// has a result.
const greeting = "airtime worker ready\n"

// First arguments that make the program a worker, or a task of a Slurm array.
const (
	workerArgument = "sweep-worker"
	taskArgument   = "sweep-task"
)

type briefing struct {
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

type order struct {
	Action action
	Seed   uint64
	Set    map[string]string
	Limits scripting.Limits
}

// report has one of its parts.
type report struct {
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
	// Spent means that the worker can do no more.
	Spent bool
}

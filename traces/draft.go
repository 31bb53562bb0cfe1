package traces

import (
	"errors"
	"fmt"
	"slices"

	"github.com/airtime/airtime/models/record"
)

const (
	// A run's rows wait in memory up to this many cells. A larger run gets a batch
	// of its own, which can be dropped if the run fails.
	maxHeldCells = 1 << 19
	// maxPieces bounds the files that a batch has open.
	maxPieces = 32
)

var errInputChanged = errors.New("changed while the sweep ran")

// Draft collects one run of a sweep. End it with Finish or Discard.
type Draft struct {
	store   *Store
	id      string
	held    []rows
	cells   int
	own     *batch
	log     record.Batch
	read    []Input
	modules map[string]string
}

type rows struct {
	schema record.Schema
	batch  record.Batch
}

var logSchema = record.Schema{Name: LogTable, Columns: []record.Column{
	{Name: "line", Type: record.Int}, {Name: "kind", Type: record.String}, {Name: "text", Type: record.String},
}}

// Draft starts a run. Several may be open at once, each for one goroutine.
func (s *Store) Draft(runID string) *Draft { return &Draft{store: s, id: runID} }

// Add appends rows to a table. Unlike a record.Sink, it keeps the batch.
func (d *Draft) Add(schema record.Schema, batch record.Batch) error {
	if err := checkBatch(schema, batch); err != nil {
		return err
	}
	d.held = append(d.held, rows{schema, batch})
	if d.cells += batch.Rows * len(schema.Columns); d.cells < maxHeldCells {
		return nil
	}
	if d.own == nil {
		d.own = d.store.newBatch()
	}
	return d.store.failure(d.moveTo(d.own))
}

// Log appends a line to the run's part of LogTable.
func (d *Draft) Log(kind, text string) {
	if d.log.Rows++; d.log.Vectors == nil {
		d.log.Vectors = make([]record.Vector, len(logSchema.Columns))
	}
	for c, value := range []any{int64(d.log.Rows), kind, text} {
		d.log.Vectors[c].Append(logSchema.Columns[c].Type, value)
	}
}

// Read notes a file that the run read, so that this is known even if the run fails.
// Module is its text if it is Lua, and otherwise empty.
func (d *Draft) Read(input Input, module string) {
	if d.read = append(d.read, input); module != "" {
		if d.modules == nil {
			d.modules = map[string]string{}
		}
		d.modules[input.Path] = module
	}
}

func (d *Draft) moveTo(b *batch) error {
	for _, r := range d.held {
		if err := b.write(d.id, r.schema, r.batch); err != nil {
			return err
		}
	}
	d.held = nil
	return nil
}

// Discard drops the run's tables.
func (d *Draft) Discard() {
	if d.own != nil {
		d.own.discard()
	}
	d.held, d.own = nil, nil
}

// Finish adds the run to the store, with the files that it read. A run that
// failed keeps only its row and its log.
func (d *Draft) Finish(r Run, inputs []Input) error {
	defer d.Discard()
	if r.Status != statusOK {
		d.Discard()
	}
	schema, row, err := r.row()
	if err != nil {
		return err
	}
	if d.held = append(d.held, rows{schema, row}); d.log.Rows > 0 {
		d.held = append(d.held, rows{logSchema, d.log})
	}
	s := d.store
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.stop(mergeInputs(s.inputs, inputs)); s.err != nil {
		return s.err
	}
	if d.own != nil {
		if s.stop(d.close(d.own, inputs)); s.err == nil {
			s.stop(d.own.commit())
		}
		return s.err
	}
	if s.open == nil {
		s.open = s.newBatch()
	}
	if s.stop(d.close(s.open, inputs)); s.err != nil {
		// It may hold half a run.
		s.open.discard()
		s.open = nil
	} else if len(s.open.pieces) >= maxPieces {
		return s.commit()
	}
	return s.err
}

func (d *Draft) close(b *batch, inputs []Input) error {
	for _, input := range inputs {
		if !slices.Contains(d.read, input) {
			d.read = append(d.read, input)
		}
		if text, ok := d.modules[input.Path]; ok {
			b.modules[input.Path] = text
		}
	}
	if d.read != nil {
		b.reads[d.id] = d.read
	}
	return errors.Join(mergeInputs(b.inputs, inputs), d.moveTo(b))
}

// mergeInputs adds all of the inputs to those known, or none.
func mergeInputs(known map[string]Input, inputs []Input) error {
	for _, input := range inputs {
		if other, ok := known[input.Path]; ok && other != input {
			return fmt.Errorf("%s %w; put it back and resume, or resume with --redo-changed", input.Path, errInputChanged)
		}
	}
	for _, input := range inputs {
		known[input.Path] = input
	}
	return nil
}

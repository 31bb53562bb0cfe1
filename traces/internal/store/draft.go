package store

import (
	"errors"
	"slices"

	"github.com/airtime/airtime/models/record"
	"github.com/airtime/airtime/traces/internal/batch"
	"github.com/airtime/airtime/traces/internal/disk"
	"github.com/airtime/airtime/traces/internal/layout"
)

const (
	// A run's rows wait in memory up to this many cells. A larger run gets a batch
	// of its own, which can be dropped if the run fails.
	maxHeldCells = 1 << 19
	// maxPieces bounds the files that a batch has open.
	maxPieces = 32
)

// Draft collects one run of a sweep. End it with Finish or Discard.
type Draft struct {
	store   *Store
	id      string
	held    []heldRows
	cells   int
	own     *batch.Writer
	log     record.Batch
	read    []layout.Input
	modules map[string]string
}

type heldRows struct {
	schema record.Schema
	rows   record.Batch
}

// Draft starts a run. Several may be open at once, each for one goroutine.
func (s *Store) Draft(runID string) *Draft { return &Draft{store: s, id: runID} }

// Add appends rows to a table. Unlike a record.Sink, it keeps the rows' memory.
func (d *Draft) Add(schema record.Schema, rows record.Batch) error {
	if err := layout.CheckBatch(schema, rows); err != nil {
		return err
	}
	d.held = append(d.held, heldRows{schema, rows})
	d.cells += rows.Rows * len(schema.Columns)
	if d.cells < maxHeldCells {
		return nil
	}
	if d.own == nil {
		d.own = batch.NewWriter(d.store.workDir())
	}
	return disk.Failure(d.store.dir, d.moveTo(d.own))
}

// Log appends a line to the run's part of LogTable.
func (d *Draft) Log(kind, text string) {
	d.log.Rows++
	if d.log.Vectors == nil {
		d.log.Vectors = make([]record.Vector, len(layout.LogSchema.Columns))
	}
	for c, value := range []any{int64(d.log.Rows), kind, text} {
		d.log.Vectors[c].Append(layout.LogSchema.Columns[c].Type, value)
	}
}

// Read notes a file that the run read, so that this is known even if the run fails.
// Module is its text if it is Lua, and otherwise empty.
func (d *Draft) Read(input layout.Input, module string) {
	d.read = append(d.read, input)
	if module != "" {
		if d.modules == nil {
			d.modules = map[string]string{}
		}
		d.modules[input.Path] = module
	}
}

func (d *Draft) moveTo(b *batch.Writer) error {
	for _, r := range d.held {
		if err := b.Write(d.id, r.schema, r.rows); err != nil {
			return err
		}
	}
	d.held = nil
	return nil
}

// Discard drops the run's tables.
func (d *Draft) Discard() {
	if d.own != nil {
		d.own.Discard()
	}
	d.held, d.own = nil, nil
}

// Finish adds the run to the store, with the files that it read. A run that
// failed keeps only its row and its log.
func (d *Draft) Finish(r layout.Run, inputs []layout.Input) error {
	defer d.Discard()
	if r.Status != layout.StatusOK {
		d.Discard()
	}
	schema, row, err := layout.RunRow(r)
	if err != nil {
		return err
	}
	d.held = append(d.held, heldRows{schema, row})
	if d.log.Rows > 0 {
		d.held = append(d.held, heldRows{layout.LogSchema, d.log})
	}
	s := d.store
	s.mu.Lock()
	defer s.mu.Unlock()
	s.stop(s.inputs.Add(inputs))
	if s.err != nil {
		return s.err
	}
	if d.own != nil {
		s.stop(d.finishIn(d.own, inputs))
		if s.err == nil {
			s.stop(d.own.Commit())
		}
		return s.err
	}
	if s.open == nil {
		s.open = batch.NewWriter(s.workDir())
	}
	s.stop(d.finishIn(s.open, inputs))
	if s.err != nil {
		// It may hold half a run.
		s.open.Discard()
		s.open = nil
	} else if s.open.Pieces() >= maxPieces {
		return s.commit()
	}
	return s.err
}

// finishIn gives a batch the rest of the run's rows, and what the run read.
func (d *Draft) finishIn(b *batch.Writer, inputs []layout.Input) error {
	for _, input := range inputs {
		if !slices.Contains(d.read, input) {
			d.read = append(d.read, input)
		}
		if text, ok := d.modules[input.Path]; ok {
			b.Modules[input.Path] = text
		}
	}
	if d.read != nil {
		b.Reads[d.id] = d.read
	}
	return errors.Join(b.Inputs.Add(inputs), d.moveTo(b))
}

// Rename gives the run another id, also in the rows that were added.
func (d *Draft) Rename(runID string) error {
	if runID == d.id {
		return nil
	}
	old := d.own
	d.id = runID
	if old == nil {
		return nil
	}
	defer old.Discard()
	d.own = batch.NewWriter(d.store.workDir())
	return disk.Failure(d.store.dir, d.own.CopyAs(runID, old))
}

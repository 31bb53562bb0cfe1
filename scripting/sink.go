package scripting

import (
	"github.com/airtime/airtime/models/record"
	"github.com/airtime/airtime/scripting/internal/interpreter"
)

// lateSink opens a run's sink at the first rows, when the parameters are known.
type lateSink struct {
	open  func(runID string) record.Sink
	runID func() string // as far as the run has read
	gate  *interpreter.Gate

	sink     record.Sink
	openedAs string
}

func (s *lateSink) Write(table record.Schema, rows record.Batch) error {
	return s.gate.Pass(func() error {
		if s.sink == nil {
			s.openedAs = s.runID()
			s.sink = s.open(s.openedAs)
		}
		return s.sink.Write(table, rows)
	})
}

// finalID returns the run's id. That covers the files that were read after the first rows
// only if the sink can be renamed.
func (s *lateSink) finalID() (string, error) {
	id := s.runID()
	if s.sink == nil {
		return id, nil
	}
	renamer, canRename := s.sink.(interface{ Rename(runID string) error })
	if !canRename || id == s.openedAs {
		return s.openedAs, nil
	}
	return id, s.gate.Pass(func() error { return renamer.Rename(id) })
}

package sweep

import (
	"fmt"
	"io"
	"path/filepath"

	"github.com/rs/zerolog"

	"github.com/airtime/airtime/traces"
)

// maxEchoes is how many different lines of each kind reach the terminal.
const maxEchoes = 10

// echo shows a sample of what runs say. The folder keeps it all.
type echo struct {
	print  io.Writer
	log    zerolog.Logger
	dir    string
	design *traces.Design
	seen   map[string]map[string]int // how often, by kind
}

func newEcho(out io.Writer, log zerolog.Logger, dir string, d *traces.Design) *echo {
	if out == nil {
		out = io.Discard
	}
	return &echo{out, log, dir, d, map[string]map[string]int{printed: {}, warning: {}, "": {}}}
}

func (e *echo) line(t task, kind, text string) {
	seen := e.seen[kind]
	if seen[text] == 0 && len(seen) > maxEchoes {
		return
	}
	switch seen[text]++; {
	case seen[text] > 1:
	case len(seen) > maxEchoes:
		e.log.Info().Msgf("Further output of the runs goes only to %s", filepath.Join(e.dir, traces.LogTable))
	case kind == warning:
		e.log.Warn().Msgf("%s: %s", t.describe(e.design), text)
	default:
		fmt.Fprintln(e.print, text)
	}
}

// failure tells of the first few at once, so that a doomed sweep can be stopped.
func (e *echo) failure(t task, reason string) {
	if seen := e.seen[""]; seen[reason] == 0 && len(seen) < 3 {
		seen[reason]++
		e.log.Warn().Msgf("%s: a run failed: %s", t.describe(e.design), reason)
	}
}

// repeats keeps a warning from passing for that of the one run which it named.
func (e *echo) repeats() {
	n := 0
	for _, times := range e.seen[warning] {
		n += times - 1
	}
	if n > 0 {
		e.log.Info().Msgf("Other runs gave the same warnings (%d times); %s has each with its run_id", n, filepath.Join(e.dir, traces.LogTable))
	}
}

// tell passes on what the store has repaired or refused.
func tell(log zerolog.Logger, store *traces.Store) {
	for _, note := range store.Notes() {
		log.Warn().Msg(note)
	}
}

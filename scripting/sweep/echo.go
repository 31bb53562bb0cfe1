package sweep

import (
	"fmt"
	"io"
	"path/filepath"
	"strings"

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
	points []*traces.Point           // to name the runs by
	seen   map[string]map[string]int // how often each line came, by its kind; the kind "" is for failures
}

func newEcho(out io.Writer, log zerolog.Logger, dir string, m traces.Manifest) *echo {
	if out == nil {
		out = io.Discard
	}
	return &echo{out, log, dir, traces.EmptySweep(m).Points, map[string]map[string]int{printed: {}, warning: {}, "": {}}}
}

// describe names the point and the seed, as in "nodes=50 load=1Mbps, seed 3".
func (e *echo) describe(spec runSpec) string {
	return strings.TrimPrefix(fmt.Sprintf("%v, seed %d", e.points[spec.point], spec.seed), ", ")
}

func (e *echo) line(spec runSpec, kind, text string) {
	seen := e.seen[kind]
	if seen[text] == 0 && len(seen) > maxEchoes {
		return
	}
	seen[text]++
	switch {
	case seen[text] > 1:
	case len(seen) > maxEchoes:
		e.log.Info().Msgf("Further output of the runs goes only to %s", filepath.Join(e.dir, traces.LogTable))
	case kind == warning:
		e.log.Warn().Msgf("%s: %s", e.describe(spec), text)
	default:
		fmt.Fprintln(e.print, text)
	}
}

// failure tells of the first few at once, so that the user can stop a sweep whose runs all fail.
func (e *echo) failure(spec runSpec, reason string) {
	if seen := e.seen[""]; seen[reason] == 0 && len(seen) < 3 {
		seen[reason]++
		e.log.Warn().Msgf("%s: a run failed: %s", e.describe(spec), reason)
	}
}

// repeats says how often other runs gave the warnings shown, each of which named only one run.
func (e *echo) repeats() {
	n := 0
	for _, times := range e.seen[warning] {
		n += times - 1
	}
	if n > 0 {
		e.log.Info().Msgf("Other runs gave the same warnings (%d times); %s has each with its run_id", n, filepath.Join(e.dir, traces.LogTable))
	}
}

// logNotes passes on what the store has repaired or refused.
func logNotes(log zerolog.Logger, store *traces.Store) {
	for _, note := range store.Notes() {
		log.Warn().Msg(note)
	}
}

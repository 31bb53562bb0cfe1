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
	print io.Writer
	log   zerolog.Logger
	dir   string
	seen  map[string]map[string]bool // by kind
}

func newEcho(out io.Writer, log zerolog.Logger, dir string) *echo {
	if out == nil {
		out = io.Discard
	}
	return &echo{out, log, dir, map[string]map[string]bool{printed: {}, warning: {}, "": {}}}
}

func (e *echo) line(kind, text string) {
	seen := e.seen[kind]
	if seen[text] || len(seen) > maxEchoes {
		return
	}
	switch seen[text] = true; {
	case len(seen) > maxEchoes:
		e.log.Info().Msgf("Further output of the runs goes only to %s", filepath.Join(e.dir, traces.LogTable))
	case kind == warning:
		e.log.Warn().Msg(text)
	default:
		fmt.Fprintln(e.print, text)
	}
}

// failure tells of the first few at once, so that a doomed sweep can be stopped.
func (e *echo) failure(reason string) {
	if seen := e.seen[""]; !seen[reason] && len(seen) < 3 {
		seen[reason] = true
		e.log.Warn().Msgf("a run failed: %s", reason)
	}
}

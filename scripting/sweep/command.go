package sweep

import (
	"context"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"al.essio.dev/pkg/shellescape"

	"github.com/airtime/airtime/traces"
)

// word matches one word of a command that shellescape wrote.
var word = regexp.MustCompile(`(?:'[^']*'|"'"|\S)+`)

// editFlag changes the values of a flag, as they are quoted. An empty one drops the flag.
func editFlag(command, flag string, edit func(quoted string) string) string {
	words, edited := word.FindAllString(command, -1), []string(nil)
	for i := 0; i < len(words); i++ {
		if words[i] != flag || i == len(words)-1 {
			edited = append(edited, words[i])
			continue
		}
		i++
		if value := edit(words[i]); value != "" {
			edited = append(edited, flag, value)
		}
	}
	return strings.Join(edited, " ")
}

// Resumption returns the command that resumes the sweep which is now in dir, whatever
// that was called at first. If the command names a script that cannot be found from the
// working directory, script is that name.
func Resumption(dir string, m traces.Manifest) (command, script string) {
	script = m.Scenario
	if m.Sweep.Study != nil && strings.Contains(m.Sweep.Command, shellescape.Quote(m.Sweep.Study.Name)) {
		script = m.Sweep.Study.Name
	}
	if _, err := os.Stat(script); err == nil || !strings.ContainsAny(script, `./\`) {
		script = ""
	} else if whole, err := filepath.Abs(dir); err == nil {
		dir = whole
	}
	return editFlag(m.Sweep.Command, "--out", func(string) string { return shellescape.Quote(dir) }), script
}

// dropUnknownShown takes out of a design the metrics to show that no run has, and reports
// whether there were any.
func dropUnknownShown(results *traces.Sweep) bool {
	d := results.Manifest.Sweep
	if !slices.ContainsFunc(results.Points, func(p *traces.Point) bool { return len(p.Runs) > p.Failed() }) {
		return false
	}
	var known []string
	for _, name := range d.Show {
		if results.Has(name) {
			known = append(known, name)
			continue
		}
		d.Command = editFlag(d.Command, "--show", func(quoted string) string {
			if quoted == shellescape.Quote(name) {
				return ""
			}
			return quoted
		})
	}
	dropped := len(known) < len(d.Show)
	d.Show = known
	return dropped
}

// correctShown takes out of the folder's design the names in --show that no run has. The
// results keep them, so that they can be reported.
func correctShown(ctx context.Context, dir string, results *traces.Sweep) error {
	corrected, design := *results, *results.Manifest.Sweep
	corrected.Manifest.Sweep = &design
	if !dropUnknownShown(&corrected) {
		return nil
	}
	store, err := traces.OpenStore(ctx, dir, func(*traces.Manifest) (traces.Manifest, error) { return corrected.Manifest, nil })
	if err != nil {
		return err
	}
	return store.Summarize(ctx)
}

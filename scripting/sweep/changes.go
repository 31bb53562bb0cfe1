package sweep

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/airtime/airtime/traces"
)

// nextManifest returns the sweep's manifest as the successor of an old one, which may
// be nil, or says why their results must not be mixed.
func (s *Sweep) nextManifest(old *traces.Manifest) (traces.Manifest, error) {
	m, design := s.manifest, *s.manifest.Sweep
	m.Sweep = &design
	if old == nil {
		return m, nil
	}
	design.ID, m.Inputs = old.Sweep.ID, old.Inputs
	design.Binaries, design.Versions = distinct(old.Sweep.Binaries, design.Binaries), versions(*old, m)
	var changes, remedies []string
	if old.ScenarioText != m.ScenarioText {
		changes = append(changes, fmt.Sprintf("the scenario %s has changed (manifest.json has its old text)", m.Scenario))
	}
	if !slices.Equal(old.Sweep.Trace, design.Trace) {
		changes = append(changes, fmt.Sprintf("--trace has changed from %q to %q", strings.Join(old.Sweep.Trace, ","), strings.Join(design.Trace, ",")))
	}
	canResume := changes == nil
	if edits := s.edits(old); edits != nil {
		changes, remedies = append(changes, edits...), append(remedies, s.suggestRedo(*old))
	}
	newBinary := len(design.Binaries) > len(old.Sweep.Binaries) || old.AirtimeVersion != m.AirtimeVersion
	if newBinary && !s.options.AcceptBinary {
		change := "the airtime binary has changed"
		if old.AirtimeVersion != m.AirtimeVersion {
			change += fmt.Sprintf(" from version %s to %s", old.AirtimeVersion, m.AirtimeVersion)
		}
		changes, remedies = append(changes, change), append(remedies, "If you know that the new binary gives the same results, add --accept-binary.")
	}
	if changes == nil {
		return m, s.checkEdits(old)
	}
	ways := []string{"Undo that to resume, choose another --out, or add --restart to set the old results aside."}
	if canResume {
		ways = append(ways, slices.DeleteFunc(remedies, func(r string) bool { return r == "" })...)
	}
	return m, fmt.Errorf("since the results in %s were made, %s.\n%s", s.options.Dir, strings.Join(changes, ", and "), strings.Join(ways, "\n"))
}

// edits lists the changes of inputs that stand in the way. An input that is gone stands in
// the way of nothing once the user has asked to redo its runs: an edited module may no
// longer need it.
func (s *Sweep) edits(old *traces.Manifest) (edits []string) {
	for _, input := range old.Inputs {
		if s.options.RedoChanged || !s.outdated(input) {
			continue
		}
		if _, err := s.scenario.Input(input.Path); err != nil {
			edits = append(edits, fmt.Sprintf("an input has changed: %v", err))
		} else {
			edits = append(edits, fmt.Sprintf("the input %s has changed", input.Path))
		}
	}
	return edits
}

// checkEdits keeps good runs from being replaced because an edited module has a syntax error.
func (s *Sweep) checkEdits(old *traces.Manifest) error {
	for _, input := range old.Inputs {
		if !strings.HasSuffix(input.Path, ".lua") || !s.outdated(input) {
			continue
		}
		if err := s.scenario.CheckModule(input.Path); err != nil {
			return fmt.Errorf("%w\nNothing was removed or run", err)
		}
	}
	return nil
}

func (s *Sweep) outdated(input traces.Input) bool {
	now, known := s.inputs[input.Path]
	if !known {
		var err error
		if now, err = s.scenario.Input(input.Path); err != nil {
			now = traces.Input{}
		}
		s.inputs[input.Path] = now
	}
	return now != input
}

// suggestRedo suggests --redo-changed, and says how many runs it would cost.
func (s *Sweep) suggestRedo(old traces.Manifest) string {
	v, err := traces.JoinStore(s.options.Dir, old).Survey(s.outdated)
	if err != nil {
		return ""
	}
	return fmt.Sprintf("Or add --redo-changed, to redo only the runs that read what changed (%d of %d) and keep the others.", v.Outdated, v.Runs)
}

// expire makes the runs that read a changed input missing, if that was asked for.
func (s *Sweep) expire(ctx context.Context, store *traces.Store) error {
	if !s.options.RedoChanged {
		return nil
	}
	runs, err := store.Expire(ctx, s.outdated)
	if err == nil {
		s.options.Log.Info().Msgf("Removed the runs that read what changed (%d); those of this design are done again", runs)
	}
	return err
}

// remaining returns the runs that would stand if the sweep were resumed now.
func (s *Sweep) remaining(old traces.Manifest) (*traces.Sweep, error) {
	m, err := s.nextManifest(&old)
	if err != nil {
		return nil, err
	}
	v, err := traces.JoinStore(s.options.Dir, m).Survey(func(input traces.Input) bool { return s.options.RedoChanged && s.outdated(input) })
	if err != nil {
		return nil, err
	}
	if _, err := traces.ReadSweepManifest(s.options.Dir); err != nil {
		s.options.Log.Warn().Msg(err.Error())
	}
	if v.Faults != nil {
		s.options.Log.Warn().Msg(v.String())
	}
	return v.Remaining()
}

// versions lists the releases that made some results, or is nil if one made all.
func versions(manifests ...traces.Manifest) (all []string) {
	for _, m := range manifests {
		all = distinct(all, m.Sweep.Versions, []string{m.AirtimeVersion})
	}
	if len(all) == 1 {
		return nil
	}
	return all
}

func distinct(lists ...[]string) (all []string) {
	for _, item := range slices.Concat(lists...) {
		if !slices.Contains(all, item) {
			all = append(all, item)
		}
	}
	return all
}

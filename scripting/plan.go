package scripting

import (
	"context"
	"regexp"

	"github.com/airtime/airtime/scripting/internal/bindings"
	"github.com/airtime/airtime/scripting/internal/design"
	"github.com/airtime/airtime/traces"
)

// Request is what a command line asks of a sweep. Whatever it gives overrides a
// study, and every field but Params may be left out.
type Request = design.Request

// Plan is the Design of a sweep, and the Scenario that it is a sweep of.
type Plan = design.Plan

var (
	comments  = regexp.MustCompile(`(?s)--\[=*\[.*?\]=*\]|--[^\n]*`)
	studyCall = regexp.MustCompile(`\bsim\.study\s*[({"']`)
)

// IsStudy reports whether the script describes a sweep, and not a run.
func (s *Scenario) IsStudy() bool {
	return studyCall.MatchString(comments.ReplaceAllString(s.Text, ""))
}

// Plan designs a sweep of a scenario, or executes a study. Of the values in o.Set,
// a study takes those that it declares, and the rest go to its scenario.
func (s *Scenario) Plan(ctx context.Context, o Options, request Request) (*Plan, error) {
	study := design.New(request, o.Set, traces.Design{Trace: o.Trace, TimeoutS: o.Limits.Timeout.Seconds(), MemoryBytes: o.Limits.Memory})
	if !s.IsStudy() {
		if err := study.Sweep(s.Name); err != nil {
			return nil, err
		}
		return study.Plan(nil)
	}
	o.Limits, o.Trace = Limits{}, nil // they are for the sweep's runs
	outcome, err := s.execute(ctx, o, bindings.ToEnd, study)
	if err != nil {
		return nil, err
	}
	own := &traces.Study{Name: s.Name, Text: s.Text, Inputs: outcome.Inputs, Modules: outcome.modules}
	for _, p := range outcome.Params {
		if own.Params == nil {
			own.Params = map[string]string{}
		}
		own.Params[p.Name] = p.Format(p.Value)
	}
	return study.Plan(own)
}

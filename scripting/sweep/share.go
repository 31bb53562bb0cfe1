package sweep

import (
	"cmp"
	"slices"
	"strconv"

	"al.essio.dev/pkg/shellescape"

	"github.com/airtime/airtime/scripting"
	"github.com/airtime/airtime/traces"
)

// runSpec says which run is meant: a point, by its place in the design, and a seed.
type runSpec struct{ point, seed int }

// unit numbers the pieces of work that shards divide. A point whose number of runs
// depends on its results is one piece, so that one process can decide on it.
func unit(d *traces.Design, spec runSpec) int {
	if d.Precision != nil {
		return spec.point
	}
	return spec.point*d.Runs + spec.seed - 1
}

// share says which units are this process's to do.
type share func(unit int) bool

func everything(int) bool { return true }

// Count is how far a sweep, or a share of one, has come.
type Count struct {
	// Done includes Failed. Total can grow while a precision is not reached.
	Done, Failed, Total int
}

func (mine share) count(results *traces.Sweep) Count {
	var c Count
	for i, p := range results.Points {
		for _, r := range p.Runs {
			if !mine(unit(results.Manifest.Sweep, runSpec{i, r.Seed})) {
				continue
			}
			c.Done++
			if r.Error != "" {
				c.Failed++
			}
		}
	}
	c.Total = c.Done + len(mine.missing(results))
	return c
}

// missing lists the runs to do in order of seed, so that a sweep that is cut short covers all points.
func (mine share) missing(results *traces.Sweep) []runSpec {
	var runs []runSpec
	for i, p := range results.Points {
		for _, seed := range p.Missing() {
			if spec := (runSpec{i, seed}); mine(unit(results.Manifest.Sweep, spec)) {
				runs = append(runs, spec)
			}
		}
	}
	slices.SortFunc(runs, func(a, b runSpec) int { return cmp.Or(a.seed-b.seed, a.point-b.point) })
	return runs
}

// changes returns the parameters of a point that are not at their defaults.
func changes(d *traces.Design, point int) map[string]string {
	set := map[string]string{}
	for _, p := range d.Params {
		if text := d.Text(point, p.Name); text != p.Default {
			set[p.Name] = text
		}
	}
	return set
}

// params returns the parameters that a run of a point will declare.
func params(d *traces.Design, point int) []scripting.Param {
	list := make([]scripting.Param, len(d.Params))
	for i, p := range d.Params {
		list[i] = scripting.Param{Name: p.Name, Value: p.Parse(d.Text(point, p.Name)), Default: p.Parse(p.Default)}
	}
	return list
}

// command writes a run as an airtime command, for a POSIX shell.
func command(verb string, m traces.Manifest, spec runSpec, more ...string) string {
	words := []string{"airtime", verb, m.Scenario}
	for _, p := range m.Sweep.Params {
		if text := m.Sweep.Text(spec.point, p.Name); text != p.Default || slices.Contains(m.Sweep.Varied, p.Name) {
			words = append(words, "--set", p.Name+"="+text)
		}
	}
	return shellescape.QuoteCommand(slices.Concat(words, []string{"--seed", strconv.Itoa(spec.seed)}, more))
}

package sweep

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"al.essio.dev/pkg/shellescape"

	"github.com/airtime/airtime/scripting"
	"github.com/airtime/airtime/traces"
)

// task is a run that is to be done.
type task struct{ point, seed int }

// describe names the point and the seed, as in "nodes=50 load=1Mbps, seed 3".
func (t task) describe(d *traces.Design) string {
	var values []string
	for _, name := range d.Varied {
		values = append(values, name+"="+d.Text(t.point, name))
	}
	return strings.TrimPrefix(strings.Join(values, " ")+", seed "+strconv.Itoa(t.seed), ", ")
}

// unit numbers the pieces of work that shards divide. A point whose number of runs
// depends on its results is one piece, so that one process can decide on it.
func unit(d *traces.Design, t task) int {
	if d.Precision != nil {
		return t.point
	}
	return t.point*d.Runs + t.seed - 1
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
			if !mine(unit(results.Manifest.Sweep, task{i, r.Seed})) {
				continue
			}
			if c.Done++; r.Error != "" {
				c.Failed++
			}
		}
	}
	c.Total = c.Done + len(mine.missing(results))
	return c
}

// missing is in order of seed, so that a sweep that is cut short covers all points.
func (mine share) missing(results *traces.Sweep) []task {
	var tasks []task
	for i, p := range results.Points {
		for _, seed := range p.Missing() {
			if t := (task{i, seed}); mine(unit(results.Manifest.Sweep, t)) {
				tasks = append(tasks, t)
			}
		}
	}
	slices.SortFunc(tasks, func(a, b task) int { return cmp.Or(a.seed-b.seed, a.point-b.point) })
	return tasks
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

// command writes a task as an airtime command, for a POSIX shell.
func command(verb string, m traces.Manifest, t task, more ...string) string {
	words := []string{"airtime", verb, m.Scenario}
	for _, p := range m.Sweep.Params {
		if text := m.Sweep.Text(t.point, p.Name); text != p.Default || slices.Contains(m.Sweep.Varied, p.Name) {
			words = append(words, "--set", p.Name+"="+text)
		}
	}
	return shellescape.QuoteCommand(slices.Concat(words, []string{"--seed", strconv.Itoa(t.seed)}, more))
}

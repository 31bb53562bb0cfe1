package survey

import (
	"maps"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/airtime/airtime/models/record"
	"github.com/airtime/airtime/traces/internal/columnar"
	"github.com/airtime/airtime/traces/internal/inventory"
	"github.com/airtime/airtime/traces/internal/layout"
)

// unlisted judges the runs that the inventory lacks, as all those of the first release
// are, by what the folder itself shows. It is nil if there are none.
type unlisted struct {
	*Findings
	present map[string]map[string]bool // the runs that have rows, by table
	damaged map[string]bool            // tables
}

// provingMetrics gives, for a table, the metric that proves a run had rows in it: it did
// if the table was written and the metric is above 0.
var provingMetrics = map[string]string{
	"nodes": "energy_j", "flows": "jain_index", "packets": "packets_offered", "frames": "frames_sent",
	"energy": "energy_j", "positions": "energy_j", layout.CaptureTable: "frames_sent",
}

// The first release kept no record of a run's tables, but its script can tell: a call of
// sim.trace outside any block, with a plain list, holds at every point.
var (
	traceCall  = regexp.MustCompile(`(?m)^sim\.trace[ ({]+((?:["']\w+["'] *[,}] *)+)`)
	recordCall = regexp.MustCompile(`sim\.record *\( *(["']\w+["'])`)
	luaToken   = regexp.MustCompile(`(?s)(?:--)?\[=*\[.*?\]=*\]|--[^\n]*|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|\w+|.`)
)

// outsideBlocks returns a script without its blocks, comments and long strings.
func outsideBlocks(script string) string {
	var kept strings.Builder
	depth := 0
	for _, token := range luaToken.FindAllString(script, -1) {
		switch token {
		case "if", "do", "repeat", "function":
			depth++
		case "end", "until":
			depth--
		default:
			if depth == 0 && (len(token) == 1 || token[0] != '-' && token[0] != '[') {
				kept.WriteString(token)
			}
		}
	}
	return kept.String()
}

func namedIn(call *regexp.Regexp, script string) (tables []string) {
	for _, match := range call.FindAllStringSubmatch(script, -1) {
		tables = append(tables, strings.FieldsFunc(match[1], func(r rune) bool { return strings.ContainsRune(`"',} `, r) })...)
	}
	return tables
}

func (f *Findings) newUnlisted() (u *unlisted) {
	for _, r := range f.runs {
		if r.listings > 0 {
			continue
		}
		// Any input of the sweep may have been read.
		r.inputs, u = f.manifest.Inputs, &unlisted{Findings: f}
		f.Unlisted = append(f.Unlisted, inventory.RunEntries(r.id, r.inputs)...)
	}
	if u != nil {
		u.present, u.damaged = map[string]map[string]bool{}, map[string]bool{}
	}
	return u
}

func (u *unlisted) add(r *run, file string, size, modified int64) {
	table := path.Dir(file)
	if u.present[table] == nil {
		u.present[table] = map[string]bool{}
	}
	u.present[table][r.id] = true
	u.Unlisted = append(u.Unlisted, inventory.Entry{RunID: r.id, Path: file, Size: size, Modified: modified})
}

// noteUnreadable notes a file that cannot be read, and so may have held any run. Their logs alone are
// not worth doing them all again.
func (u *unlisted) noteUnreadable(file string) {
	if u != nil && path.Dir(file) != layout.LogTable {
		u.damaged[path.Dir(file)] = true
	}
}

// finish marks the runs that must have had rows in a table, and have none.
func (u *unlisted) finish() error {
	if u == nil {
		return nil
	}
	m := u.manifest
	entries, _ := os.ReadDir(u.dir)
	emptied := map[string]bool{}
	for _, e := range entries {
		files, err := os.ReadDir(filepath.Join(u.dir, e.Name()))
		empty := err == nil && len(files) == 0
		emptied[e.Name()] = empty && provingMetrics[e.Name()] != ""
		if empty && slices.Contains(namedIn(recordCall, m.ScenarioText), e.Name()) {
			u.damaged[e.Name()] = true
			u.fault(path.Join(e.Name(), layout.PartFile), "is missing")
		}
	}
	tables := slices.Concat(slices.Collect(maps.Keys(provingMetrics)), slices.Collect(maps.Keys(u.damaged)))
	slices.Sort(tables)
	always := slices.Concat([]string{"nodes", "flows"}, m.Sweep.Trace, namedIn(traceCall, outsideBlocks(m.ScenarioText)))
	for _, table := range slices.Compact(tables) {
		everywhere := slices.Contains(always, table) || emptied[table] || u.damaged[table]
		if !everywhere && u.present[table] == nil {
			continue
		}
		traced, absent, err := u.absentFrom(table)
		if err != nil {
			return err
		}
		lost := false
		for point, runs := range absent {
			// A script may choose its tables by its parameters.
			if everywhere || traced[point] {
				for _, r := range runs {
					r.lost, lost = true, true
				}
			}
		}
		if lost && !u.damaged[table] {
			u.fault(table, "has lost a file")
		}
	}
	return nil
}

// absentFrom returns the points that have rows in a table, and each point's runs that
// would have some if they wrote it, and have none.
func (u *unlisted) absentFrom(table string) (traced map[string]bool, absent map[string][]*run, err error) {
	traced, absent = map[string]bool{}, map[string][]*run{}
	return traced, absent, columnar.ScanFile(u.runsFile, func(schema record.Schema, batch record.Batch) error {
		metric := columnar.ColumnIndex(schema.Columns, provingMetrics[table])
		for row, point := range layout.PointKeys(u.manifest.Sweep.Params, nil, schema, batch) {
			switch r := u.runs[batch.Vectors[layout.IDColumn].Strings[row]]; {
			case r == nil || r.listings > 0 || !r.ok:
			case u.present[table][r.id]:
				traced[point] = true
			case metric < 0 && u.damaged[table], metric >= 0 && schema.Columns[metric].Type == record.Float && batch.Vectors[metric].Floats[row] > 0:
				absent[point] = append(absent[point], r)
			}
		}
		return nil
	})
}

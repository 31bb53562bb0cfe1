package cli

import (
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"testing"
)

// Each folder in testdata/releases holds scenarios of a release, the metrics that it
// gave for them, and results that it wrote. Nothing in them is ever edited, except
// metrics that were wrong.
func eachOfEarlierReleases(t *testing.T, pattern string, test func(t *testing.T, path string)) {
	paths, _ := filepath.Glob(filepath.Join(repository, "cmd/airtime/cli/testdata/releases/*", pattern))
	if len(paths) == 0 {
		t.Fatal("no fixtures match ", pattern)
	}
	for _, path := range paths {
		t.Run(filepath.Base(filepath.Dir(path))+"/"+filepath.Base(path), func(t *testing.T) {
			inFolder(t, "")
			test(t, path)
		})
	}
}

func readJSON(t *testing.T, path string, target any) {
	t.Helper()
	text, err := os.ReadFile(path)
	if err == nil {
		err = json.Unmarshal(text, target)
	}
	if err != nil {
		t.Fatal(err)
	}
}

func TestScenariosOfEarlierReleasesStillRun(t *testing.T) {
	eachOfEarlierReleases(t, "*.lua", func(t *testing.T, path string) {
		var then runObject
		readJSON(t, path+".json", &then)
		now, _ := runJSON(t, path)
		for name, value := range then.Metrics {
			want, _ := value.(float64)
			got, present := now.Metrics[name]
			// Other processors round differently, and a run then takes another course.
			if number, _ := got.(float64); !present || (got == nil) != (value == nil) ||
				(name == "throughput_bps" || name == "energy_j") && math.Abs(number-want) > 0.1*want {
				t.Errorf("%s was %v, and is %v", name, value, got)
			}
		}
	})
}

func TestResultsOfEarlierReleasesOpenWhole(t *testing.T) {
	eachOfEarlierReleases(t, "*.result", func(t *testing.T, path string) {
		var counts map[string]int
		readJSON(t, path+".json", &counts)
		if err := os.CopyFS("result", os.DirFS(path)); err != nil {
			t.Fatal(err)
		}
		rows := tables(t, "result")
		for table, want := range counts {
			if len(rows[table]) != want || len(rows) != len(counts) {
				t.Errorf("%s has %d rows of %d, among %d tables of %d", table, len(rows[table]), want, len(rows), len(counts))
			}
		}
		must(t, "status", "result")
		must(t, "report", "result")
	})
}

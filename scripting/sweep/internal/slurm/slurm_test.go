//go:build unix

package slurm

import (
	"os"
	"path/filepath"
	"testing"
)

func TestTasksAreCountedOnTheClusterThatTheyWentTo(t *testing.T) {
	const squeue = `#!/bin/sh
echo "CLUSTER: $SLURM_CLUSTERS"
[ "$SLURM_CLUSTERS" != other ] || printf 'job|1|RUNNING|None|p|/a|b\nc.sh\njob|1|COMPLETED|None|p|/d\njob|2|REQUEUED|None|p|/e\n'
`
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "squeue"), []byte(squeue), 0o777); err != nil {
		t.Fatal(err)
	}
	t.Setenv("PATH", dir)
	t.Setenv("SLURM_CLUSTERS", "home")
	for clusters, want := range map[string]int{"": 0, "other": 2} {
		t.Setenv("SBATCH_CLUSTERS", clusters)
		if got, err := Queued(t.Context(), "job"); len(got) != want || err != nil || want > 0 && got[0].Script != "/a|b\nc.sh" {
			t.Errorf("with SBATCH_CLUSTERS=%s, %v are queued, not %d (%v)", clusters, got, want, err)
		}
	}
}

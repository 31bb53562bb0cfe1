package machine

import (
	"testing"
	"testing/fstest"
)

func TestTheTightestControlGroupCounts(t *testing.T) {
	file := func(text string) *fstest.MapFile { return &fstest.MapFile{Data: []byte(text)} }
	for want, root := range map[int64]fstest.MapFS{
		0: {"proc/self/cgroup": file("0::/\n"), "sys/fs/cgroup/memory.max": file("max\n")},
		4000: {
			"proc/self/cgroup": file("0::/job/step\n"), "sys/fs/cgroup/job/step/memory.max": file("max\n"),
			"sys/fs/cgroup/job/memory.max": file("4000\n"), "sys/fs/cgroup/memory.max": file("9000\n"),
		},
		700: {"proc/self/cgroup": file("5:cpu:/a\n4:memory:/b\n"), "sys/fs/cgroup/memory/b/memory.limit_in_bytes": file("700\n")},
	} {
		if got := controlGroup(root); got != want {
			t.Errorf("got %d, want %d", got, want)
		}
	}
}

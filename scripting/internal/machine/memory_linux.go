package machine

import (
	"io/fs"
	"math"
	"os"
	"path"
	"strconv"
	"strings"

	"golang.org/x/sys/unix"
)

func physical() int64 {
	var info unix.Sysinfo_t
	_ = unix.Sysinfo(&info) // it then stays 0
	return least(int64(info.Totalram)*int64(info.Unit), controlGroup(os.DirFS("/")))
}

// controlGroup returns the least limit of the process's group and those above it, in
// either version of cgroups.
func controlGroup(root fs.FS) (limit int64) {
	groups, _ := fs.ReadFile(root, "proc/self/cgroup")
	for line := range strings.Lines(string(groups)) {
		fields := strings.SplitN(strings.TrimSpace(line), ":", 3)
		if len(fields) < 3 || fields[1] != "" && fields[1] != "memory" {
			continue
		}
		file := map[string]string{"": "memory.max", "memory": "memory.limit_in_bytes"}[fields[1]]
		for group, above := path.Join("/", fields[2]), ""; group != above; group, above = path.Dir(group), group {
			limit = least(limit, firstNumber(root, path.Join("sys/fs/cgroup", fields[1], group, file)))
		}
	}
	return limit
}

func firstNumber(root fs.FS, file string) int64 {
	text, _ := fs.ReadFile(root, file)
	digits, _, _ := strings.Cut(strings.TrimSpace(string(text)), " ")
	n, _ := strconv.ParseInt(digits, 10, 64)
	return n
}

// addressSpace returns what ulimit -v and -d leave, or 0 if they are not set.
func addressSpace() int64 {
	left := func(resource int, used int64) int64 {
		var limit unix.Rlimit
		if unix.Getrlimit(resource, &limit) != nil || limit.Cur >= math.MaxInt64 {
			return 0
		}
		// The heap's first 64 MiB are reserved from the start.
		return max(int64(limit.Cur)-used, 64<<20)
	}
	return least(left(unix.RLIMIT_AS, firstNumber(os.DirFS("/"), "proc/self/statm")*int64(os.Getpagesize())), left(unix.RLIMIT_DATA, 64<<20))
}

package lease

import (
	"crypto/rand"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"runtime"
	"strconv"
	"strings"
	"sync"
	"syscall"
)

// machine names the space in which this process's ID means something. Containers
// may share a host name, but not their IDs.
var machine = sync.OnceValue(func() string {
	host, _ := os.Hostname()
	namespace, _ := os.Readlink("/proc/self/ns/pid")
	return fmt.Sprintf("%.6x", sha256.Sum256([]byte(host+namespace)))
})

// NewOwner returns a new file name that tells which process made it.
func NewOwner() string {
	return fmt.Sprintf("tmp-%s-%d-%.10s", machine(), os.Getpid(), rand.Text())
}

// Dead reports whether a name came from NewOwner in a process that is known to
// have ended. Of processes on other machines, nothing is known.
func Dead(name string) bool {
	rest, local := strings.CutPrefix(name, "tmp-"+machine()+"-")
	digits, _, _ := strings.Cut(rest, "-")
	pid, err := strconv.Atoi(digits)
	if !local || err != nil {
		return false
	}
	process, err := os.FindProcess(pid)
	if err != nil {
		return runtime.GOOS == "windows" && !errors.Is(err, os.ErrPermission)
	}
	defer func() { _ = process.Release() }()
	return errors.Is(process.Signal(syscall.Signal(0)), os.ErrProcessDone)
}

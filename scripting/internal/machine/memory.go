// Package machine says how much memory this process can count on. It imports nothing
// of Airtime.
package machine

import (
	"os"
	"strconv"
	"sync"
)

// Memory returns the bytes that all of a user's processes here can share: the least of
// the machine's, its container's and its Slurm job's. It is 0 if none is known.
var Memory = sync.OnceValue(func() int64 { return least(physical(), slurmJob()) })

// Room returns the most live data that this one process can safely hold, or 0 if that
// is not known.
var Room = sync.OnceValue(func() int64 {
	space := addressSpace()
	// The heap outgrows its live data, and does so between two looks at it.
	return least(Memory(), max(space/2, space/10*9-256<<20))
})

func slurmJob() int64 {
	number := func(name string) int64 {
		n, _ := strconv.ParseInt(os.Getenv(name), 10, 64)
		return n
	}
	return least(number("SLURM_MEM_PER_NODE"), number("SLURM_MEM_PER_CPU")*number("SLURM_CPUS_ON_NODE")) << 20
}

// least ignores the sizes that are not known.
func least(sizes ...int64) (smallest int64) {
	for _, size := range sizes {
		if size > 0 && (smallest == 0 || size < smallest) {
			smallest = size
		}
	}
	return smallest
}

//go:build !purego

package channel

import (
	"unsafe"

	"golang.org/x/sys/cpu"
)

var addPass, subtractPass, dominantPass = choosePasses()

func choosePasses() (add, subtract, dominant func(sums, levels, bounds []level, hits []uint64)) {
	if cpu.X86.HasAVX2 {
		return addAVX2, subtractAVX2, dominantAVX2
	}
	return addPortable, subtractPortable, dominantPortable
}

//go:noescape
func addAVX2(sums, levels, bounds []level, hits []uint64)

//go:noescape
func subtractAVX2(sums, levels, bounds []level, hits []uint64)

//go:noescape
func dominantAVX2(sums, levels, bounds []level, hits []uint64)

// prefetch starts to fetch 256 bytes into the cache. The address may be invalid.
//
//go:noescape
func prefetch(p unsafe.Pointer)

//go:build !purego

package channel

import (
	"unsafe"

	"golang.org/x/sys/cpu"
)

// available lists the versions that this processor can run, fastest first.
func available() (versions []passes) {
	if cpu.X86.HasAVX512F {
		versions = append(versions, passes{addAVX512, subtractAVX512, dominantAVX512})
	}
	if cpu.X86.HasAVX2 {
		versions = append(versions, passes{addAVX2, subtractAVX2, dominantAVX2})
	}
	return append(versions, portable)
}

//go:noescape
func addAVX2(groups []group, levels []level, sum int)

//go:noescape
func subtractAVX2(groups []group, levels []level, sum int)

//go:noescape
func dominantAVX2(groups []group, levels []level, sum int)

//go:noescape
func addAVX512(groups []group, levels []level, sum int)

//go:noescape
func subtractAVX512(groups []group, levels []level, sum int)

//go:noescape
func dominantAVX512(groups []group, levels []level, sum int)

// prefetch starts to fetch 256 bytes into the cache. The address may be invalid.
//
//go:noescape
func prefetch(p unsafe.Pointer)

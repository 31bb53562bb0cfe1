//go:build !amd64 || purego

package channel

import "unsafe"

func prefetch(unsafe.Pointer) {}

var addPass, subtractPass, dominantPass = addPortable, subtractPortable, dominantPortable

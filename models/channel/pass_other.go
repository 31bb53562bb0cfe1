//go:build !amd64 || purego

package channel

import "unsafe"

func prefetch(unsafe.Pointer) {}

// available lists the versions that this processor can run, fastest first.
func available() []passes { return []passes{portable} }

//go:build !amd64 || purego

package channel

// available lists the versions that this processor can run, fastest first.
func available() []passes { return []passes{portable} }

package machine

import "golang.org/x/sys/unix"

func physical() int64 {
	bytes, _ := unix.SysctlUint64("hw.memsize") // it then is 0
	return int64(bytes)
}

func addressSpace() int64 { return 0 }

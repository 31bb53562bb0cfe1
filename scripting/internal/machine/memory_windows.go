package machine

import (
	"unsafe"

	"golang.org/x/sys/windows"
)

func physical() int64 {
	// This is MEMORYSTATUSEX.
	var status struct {
		length, load uint32
		total        uint64
		_            [6]uint64
	}
	status.length = uint32(unsafe.Sizeof(status))
	_, _, _ = windows.NewLazySystemDLL("kernel32.dll").NewProc("GlobalMemoryStatusEx").Call(uintptr(unsafe.Pointer(&status))) // it then stays 0
	return int64(status.total)
}

func addressSpace() int64 { return 0 }

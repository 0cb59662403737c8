package main

import (
	"os"
	"runtime/debug"
	"syscall"
)

func peakBytes(state *os.ProcessState) float64 {
	return 1024 * float64(state.SysUsage().(*syscall.Rusage).Maxrss)
}

// forgetPeak lowers this process's peak of memory, which a child's starts from.
func forgetPeak() {
	debug.FreeOSMemory()
	_ = os.WriteFile("/proc/self/clear_refs", []byte("5"), 0) // if refused, a peak can only be too high
}

package main

import (
	"runtime"
	"runtime/debug"

	"golang.org/x/sys/unix"

	"github.com/cutsql/cutsql/internal/par"
)

// leastReservation is a few huge pages. Less does not repay the collection.
const leastReservation = 8 << 20

// preferHugePages asks the kernel to back the next bytes of the heap with huge
// pages, and must come before it has grown. A run otherwise spends a quarter of
// its time on page faults and address look-ups.
//
// The advice stays with the addresses after their slice is freed, and costs no
// memory until they are used.
func preferHugePages(bytes uint64) {
	for _, resource := range []int{unix.RLIMIT_AS, unix.RLIMIT_DATA} {
		var limit unix.Rlimit
		if unix.Getrlimit(resource, &limit) != nil || limit.Cur != unix.RLIM_INFINITY {
			return // addresses count against these limits even while unused
		}
	}
	var machine unix.Sysinfo_t
	if unix.Sysinfo(&machine) != nil {
		return
	}
	bytes = min(bytes, memoryLimit()/2, uint64(machine.Totalram)*uint64(machine.Unit)/8) //nolint:unconvert // 32 bits on some machines
	if bytes < leastReservation {
		return
	}
	defer debug.SetGCPercent(debug.SetGCPercent(-1))                      // or a collection counts the slice as live
	_ = unix.Madvise(par.Uncleared[byte](int(bytes)), unix.MADV_HUGEPAGE) // only advice
	runtime.GC()
}

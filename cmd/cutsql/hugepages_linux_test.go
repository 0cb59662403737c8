package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"testing"

	"golang.org/x/sys/unix"
)

var garbage []byte

func TestReservationOccupiesNoMemory(t *testing.T) {
	const reserved = 256 << 20
	faults := func() int64 {
		var usage unix.Rusage
		if err := unix.Getrusage(unix.RUSAGE_SELF, &usage); err != nil {
			t.Fatal(err)
		}
		return int64(usage.Minflt) //nolint:unconvert // 32 bits on some machines
	}
	garbage = make([]byte, 32<<20) // leaves used pages at the end of the heap
	garbage = nil
	debug.FreeOSMemory()
	before := faults()
	preferHugePages(reserved)
	runtime.GC()
	if touched := (faults() - before) * int64(os.Getpagesize()); touched > reserved/4 {
		t.Errorf("reserving %d bytes touched %d", reserved, touched)
	}
}

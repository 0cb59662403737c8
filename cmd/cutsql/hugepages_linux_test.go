package main

import (
	"os"
	"runtime"
	"testing"

	"golang.org/x/sys/unix"

	"github.com/cutsql/cutsql/internal/par"
)

func TestReservationOccupiesNoMemory(t *testing.T) {
	const reserved = 256 << 20
	faults := func() int64 {
		var usage unix.Rusage
		if err := unix.Getrusage(unix.RUSAGE_SELF, &usage); err != nil {
			t.Fatal(err)
		}
		return int64(usage.Minflt) //nolint:unconvert // 32 bits on some machines
	}
	runtime.KeepAlive(par.Uncleared[byte](reserved)) // so that the runtime takes these pages for used
	runtime.GC()
	before := faults()
	preferHugePages(reserved)
	if touched := (faults() - before) * int64(os.Getpagesize()); touched > reserved/4 {
		t.Errorf("reserving %d bytes touched %d", reserved, touched)
	}
}

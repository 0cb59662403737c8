package main

import (
	"context"
	"fmt"
	"io/fs"
	"os"
	"os/signal"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync"
	"syscall"
	"time"

	"github.com/KimMachineGun/automemlimit/memlimit"
)

// grace is how long the work has to notice an interrupt and tidy up. To exit
// before it has is safe too: every sink survives being killed.
const grace = 500 * time.Millisecond

// interruptible returns a context that Ctrl-C ends.
func interruptible() context.Context {
	ctx, cancel := context.WithCancel(context.Background())
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	go func() {
		<-signals
		cancel()
		time.Sleep(grace)
		fmt.Fprintln(os.Stderr, "\ncutsql: interrupted")
		os.Exit(1)
	}()
	return ctx
}

// freeHeap is the size to which the heap may always grow, memory allowing.
const freeHeap = 192 << 20

// memoryLimit is the lesser of GOMEMLIMIT and the limit of the process's cgroup.
var memoryLimit = sync.OnceValue(func() uint64 {
	limit := uint64(debug.SetMemoryLimit(-1))
	if container, err := memlimit.FromCgroup(); err == nil {
		return min(limit, container)
	}
	return limit
})

// likelyHeap guesses the heap that a run needs from the first of sources that
// names files: the edges, or else the database that has them. A small input
// needs more for each byte, as its garbage is never collected.
func likelyHeap(sources ...string) uint64 {
	const most, perByte, perByteUncollected = 2 << 30, 30, 4000
	for _, source := range sources {
		if size, found := sizeOf(source, most/perByte); found {
			return min(most, max(perByte*size, min(freeHeap, perByteUncollected*size)))
		}
	}
	return 0
}

// sizeOf adds up the bytes of a file, a folder, a glob or standard input, until
// it has enough. It errs low: a pipe counts as empty, and ** as one folder.
func sizeOf(source string, enough uint64) (size uint64, found bool) {
	add := func(file fs.FileInfo, err error) {
		if err == nil && file.Mode().IsRegular() {
			size += uint64(file.Size())
		}
	}
	if source == "-" {
		add(os.Stdin.Stat())
		return size, true
	}
	roots := []string{source}
	if _, err := os.Stat(source); err != nil {
		roots, _ = filepath.Glob(source) // the reader reports a bad pattern
	}
	for _, root := range roots {
		_ = filepath.WalkDir(root, func(path string, _ fs.DirEntry, _ error) error { // and a folder that it cannot list
			if add(os.Stat(path)); size >= enough {
				return fs.SkipAll
			}
			return nil
		})
	}
	return size, len(roots) > 0
}

// tuneCollector spares a small run all garbage collection, and keeps the memory of
// a large one close to the most that has been live. The arrays hold no pointers, so a
// collection is cheap, unless there are as many as a table of small graphs has.
// The user's own GOGC wins.
func tuneCollector() {
	if os.Getenv("GOGC") == "" {
		retune(0)
	}
}

// retune runs after each collection, with the most that was live after an earlier one.
func retune(peak uint64) {
	const (
		leastHeap   = 4 << 20  // the runtime reckons with at least this
		leastGrowth = 5        // percent of the live heap
		perObject   = 1 << 10  // bytes of growth that repay marking one, up to the live heap again
		besideHeap  = 16 << 20 // for the runtime itself
	)
	heap := []metrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/gc/heap/objects:objects"}}
	metrics.Read(heap)
	live, objects := max(leastHeap, heap[0].Value.Uint64()), heap[1].Value.Uint64()
	goal := min(max(freeHeap, live+min(live, perObject*objects)), memoryLimit()/4)
	percent := max(leastGrowth, int(100*goal/live)-100)
	debug.SetGCPercent(percent)
	// Gaps that large arrays do not fit into stay resident, unless a limit makes the runtime return them.
	if peak = max(peak, live); peak > freeHeap {
		debug.SetMemoryLimit(int64(min(max(peak, live+live/100*uint64(percent))+besideHeap, memoryLimit())))
	}
	runtime.AddCleanup(new([64]byte), retune, peak)
}

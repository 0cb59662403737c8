package main

import (
	"context"
	"fmt"
	"runtime"
	"runtime/debug"

	"github.com/cutsql/cutsql/algorithms"
	"github.com/cutsql/cutsql/internal/par"
)

// scaling shows, for whole processes on the graphs of --large, the gain from more threads
// and the peak of memory.
func (b *bench) scaling() {
	b.table(fmt.Sprintf("Whole processes on 1 thread and on %d", b.threads), "graph", "run", "one", "several", "gain", "peak bytes an edge")
	alone := *b
	alone.threads = 1
	for _, g := range b.where((*graph).huge) {
		for _, effort := range b.efforts {
			for _, parts := range b.parts {
				flags := bare + "--effort " + effort
				m := b.medians(alone.solver(g, partition(parts), flags), b.solver(g, partition(parts), flags))
				if m[0].objective != m[1].objective {
					check(fmt.Errorf("the cut of %s depends on the threads", g.name))
				}
				b.row(g.name, fmt.Sprintf("%s, k = %d", effort, parts), inSeconds(m[0].wall), inSeconds(m[1].wall), short(m[0].wall/m[1].wall), g.perEdge(m[1]))
			}
		}
	}
}

// plainMemory shows the peak of a run with no options on the graphs of --large.
func (b *bench) plainMemory() {
	b.table("Plain runs", "graph", "whole process", "peak bytes an edge")
	for _, g := range b.where((*graph).huge) {
		o := b.medians(b.plainRun(g))[0]
		b.row(g.name, inSeconds(o.wall), g.perEdge(o))
	}
}

func inSeconds(seconds float64) string { return fmt.Sprintf("%.1f s", seconds) }

func (g *graph) perEdge(o outcome) string { return short(o.peakBytes / float64(g.size)) }

// span measures the critical path of solving, from the task pool. It solves in this process.
func (b *bench) span() {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1)) // so that the collector's work counts too
	b.table("Work over the critical path", "graph", "run", "work", "critical path", "ratio")
	for _, g := range b.where((*graph).huge) {
		var edges []algorithms.Edge
		for e := range g.edges {
			edges = append(edges, algorithms.Edge{Src: int32(e.Src), Dst: int32(e.Dst), Capacity: e.Capacity})
		}
		whole := must(algorithms.NewGraph(g.nodes, edges, nil))
		for _, effort := range b.efforts {
			for _, parts := range b.parts {
				solver := must(algorithms.NewSolver(whole, algorithms.Options{Effort: algorithms.Effort(effort), Seed: 1, Threads: 64, NoBound: true}))
				debug.FreeOSMemory()
				work, critical := par.Span(func() {
					must(solver.Solve(context.Background(), algorithms.Partition{Parts: parts, Imbalance: partition(parts).imbalance}))
				})
				b.row(g.name, fmt.Sprintf("%s, k = %d", effort, parts), inSeconds(work.Seconds()), fmt.Sprint(critical.Milliseconds(), " ms"), short(work.Seconds()/critical.Seconds()))
			}
		}
	}
}

package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
)

const fastBisection = bare + "--effort fast --problem partition --imbalance 0.05"

// inSQLite returns a program that runs cutsql on a fresh copy of a database, and
// then has it recompute what it stored.
func (b *bench) inSQLite(database []byte, flags string) func(seed int) outcome {
	return func(seed int) outcome {
		path := b.writeFile("run.db", database)
		// Otherwise cutsql's commit would pay for flushing the copy.
		file := must(os.Open(path))
		check(file.Sync())
		check(file.Close())
		_, cost := execute(b.command(flags, "--db", path, "--seed", fmt.Sprint(seed)))
		execute(exec.Command(b.cutsql, "verify", "--db", path))
		return outcome{process: cost}
	}
}

// process times whole processes, reading and writing included.
func (b *bench) process() {
	b.table("Whole processes from 100,000 edges, over gpmetis's", "graph", "gpmetis", "fast, Parquet", "fast, SQLite", "plain `run --db`", "fast's cut")
	means := make([]ratios, 4)
	large := b.where(func(g *graph) bool { return plain(g) && g.large() })
	for _, g := range large {
		database := b.database(g)
		m := b.medians(b.runPeer(gpmetis, g, bisection()),
			b.solver(g, bisection(), bare+"--effort fast"), b.inSQLite(database, fastBisection), b.inSQLite(database, ""))
		cells := []string{g.name, fmt.Sprintf("%.0f ms", 1000*m[0].wall)}
		for i, o := range m[1:] {
			means[i].add(o.wall, m[0].wall)
			cells = append(cells, short(o.wall/m[0].wall))
		}
		means[3].add(m[1].objective, m[0].objective)
		b.row(append(cells, short(m[1].objective/m[0].objective))...)
	}
	b.row("geometric mean", "", means[0].mean(), means[1].mean(), means[2].mean(), means[3].mean())
	if len(large) > 0 {
		b.timeLimits(large[len(large)-1])
	}
}

func (b *bench) timeLimits(g *graph) {
	b.table("--time-limit, strong effort, on "+g.name, "limit", "seconds, k = 2", "cut", "seconds, sparsest with its bound")
	for _, limit := range []string{"0.2s", "1s", "3s"} {
		flags := "--effort strong --time-limit " + limit
		m := b.medians(b.solver(g, bisection(), flags+bare), b.solver(g, question{problem: "sparsest"}, flags+" --keep-jtrees 0"))
		b.row(limit, fmt.Sprintf("%.2f", m[0].seconds), fmt.Sprint(m[0].objective), fmt.Sprintf("%.2f", m[1].seconds))
	}
}

var generators = map[string]func(size int) *graph{"mesh": mesh, "power-law": func(size int) *graph { return powerLaw(size, 1) }}

// scale shows how time, memory, cut and gap grow with a graph.
func (b *bench) scale() {
	b.table("Generated graphs: k = 2 at default effort, with its bound", "graph", "edges", "whole process", "for a million edges", "peak bytes an edge", "cut", "gap")
	for _, kind := range b.kinds {
		for _, millions := range b.millions {
			g := generators[kind](millions * 1_000_000)
			g.parquet = b.writeParquet("generated", g.edges)
			o := b.medians(b.solver(g, bisection(), "--keep-jtrees 0"))[0]
			b.row(g.name, fmt.Sprint(millions, " million"), inSeconds(o.wall), inSeconds(o.wall/float64(millions)), g.perEdge(o), fmt.Sprintf("%.0f", o.objective), short(o.gap))
		}
	}
}

// many shows how time grows with the number of graphs.
func (b *bench) many() {
	b.table("Many graphs of 100 edges, plain `run --db`", "graphs", "seconds", "ms a graph")
	for _, count := range []int{1000, 10_000} {
		graphs := make([]*graph, count)
		for i := range graphs {
			graphs[i] = powerLaw(100, uint64(i))
			graphs[i].name = fmt.Sprint("g", i)
		}
		wall := b.medians(b.inSQLite(b.database(graphs...), ""))[0].wall
		b.row(fmt.Sprint(count), fmt.Sprintf("%.1f", wall), fmt.Sprintf("%.2f", 1000*wall/float64(count)))
	}
}

// plainRun returns a program that runs cutsql with no options, from Parquet to Parquet.
func (b *bench) plainRun(g *graph) func(seed int) outcome {
	return func(seed int) outcome {
		folder := filepath.Join(b.scratch, "results")
		check(os.RemoveAll(folder))
		forgetPeak()
		_, cost := execute(b.command("", "--edges", g.parquet, "--out", folder, "--seed", fmt.Sprint(seed)))
		return outcome{process: cost}
	}
}

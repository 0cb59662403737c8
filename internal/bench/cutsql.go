package main

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/parquet-go/parquet-go"
)

// outcome is one program's answer to one question.
type outcome struct {
	objective  float64 // recomputed from part
	gap        float64
	seconds    float64 // by the program's own clock, without reading and writing
	part       []int32
	overweight bool // a peer's part exceeds the limit; of medians, with any seed
	process
}

// process is what a whole process cost.
type process struct {
	wall, peakBytes float64
}

func execute(command *exec.Cmd) (string, process) {
	start := time.Now()
	output, err := command.CombinedOutput()
	if err != nil {
		check(fmt.Errorf("%s: %w\n%s", command, err, output))
	}
	return string(output), process{time.Since(start).Seconds(), peakBytes(command.ProcessState)}
}

// bare are the flags that leave out what no peer does.
const bare = " --bound off --keep-jtrees 0 "

func (b *bench) command(flags string, more ...string) *exec.Cmd {
	return exec.Command(b.cutsql, slices.Concat([]string{"run", "--threads", strconv.Itoa(b.threads)}, strings.Fields(flags), more)...)
}

// flags says the question on cutsql's command line.
func (b *bench) flags(q question) []string {
	flags := []string{"--problem", q.problem}
	if q.problem == "partition" {
		flags = append(flags, "--parts", strconv.Itoa(q.parts), "--imbalance", fmt.Sprint(q.imbalance))
	}
	if q.demands != nil {
		text := bytes.NewBufferString("src,dst,demand\n")
		for _, e := range q.demands {
			fmt.Fprintf(text, "%d,%d,%v\n", e.Src, e.Dst, e.Capacity)
		}
		flags = append(flags, "--demands", b.writeFile("demands.csv", text.Bytes()))
	}
	if q.terminals != nil {
		text := bytes.NewBufferString("node,label\n")
		for label, nodes := range q.terminals {
			for _, v := range nodes {
				fmt.Fprintf(text, "%d,%d\n", v, label)
			}
		}
		flags = append(flags, "--terminals", b.writeFile("terminals.csv", text.Bytes()))
	}
	return flags
}

// solve runs cutsql from Parquet to Parquet.
func (b *bench) solve(g *graph, q question, seed int, flags string) outcome {
	folder := filepath.Join(b.scratch, "results")
	check(os.RemoveAll(folder))
	if g.huge() {
		forgetPeak()
	}
	var o outcome
	_, o.process = execute(b.command(flags, append(b.flags(q), "--seed", strconv.Itoa(seed), "--edges", g.parquet, "--out", folder)...))
	result := must(parquet.ReadFile[struct {
		Objective  float64 `parquet:"objective"`
		LowerBound float64 `parquet:"lower_bound,optional"`
		Seconds    float64 `parquet:"seconds"`
	}](filepath.Join(folder, "cut_results.parquet")))[0]
	o.part = slices.Repeat([]int32{-1}, g.nodes)
	for _, member := range must(parquet.ReadFile[struct {
		Node int64 `parquet:"node"`
		Part int64 `parquet:"part"`
	}](filepath.Join(folder, "cut_members.parquet"))) {
		o.part[member.Node] = int32(member.Part)
	}
	o.objective, o.seconds = q.score(g, o.part), result.Seconds
	if o.gap = o.objective / result.LowerBound; math.Abs(o.objective-result.Objective) > 1e-9*o.objective || o.gap < 1-1e-9 {
		check(fmt.Errorf("%s on %s is %g, but stored as %g with bound %g", q.problem, g.name, o.objective, result.Objective, result.LowerBound))
	}
	return o
}

// medians runs each program once for each seed, in turn so that they share the
// machine's moods, and returns the medians of each program's figures.
func (b *bench) medians(programs ...func(seed int) outcome) []outcome {
	runs := make([][]outcome, len(programs))
	for seed := 1; seed <= b.runs; seed++ {
		for i, program := range programs {
			runs[i] = append(runs[i], program(seed))
		}
	}
	medians := make([]outcome, len(programs))
	for i, r := range runs {
		of := func(figure func(outcome) float64) float64 {
			values := make([]float64, len(r))
			for j, o := range r {
				values[j] = figure(o)
			}
			slices.Sort(values)
			return values[len(values)/2]
		}
		medians[i] = outcome{
			objective: of(func(o outcome) float64 { return o.objective }), gap: of(func(o outcome) float64 { return o.gap }),
			seconds:    of(func(o outcome) float64 { return o.seconds }),
			overweight: slices.ContainsFunc(r, func(o outcome) bool { return o.overweight }),
			process:    process{of(func(o outcome) float64 { return o.wall }), of(func(o outcome) float64 { return o.peakBytes })},
		}
	}
	return medians
}

// solver is solve as a program for medians.
func (b *bench) solver(g *graph, q question, flags string) func(seed int) outcome {
	return func(seed int) outcome { return b.solve(g, q, seed, flags) }
}

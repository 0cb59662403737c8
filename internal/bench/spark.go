package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"sort"
	"strconv"
	"strings"
	"time"

	"github.com/parquet-go/parquet-go"
)

// social returns a network with communities at every scale: nodes of heavy-tailed degree on a
// ring, and links of heavy-tailed length. Each node's first link is short.
func social(size int) *graph {
	const reach = 200
	g := &graph{name: "social", nodes: size * 3 / 20, size: size}
	g.edges = func(yield func(edge) bool) {
		random, ring, length := rand.New(rand.NewPCG(1, 3)), make([]float64, g.nodes), 0.0
		tail := func(exponent float64) float64 { return math.Pow(1-random.Float64(), -1/exponent) }
		for v := range ring {
			length += tail(1.5)
			ring[v] = length
		}
		for made := 0; made < size; {
			u, v := made, (made+1+random.IntN(reach))%g.nodes
			if made >= g.nodes {
				from := random.Float64() * length
				to := math.Mod(from+reach*(tail(0.45)-1), length)
				u, v = sort.SearchFloat64s(ring, from), sort.SearchFloat64s(ring, to)
			}
			if u == v {
				continue
			}
			if made++; !yield(edge{int64(u), int64(v), 1}) {
				return
			}
		}
	}
	return g
}

// Node v has the id v · scatterBy modulo 2⁶⁴, and gatherBy is the inverse.
const scatterBy, gatherBy = 0x9e3779b97f4a7c15, 0xf1de83e19937733d

// spark compares runs on Spark with those of the command, once each and as whole processes.
// --python must have the package cutsql, with its extra spark.
func (b *bench) spark() {
	q := partition(16)
	b.table("On Spark: k = 16, fast effort, scattered ids, tasks of a sixteenth of the edges, a Java heap of 1 GB",
		"graph", "edges", "`cutsql run`", "its memory", "Spark", "its largest worker", "its Java", "time over `run`'s", "cut over `run`'s", "time over a third's")
	for _, generate := range []func(int) *graph{mesh, social} {
		third := 0.0
		for _, g := range []*graph{generate(b.sparkEdges / 3), generate(b.sparkEdges)} {
			g.parquet = b.writeParquet("scattered", func(yield func(edge) bool) {
				for e := range g.edges {
					if !yield(edge{int64(uint64(e.Src) * scatterBy), int64(uint64(e.Dst) * scatterBy), e.Capacity}) {
						return
					}
				}
			})
			flags := slices.Concat(b.flags(q), strings.Fields(bare), []string{"--effort", "fast", "--edges", g.parquet})
			_, alone := execute(b.command("", append(flags, "--out", b.fresh("alone"))...))
			wall, peaks := b.onSpark(append(flags, "--task-edges", strconv.Itoa(g.size/16)))
			cut := q.score(g, b.gathered(g, "spark/cut_members.parquet/*.parquet")) / q.score(g, b.gathered(g, "alone/cut_members.parquet"))
			growth := ""
			if third > 0 {
				growth = short(wall / third)
			}
			third = wall
			gigabytes := func(bytes float64) string { return fmt.Sprintf("%.2f GB", bytes/1e9) }
			b.row(g.name, strconv.Itoa(g.size), fmt.Sprintf("%.1f s", alone.wall), gigabytes(alone.peakBytes), fmt.Sprintf("%.0f s", wall),
				gigabytes(peaks["cutsql"]), gigabytes(peaks["java"]), short(wall/alone.wall), short(cut), growth)
		}
	}
	b.manyOnSpark()
}

func (b *bench) manyOnSpark() {
	type row struct {
		Graph int64 `parquet:"graph"`
		edge
	}
	path := filepath.Join(b.scratch, "many.parquet")
	var rows []row
	for i := range b.sparkGraphs {
		for e := range powerLaw(100, uint64(i)).edges {
			rows = append(rows, row{int64(i), e})
		}
	}
	check(parquet.WriteFile(path, rows, parquet.Compression(&parquet.Snappy), parquet.MaxRowsPerRowGroup(1<<20)))
	_, alone := execute(b.command("", "--edges", path, "--out", b.fresh("alone")))
	wall, _ := b.onSpark([]string{"--edges", path})
	type result struct {
		ID        int64   `parquet:"cut_id"`
		Graph     string  `parquet:"graph"`
		Objective float64 `parquet:"objective"`
	}
	got := readAll[result](b, "spark/cut_results.parquet/*.parquet")
	slices.SortFunc(got, func(a, b result) int { return int(a.ID - b.ID) })
	if !slices.Equal(got, readAll[result](b, "alone/cut_results.parquet")) {
		check(fmt.Errorf("the %d cuts on Spark are not those of a single machine", len(got)))
	}
	b.table("On Spark: graphs of 100 edges, plain run", "graphs", "`cutsql run`", "Spark", "ratio")
	b.row(strconv.Itoa(b.sparkGraphs), fmt.Sprintf("%.0f s", alone.wall), fmt.Sprintf("%.0f s", wall), short(wall/alone.wall))
}

func (b *bench) fresh(name string) string {
	check(os.RemoveAll(filepath.Join(b.scratch, name)))
	return filepath.Join(b.scratch, name)
}

func readAll[Row any](b *bench, pattern string) (rows []Row) {
	for _, path := range must(filepath.Glob(filepath.Join(b.scratch, pattern))) {
		rows = append(rows, must(parquet.ReadFile[Row](path))...)
	}
	return rows
}

// gathered reads the members of a graph with scattered ids.
func (b *bench) gathered(g *graph, pattern string) []int32 {
	part := slices.Repeat([]int32{-1}, g.nodes)
	for _, member := range readAll[struct {
		Node int64 `parquet:"node"`
		Part int32 `parquet:"part"`
	}](b, pattern) {
		part[uint64(member.Node)*gatherBy] = member.Part
	}
	return part
}

// onSpark runs into the folder spark. It returns the wall time, Spark's start included, and the
// most memory that any one process of each name was seen to have had.
func (b *bench) onSpark(flags []string) (wall float64, peaks map[string]float64) {
	command := exec.Command(b.python, append([]string{
		"-m", "cutsql.spark", "--master", fmt.Sprintf("local[%d]", b.threads), "--conf", "spark.driver.memory=1g", "--out", b.fresh("spark"),
	}, flags...)...)
	peaks = map[string]float64{}
	done, watched := make(chan struct{}), make(chan struct{})
	go func() {
		defer close(watched)
		for {
			select {
			case <-done:
				return
			case <-time.After(200 * time.Millisecond):
				watchChildren(strconv.Itoa(os.Getpid()), peaks)
			}
		}
	}()
	defer func() {
		close(done)
		<-watched
	}()
	_, cost := execute(command)
	return cost.wall, peaks
}

// watchChildren notes the peak memory of a process's descendants, where Linux's /proc shows it.
func watchChildren(pid string, peaks map[string]float64) {
	lists, _ := filepath.Glob("/proc/" + pid + "/task/*/children")
	for _, list := range lists {
		children, _ := os.ReadFile(list) // any process may have ended
		for child := range strings.FieldsSeq(string(children)) {
			status, _ := os.ReadFile("/proc/" + child + "/status")
			words := strings.Fields(string(status))
			if at := slices.Index(words, "VmHWM:"); at > 0 {
				peaks[words[1]] = max(peaks[words[1]], 1024*must(strconv.ParseFloat(words[at+1], 64)))
			}
			watchChildren(child, peaks)
		}
	}
}

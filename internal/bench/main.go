// Command bench runs cutsql beside other partitioners, recomputes every cut
// from its members, and prints the tables of docs/performance.md.
//
//	go run ./internal/bench --graphs ../shared/graphs
//
// The folder holds NAME.edges.csv.gz files with a header and the columns src,
// dst and capacity, nodes numbered from 0. NAME.demands.csv.gz, reference.tsv
// and reference-demand.tsv are used where present. gpmetis must be on PATH. The
// other peers are the Python packages mtkahypar, kaminpar and kahip, in the
// interpreter that --python names. One that is missing is skipped.
//
// The folder of --backbones holds the same files for directed networks, with
// NAME.nodes.csv.gz for nodes without transit. Its sections need the package highspy.
//
// The folder of --large holds METIS files without weights, which join the graphs in cuts,
// and are the only ones in threads, memory and span.
//
// A ratio of cuts and the ratio of times beside it come from the same graphs, and
// partitions are compared with peers that ran in the same run. Stored cuts serve
// only where there is no peer to run: for sparsest, conductance, balanced, demand
// and the records for k = 2.
package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// bench holds what all sections share.
type bench struct {
	folder, backbones string

	graphs   []*graph
	runs     int // of everything timed, each with its own seed
	threads  int
	parts    []int
	millions []int
	efforts  []string
	kinds    []string
	peers    []peer // the first is the base of the ratios
	python   string
	scratch  string
	cutsql   string
	out      io.Writer

	sparkEdges, sparkGraphs int
}

var sections = map[string]func(*bench){
	"cuts": (*bench).cuts, "sparse": (*bench).sparse, "jtrees": (*bench).jtrees,
	"bounds": (*bench).bounds, "demands": (*bench).demands,
	"index": (*bench).index, "reuse": (*bench).reuse, "ablation": (*bench).ablation, "cut-tree": (*bench).cutTree,
	"constraints": (*bench).constraints, "traffic": (*bench).traffic, "scenarios": (*bench).scenarios,
	"process": (*bench).process, "scale": (*bench).scale, "many": (*bench).many,
	"threads": (*bench).scaling, "memory": (*bench).plainMemory, "span": (*bench).span,
	"spark": (*bench).spark,
}

func main() {
	if err := run(os.Args[1:], os.Stdout); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func run(args []string, out io.Writer) (err error) {
	flags := flag.NewFlagSet("bench", flag.ExitOnError)
	only := flags.String("sections", "cuts,sparse,jtrees,bounds,demands,process,scale", "the `sections` to run")
	names := flags.String("only", "", "the `names` of the graphs to use (default all)")
	efforts := flags.String("efforts", "fast,default,strong", "cutsql's `efforts` in cuts, sparse and bounds")
	peers := flags.String("peers", strings.Join(peerNames(), ","), "the `peers` in cuts; ratios are over the first")
	large := flags.String("large", "", "a `folder` of METIS files of millions of edges, for cuts, threads, memory and span")
	millions := flags.String("millions", "1,3,10", "the `sizes` of the graphs in scale, in millions of edges")
	kinds := flags.String("kinds", "mesh,power-law", "the `kinds` of graph in scale")
	parts := flags.String("parts", "2,16", "the `values` of k in cuts")
	b := &bench{out: out}
	flags.StringVar(&b.folder, "graphs", "", "the `folder` of graphs")
	flags.StringVar(&b.backbones, "backbones", "", "the `folder` of directed networks, for traffic and scenarios")
	flags.StringVar(&b.python, "python", "python3", "the `interpreter` that has the peers' packages")
	flags.StringVar(&b.cutsql, "cutsql", "", "the `binary` to measure (default built from this checkout)")
	flags.IntVar(&b.threads, "threads", 2, "for each program that can use several")
	flags.IntVar(&b.runs, "runs", 3, "how many seeds to take medians over")
	flags.IntVar(&b.sparkEdges, "spark-edges", 30_000_000, "the `edges` of the larger graphs in spark; the smaller have a third")
	flags.IntVar(&b.sparkGraphs, "spark-graphs", 100_000, "how many `graphs` of 100 edges spark solves")
	if err := flags.Parse(args); err != nil {
		return err
	}
	if b.folder == "" || b.runs < 1 {
		return errors.New("--graphs must name a folder, and --runs be at least 1")
	}
	if b.scratch, err = os.MkdirTemp("", "cutsql-bench"); err != nil {
		return err
	}
	defer func() {
		err = errors.Join(err, os.RemoveAll(b.scratch))
		if cause := recover(); cause != nil {
			failed, ok := cause.(failure)
			if !ok {
				panic(cause)
			}
			err = failed.error
		}
	}()
	chosen := choose("section", *only, slices.Sorted(maps.Keys(sections)))
	b.efforts = choose("effort", *efforts, []string{"fast", "default", "strong"})
	b.kinds = choose("kind", *kinds, slices.Sorted(maps.Keys(generators)))
	b.parts, b.millions = numbers(*parts), numbers(*millions)
	b.peers = b.installed(choose("peer", *peers, peerNames()))
	if b.cutsql == "" {
		b.cutsql = filepath.Join(b.scratch, "cutsql")
		execute(exec.Command("go", "build", "-o", b.cutsql, "github.com/cutsql/cutsql/cmd/cutsql"))
	}
	if b.graphs = b.load(b.folder, *names); *large != "" {
		b.loadMetis(*large)
	}
	for _, name := range chosen {
		sections[name](b)
	}
	return nil
}

func numbers(list string) (values []int) {
	for field := range strings.SplitSeq(list, ",") {
		values = append(values, must(strconv.Atoi(field)))
	}
	return values
}

// choose splits a list at its commas, and refuses a name that is not known.
func choose(what, list string, known []string) []string {
	names := strings.Split(list, ",")
	for _, name := range names {
		if !slices.Contains(known, name) {
			check(fmt.Errorf("there is no %s %q; choose from %s", what, name, strings.Join(known, ", ")))
		}
	}
	return names
}

// failure ends the benchmark: no figure is worth printing after an error.
type failure struct{ error }

func check(err error) {
	if err != nil {
		panic(failure{err})
	}
}

func must[T any](value T, err error) T {
	check(err)
	return value
}

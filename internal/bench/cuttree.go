package main

import (
	"bytes"
	_ "embed"
	"fmt"
	"math"
	"os/exec"
	"slices"
	"strconv"
	"strings"
)

//go:embed cuttree.py
var cutTreeDriver string

// cutTreeEdges is the size up to which igraph takes minutes, and not hours.
const cutTreeEdges = 50_000

// cutTree times the Gomory-Hu tree beside igraph's, once. All cut trees of a graph have the
// same capacities, so it compares those. Our time is the whole process, with a minimum cut
// and SQLite, and igraph's is its one call.
func (b *bench) cutTree() {
	if exec.Command(b.python, "-c", "import igraph").Run() != nil {
		must(fmt.Fprintf(b.out, "Skipped the cut tree: %s cannot import igraph.\n", b.python))
		return
	}
	b.table("The cut tree, beside igraph's", "graph", "edges", "igraph", "cutsql", "igraph over cutsql")
	for _, g := range b.where(func(g *graph) bool { return g.size <= cutTreeEdges }) {
		db, _, cost := b.inDatabase(g, bare+"--problem mincut --cut-tree")
		var ours []float64
		check(db.Select(&ours, "SELECT capacity FROM cut_tree ORDER BY capacity"))
		check(db.Close())
		var text bytes.Buffer
		for e := range g.edges {
			fmt.Fprintln(&text, e.Src, e.Dst, e.Capacity)
		}
		output, _ := execute(exec.Command(b.python, b.writeFile("cuttree.py", []byte(cutTreeDriver)), b.writeFile("edges.txt", text.Bytes())))
		var figures []float64
		for field := range strings.FieldsSeq(output) {
			figures = append(figures, must(strconv.ParseFloat(field, 64)))
		}
		if !slices.EqualFunc(ours, figures[1:], func(a, b float64) bool { return math.Abs(a-b) <= 1e-9*b }) {
			check(fmt.Errorf("the cut tree of %s has other capacities than igraph's", g.name))
		}
		b.row(g.name, fmt.Sprint(g.size), fmt.Sprintf("%.2f s", figures[0]), fmt.Sprintf("%.2f s", cost.wall), short(figures[0]/cost.wall))
	}
}

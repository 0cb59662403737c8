package main

import (
	"bytes"
	"compress/gzip"
	"encoding/csv"
	"errors"
	"fmt"
	"io/fs"
	"iter"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// These divide the graphs into classes.
const (
	largeEdges = 100_000
	hugeEdges  = 1_000_000
)

type edge struct {
	Src      int64   `parquet:"src"`
	Dst      int64   `parquet:"dst"`
	Capacity float64 `parquet:"capacity"`
}

// graph is the benchmark's own view of a graph, apart from the code it judges.
type graph struct {
	name        string
	nodes, size int
	edges       iter.Seq[edge]
	demands     []edge
	reference   map[string]float64 // by column of the reference tables
	mesh        bool
	parquet     string // the edges, for cutsql
	metis       string // the edges, for its peers; empty for a graph with demands
}

func (g *graph) large() bool { return g.size >= largeEdges && !g.huge() }

func (g *graph) huge() bool { return g.size >= hugeEdges }

// load reads the listed graphs of the folder, or with an empty list all, and writes
// each in the forms that the programs read.
func (b *bench) load(folder, list string) []*graph {
	var graphs []*graph
	references := append(readTable(filepath.Join(folder, "reference.tsv")), readTable(filepath.Join(folder, "reference-demand.tsv"))...)
	credits := readTable(filepath.Join(folder, "credits.tsv"))
	var names []string
	for _, path := range must(filepath.Glob(filepath.Join(folder, "*.edges.csv.gz"))) {
		names = append(names, strings.TrimSuffix(filepath.Base(path), ".edges.csv.gz"))
	}
	if list != "" {
		names = choose("graph", list, names)
	}
	for _, name := range names {
		edges := readEdges(filepath.Join(folder, name+".edges.csv.gz"))
		g := &graph{
			name: name, size: len(edges), edges: slices.Values(edges),
			demands: readEdges(filepath.Join(folder, name+".demands.csv.gz")), reference: map[string]float64{},
		}
		for _, e := range edges {
			g.nodes = max(g.nodes, int(e.Src)+1, int(e.Dst)+1)
		}
		for _, row := range slices.Concat(references, credits) {
			for column, cell := range row {
				if value, err := strconv.ParseFloat(cell, 64); err == nil && row["name"] == g.name {
					g.reference[column] = value
				}
			}
			g.mesh = g.mesh || row["name"] == g.name && row["kind"] == "mesh"
		}
		g.parquet = b.writeParquet(g.name, g.edges)
		if g.demands == nil {
			g.metis = b.writeMetis(g)
		}
		graphs = append(graphs, g)
	}
	if graphs == nil {
		check(fmt.Errorf("%s has no NAME.edges.csv.gz files", folder))
	}
	slices.SortStableFunc(graphs, func(a, b *graph) int { return a.size - b.size })
	return graphs
}

// where returns the graphs that pass a test.
func (b *bench) where(keep func(*graph) bool) []*graph {
	return slices.DeleteFunc(slices.Clone(b.graphs), func(g *graph) bool { return !keep(g) })
}

func plain(g *graph) bool { return g.demands == nil }

// readRecords returns nil for a file that does not exist.
func readRecords(path string, separator rune) [][]string {
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	check(err)
	reader := csv.NewReader(bytes.NewReader(data))
	if strings.HasSuffix(path, ".gz") {
		reader = csv.NewReader(must(gzip.NewReader(bytes.NewReader(data))))
	}
	reader.Comma, reader.LazyQuotes = separator, true
	return must(reader.ReadAll())
}

func readEdges(path string) (edges []edge) {
	for i, record := range readRecords(path, ',') {
		if i > 0 {
			edges = append(edges, edge{
				must(strconv.ParseInt(record[0], 10, 32)), must(strconv.ParseInt(record[1], 10, 32)), must(strconv.ParseFloat(record[2], 64)),
			})
		}
	}
	return edges
}

func readTable(path string) (rows []map[string]string) {
	records := readRecords(path, '\t')
	for i := 1; i < len(records); i++ {
		row := map[string]string{}
		for j, cell := range records[i] {
			row[records[0][j]] = cell
		}
		rows = append(rows, row)
	}
	return rows
}

func (g *graph) neighbours() [][]int64 {
	neighbours := make([][]int64, g.nodes)
	for e := range g.edges {
		neighbours[e.Src], neighbours[e.Dst] = append(neighbours[e.Src], e.Dst), append(neighbours[e.Dst], e.Src)
	}
	return neighbours
}

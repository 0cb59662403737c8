package main

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/cutsql/cutsql/internal/testtool"
)

func TestTwoCliquesAreCutAtTheirBridge(t *testing.T) {
	testtool.Find(t, "gpmetis")
	var file bytes.Buffer
	text := gzip.NewWriter(&file)
	must(fmt.Fprint(text, "src,dst,capacity\n0,20,1\n"))
	for v := range 40 {
		for u := v / 20 * 20; u < v; u++ {
			must(fmt.Fprintf(text, "%d,%d,1\n", u, v))
		}
	}
	check(text.Close())
	folder := t.TempDir()
	check(os.WriteFile(filepath.Join(folder, "cliques.edges.csv.gz"), file.Bytes(), 0o600))
	check(os.WriteFile(filepath.Join(folder, "reference.tsv"), []byte("name\tmetis_k2\trecord_k2\tsparsest\ncliques\t4\t2\t0.05\n"), 0o600))
	var out strings.Builder
	if err := run([]string{"--graphs", folder, "--sections", "cuts,sparse,jtrees,bounds", "--runs", "1",
		"--parts", "2", "--python", filepath.Join(folder, "absent")}, &out); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{
		"Skipped kahip-strong", "| cliques | 381 | 1 in ",
		"| cutsql default | all | 1 | 1.000 |", // over this run's gpmetis, not over the stored 4
		"| cutsql default | all | 1 | 0.500 |", // over the record
		"| sparsest, default | under 100,000 edges | 1 | 1.000 |",
	} {
		if !strings.Contains(out.String(), want) {
			t.Errorf("no %q in\n%s", want, &out)
		}
	}
}

func TestCutsAndTimesComeFromTheSameGraphs(t *testing.T) {
	var c comparison
	c.add(&graph{size: 10}, outcome{objective: 1, seconds: 0.04}, outcome{objective: 2, seconds: 0}) // too quick for its clock
	c.add(&graph{size: largeEdges}, outcome{objective: 9, seconds: 10}, outcome{objective: 8, seconds: 1})
	var out strings.Builder
	(&bench{out: &out}).summarize("x", c)
	want := "| x | all | 2 | 0.750 | 20.0 | 1.125 | 40.0 |\n" +
		"| x | under 100,000 edges | 1 | 0.500 | 40.0 | 0.500 | 40.0 |\n" +
		"| x | from 100,000 edges | 1 | 1.125 | 10.0 | 1.125 | 10.0 |\n"
	if out.String() != want {
		t.Errorf("got\n%swant\n%s", &out, want)
	}
}

func TestAnOverweightPartIsRefused(t *testing.T) {
	g := mesh(30)
	part := make([]int32, g.nodes)
	part[0] = 1
	defer func() {
		if _, refused := recover().(failure); !refused {
			t.Error("a partition of 1 and 15 nodes passed")
		}
	}()
	bisection().score(g, part)
}

func TestGeneratedGraphsHaveTheirStatedSize(t *testing.T) {
	for _, g := range []*graph{mesh(1000), powerLaw(1000, 1)} {
		ends := 0
		for v, row := range g.neighbours() {
			if ends += len(row); len(row) == 0 {
				t.Errorf("%s: node %d has no edge", g.name, v)
			}
		}
		if ends != 2*g.size {
			t.Errorf("%s has %d edges, not %d", g.name, ends/2, g.size)
		}
	}
}

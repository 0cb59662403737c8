package main

import (
	"path/filepath"
	"testing"
)

func TestSummaryExplainsItself(t *testing.T) {
	db := minCutOfPath(t)
	run := []string{"run", "--db", db, "--edges", filepath.Join(filepath.Dir(db), "edges.csv")}
	for _, c := range []struct {
		want string
		args []string
	}{
		{"sparsest: 1 = capacity ÷ weight of the lighter side (cut 2)\n  Cutting 1 link (capacity 1) separates 1 of 3 nodes.", []string{"--problem", "sparsest"}},
		{"  The same cut as for sparsest.\n  Proven optimal.\n\nStored", nil},
		{"members --param part=0 --param cut=", []string{"--problem", "partition"}},
		{"no further cut that really differs", []string{"--problem", "mincut", "--top", "9"}},
	} {
		expectCall(t, 0, c.want, append(run, c.args...)...)
	}
}

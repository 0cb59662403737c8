package main

import (
	"bufio"
	"bytes"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

// loadMetis adds the NAME.graph files of a folder: METIS files without weights or comments.
// They are read anew each time, so that the benchmark stays small.
func (b *bench) loadMetis(folder string) {
	paths := must(filepath.Glob(filepath.Join(folder, "*.graph")))
	if paths == nil {
		check(fmt.Errorf("%s has no NAME.graph files", folder))
	}
	for _, path := range paths {
		g := &graph{name: strings.TrimSuffix(filepath.Base(path), ".graph"), metis: filepath.Join(b.scratch, filepath.Base(path))}
		check(os.Symlink(must(filepath.Abs(path)), g.metis)) // gpmetis writes beside its input
		g.edges = func(yield func(edge) bool) {
			file := must(os.Open(path))
			defer func() { check(file.Close()) }()
			lines := bufio.NewScanner(file)
			lines.Buffer(nil, math.MaxInt32)
			lines.Scan()
			must(fmt.Sscan(lines.Text(), &g.nodes, &g.size))
			for v := int64(0); lines.Scan(); v++ {
				for field := range bytes.FieldsSeq(lines.Bytes()) {
					if u := int64(must(strconv.Atoi(string(field)))) - 1; v < u && !yield(edge{v, u, 1}) {
						return
					}
				}
			}
			check(lines.Err())
		}
		g.parquet, b.graphs = b.writeParquet(g.name, g.edges), append(b.graphs, g)
	}
}

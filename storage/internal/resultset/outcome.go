package resultset

import (
	"cmp"
	"fmt"
	"iter"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/cutsql/cutsql/algorithms"
	"github.com/cutsql/cutsql/internal/model"
)

// Meta returns cutsql_meta, which belongs to no run.
func Meta(schemaVersion int) Table {
	type entry struct {
		Key   string `db:"key"`
		Value string `db:"value"`
	}
	return ofStructs("cutsql_meta", 1, []entry{{"schema_version", strconv.Itoa(schemaVersion)}})
}

// Of returns the tables of a numbered outcome, each after those it refers to.
// They may be read at the same time. An empty outcome gives their shapes.
func Of(outcome *model.Outcome) []Table {
	var (
		solved solved
		graphs []model.Graph
		cuts   []model.Cut
		jtrees []model.JTree
	)
	for _, s := range outcome.Solutions {
		if len(s.Cuts) == 0 {
			continue
		}
		solved.graphs, cuts = append(solved.graphs, s), append(cuts, s.Cuts...)
		graphs = append(graphs, model.Describe(s.Input, outcome.Run.ID))
		solved.textIDs = solved.textIDs || len(s.Input.IDs.Texts) > 0
		for sample, tree := range s.JTrees {
			jtrees = append(jtrees, model.JTree{
				ID: outcome.FirstJTreeID + int64(len(jtrees)), RunID: outcome.Run.ID, Graph: s.Input.Name, Sample: sample,
				Levels: tree.Levels, CoreSize: tree.CoreSize, Probability: tree.Probability, Congestion: tree.Congestion,
				Sparsified: tree.Sparsified,
			})
		}
	}
	tables := slices.Concat([]Table{
		ofStructs("cut_graphs", 2, graphs), ofStructs("cut_results", 1, cuts), solved.members(), solved.crossing(),
		ofStructs("jtrees", 1, jtrees), solved.jtreeEdges(outcome.FirstJTreeID),
	}, solved.evidence(outcome.Run.ID))
	run := outcome.Run
	run.RowCounts = countRows(tables)
	return slices.Insert(tables, 0, ofStructs("cut_runs", 1, []model.Run{run}))
}

// countRows lets verify notice rows that have gone.
func countRows(tables []Table) *string {
	var counts []string
	for _, t := range tables {
		if t.Rows > 0 {
			counts = append(counts, fmt.Sprintf("%q:%d", t.Name, t.Rows))
		}
	}
	return new("{" + strings.Join(counts, ",") + "}")
}

// solved is the graphs that have results.
type solved struct {
	graphs  []model.Solution
	textIDs bool
}

// piece is some rows of a table, whose columns are made when they are needed.
type piece struct {
	rows    int
	columns func(span) []Column
}

// table joins pieces, under columns as fields reads them.
func (s solved) table(name string, key int, columns string, pieces iter.Seq[piece]) Table {
	t := Table{Name: name, Fields: fields(columns), TextIDs: s.textIDs, Key: key}
	for p := range pieces {
		t.Rows += p.rows
	}
	t.Blocks = func(yield func(Block, error) bool) {
		for p := range pieces {
			for first := 0; first < p.rows; first += BlockRows {
				rows := span{first, min(BlockRows, p.rows-first)}
				if !yield(Block{rows.count, p.columns(rows)}, nil) {
					return
				}
			}
		}
	}
	return t
}

func (s solved) perGraph(of func(*model.Solution) piece) iter.Seq[piece] {
	return func(yield func(piece) bool) {
		for i := 0; i < len(s.graphs) && yield(of(&s.graphs[i])); i++ {
		}
	}
}

func (s solved) perCut(of func(*model.Input, *model.Cut) piece) iter.Seq[piece] {
	return func(yield func(piece) bool) {
		for _, g := range s.graphs {
			for i := range g.Cuts {
				if !yield(of(g.Input, &g.Cuts[i])) {
					return
				}
			}
		}
	}
}

func (s solved) members() Table {
	return s.table("cut_members", 2, "cut_id integer, node node, part integer", s.perCut(func(in *model.Input, c *model.Cut) piece {
		return piece{len(c.Part), func(r span) []Column {
			return []Column{constant(c.ID), r.nodes(in, func(v int) int32 { return int32(v) }), r.integers(func(v int) int64 { return int64(c.Part[v]) })}
		}}
	}))
}

func (s solved) crossing() Table {
	return s.table("cut_edges", 3, "cut_id integer, src node, dst node, capacity real", s.perCut(func(in *model.Input, c *model.Cut) piece {
		return piece{len(c.Links), func(r span) []Column { return append([]Column{constant(c.ID)}, r.edges(in, c.Links)...) }}
	}))
}

func (s solved) jtreeEdges(firstID int64) Table {
	const columns = "jtree_id integer, src node, dst node, capacity real, in_core integer, level integer"
	return s.table("jtree_edges", 3, columns, func(yield func(piece) bool) {
		id := firstID
		for _, g := range s.graphs {
			for _, tree := range g.JTrees {
				if !yield(jtreePiece(id, g.Input, tree)) {
					return
				}
				id++
			}
		}
	})
}

func jtreePiece(id int64, in *model.Input, tree algorithms.JTree) piece {
	sorted := sync.OnceValue(func() []algorithms.JTreeEdge { return inKeyOrder(tree.Edges, in.IDs.Len()) })
	return piece{len(tree.Edges), func(r span) []Column {
		edges := sorted()
		return []Column{
			constant(id), r.nodes(in, func(i int) int32 { return edges[i].Src }), r.nodes(in, func(i int) int32 { return edges[i].Dst }),
			r.reals(func(i int) float64 { return edges[i].Capacity }),
			r.integers(func(i int) int64 { return bit(edges[i].InCore) }), r.integers(func(i int) int64 { return int64(edges[i].Level) }),
		}
	}}
}

// inKeyOrder sorts a copy of the edges by counting, since only a core node is
// the source of more than one.
func inKeyOrder(edges []algorithms.JTreeEdge, nodes int) []algorithms.JTreeEdge {
	next := make([]int32, nodes+1)
	for _, e := range edges {
		next[e.Src+1]++
	}
	for v := range nodes {
		next[v+1] += next[v]
	}
	sorted := make([]algorithms.JTreeEdge, len(edges))
	for _, e := range edges {
		sorted[next[e.Src]] = e
		next[e.Src]++
	}
	start := int32(0)
	for _, end := range next[:nodes] {
		if end-start > 1 {
			slices.SortFunc(sorted[start:end], func(a, b algorithms.JTreeEdge) int { return cmp.Compare(a.Dst, b.Dst) })
		}
		start = end
	}
	return sorted
}

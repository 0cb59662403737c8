package resultset

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/cutsql/cutsql/algorithms"
	"github.com/cutsql/cutsql/internal/model"
)

// Meta returns cutsql_meta, which belongs to no run.
func Meta(schemaVersion int) Table {
	type entry struct {
		Key   string `db:"key"`
		Value string `db:"value"`
	}
	return ofStructs("cutsql_meta", []entry{{"schema_version", strconv.Itoa(schemaVersion)}})
}

// Of returns the tables of a numbered outcome, each after those it refers to.
// They may be read at the same time. An empty outcome gives their shapes.
func Of(outcome *model.Outcome) []Table {
	var (
		solved  solutions
		graphs  []model.Graph
		cuts    []model.Cut
		jtrees  []model.JTree
		textIDs bool
	)
	for _, s := range outcome.Solutions {
		if len(s.Cuts) == 0 {
			continue
		}
		solved, cuts = append(solved, s), append(cuts, s.Cuts...)
		graphs = append(graphs, model.Describe(s.Input, outcome.Run.ID))
		textIDs = textIDs || len(s.Input.IDs.Texts) > 0
		for sample, tree := range s.JTrees {
			jtrees = append(jtrees, model.JTree{
				ID: outcome.FirstJTreeID + int64(len(jtrees)), RunID: outcome.Run.ID, Graph: s.Input.Name, Sample: sample,
				Levels: tree.Levels, CoreSize: tree.CoreSize, Probability: tree.Probability, Congestion: tree.Congestion,
				Sparsified: tree.Sparsified,
			})
		}
	}
	cutID, src, dst, capacity := Field{Name: "cut_id"}, Field{Name: "src", Kind: Node}, Field{Name: "dst", Kind: Node}, Field{Name: "capacity", Kind: Real}
	return []Table{
		ofStructs("cut_runs", []model.Run{outcome.Run}),
		ofStructs("cut_graphs", graphs),
		ofStructs("cut_results", cuts),
		{"cut_members", []Field{cutID, {Name: "node", Kind: Node}, {Name: "part"}}, textIDs, solved.members},
		{"cut_edges", []Field{cutID, src, dst, capacity}, textIDs, solved.crossing},
		ofStructs("jtrees", jtrees),
		{
			"jtree_edges", []Field{{Name: "jtree_id"}, src, dst, capacity, {Name: "in_core"}, {Name: "level"}}, textIDs,
			func(yield func(Block, error) bool) { solved.jtreeEdges(outcome.FirstJTreeID, yield) },
		},
	}
}

type solutions []model.Solution

func (all solutions) members(yield func(Block, error) bool) {
	for _, s := range all {
		for _, cut := range s.Cuts {
			for first := 0; first < len(cut.Part); first += BlockRows {
				parts := cut.Part[first:min(first+BlockRows, len(cut.Part))]
				columns := []Column{
					constant(cut.ID),
					nodes(&s.Input.IDs, len(parts), func(i int) int32 { return int32(first + i) }),
					integers(len(parts), func(i int) int64 { return int64(parts[i]) }),
				}
				if !yield(Block{len(parts), columns}, nil) {
					return
				}
			}
		}
	}
}

func (all solutions) crossing(yield func(Block, error) bool) {
	for _, s := range all {
		for _, cut := range s.Cuts {
			for edges := range slices.Chunk(cut.Links, BlockRows) {
				columns := edgeColumns(cut.ID, &s.Input.IDs, len(edges), func(i int) algorithms.Edge { return edges[i] })
				if !yield(Block{len(edges), columns}, nil) {
					return
				}
			}
		}
	}
}

func (all solutions) jtreeEdges(id int64, yield func(Block, error) bool) {
	for _, s := range all {
		for _, tree := range s.JTrees {
			for edges := range slices.Chunk(inKeyOrder(tree.Edges, s.Input.IDs.Len()), BlockRows) {
				columns := append(
					edgeColumns(id, &s.Input.IDs, len(edges), func(i int) algorithms.Edge {
						return algorithms.Edge{Src: edges[i].Src, Dst: edges[i].Dst, Capacity: edges[i].Capacity}
					}),
					integers(len(edges), func(i int) int64 { return bit(edges[i].InCore) }),
					integers(len(edges), func(i int) int64 { return int64(edges[i].Level) }),
				)
				if !yield(Block{len(edges), columns}, nil) {
					return
				}
			}
			id++
		}
	}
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

func edgeColumns(owner int64, ids *model.IDs, rows int, edge func(row int) algorithms.Edge) []Column {
	capacities := make([]float64, rows)
	for i := range capacities {
		capacities[i] = edge(i).Capacity
	}
	return []Column{
		constant(owner),
		nodes(ids, rows, func(i int) int32 { return edge(i).Src }),
		nodes(ids, rows, func(i int) int32 { return edge(i).Dst }),
		{Reals: capacities},
	}
}

func constant(value int64) Column { return Column{Ints: []int64{value}} }

func integers(rows int, value func(row int) int64) Column {
	ints := make([]int64, rows)
	for i := range ints {
		ints[i] = value(i)
	}
	return Column{Ints: ints}
}

func nodes(ids *model.IDs, rows int, node func(row int) int32) Column {
	if len(ids.Texts) == 0 {
		return integers(rows, func(i int) int64 { return ids.Ints[node(i)] })
	}
	column := integers(rows, func(i int) int64 { return int64(node(i)) })
	column.IDs = ids
	return column
}

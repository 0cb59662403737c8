package shard

import (
	"bytes"
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"sort"
	"strconv"
	"testing"

	"github.com/parquet-go/parquet-go"

	"github.com/cutsql/cutsql/algorithms"
	"github.com/cutsql/cutsql/internal/assemble"
	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/internal/rows"
)

// network is a test's graph. Node v has the id scatter(v), with a prefix if it is text.
type network struct {
	nodes   int
	edges   []algorithms.Edge
	weights []float64
	text    bool
}

func scatter(v int32) int64 { return int64(uint64(v) * 0x9e3779b97f4a7c15) }

func (n *network) name(v int32) rows.Value {
	if n.text {
		return rows.Text(strconv.AppendInt([]byte("n"), scatter(v), 36))
	}
	return rows.Int(scatter(v))
}

func (n *network) link(u, v int, capacity float64) {
	n.edges = append(n.edges, algorithms.Edge{Src: int32(u), Dst: int32(v), Capacity: capacity})
}

// mesh is a square grid with a random diagonal in each cell.
func mesh(side int) *network {
	n, random := &network{nodes: side * side}, rand.New(rand.NewPCG(1, 1))
	for v := range n.nodes {
		right, down, flip := v%side < side-1, v/side < side-1, random.IntN(2)
		if right {
			n.link(v, v+1, 1)
		}
		if down {
			n.link(v, v+side, 1)
		}
		if right && down {
			n.link(v+flip, v+side+1-flip, 1)
		}
	}
	return n
}

// social has nodes of heavy-tailed degree on a ring, and links of heavy-tailed length.
func social(nodes, edges int, reach float64) *network {
	n, random := &network{nodes: nodes}, rand.New(rand.NewPCG(2, 2))
	ring, length := make([]float64, nodes), 0.0
	for v := range ring {
		length += math.Pow(1-random.Float64(), -1/1.5)
		ring[v] = length
		n.link(v, (v+1+random.IntN(int(reach)))%nodes, 1)
	}
	for range edges - nodes {
		at := random.Float64() * length
		step := reach * (math.Pow(1-random.Float64(), -2) - 1) * float64(1-2*random.IntN(2))
		n.link(sort.SearchFloat64s(ring, at), sort.SearchFloat64s(ring, math.Mod(math.Mod(at+step, length)+length, length)), 1)
	}
	return n
}

// memory is an engine that holds all messages, and delivers them in a random order.
type memory struct {
	*network
	random   *rand.Rand
	datasets []map[int][][]byte
	fanouts  []int

	mostArcs int // that any task was sent to build a shard from, or the core's edges
}

func (m *memory) keep(fanout int, messages []Message) Dataset {
	boxes := map[int][][]byte{}
	for _, message := range messages {
		if message.To >= fanout {
			panic("a message goes beyond the fanout")
		}
		boxes[message.To] = append(boxes[message.To], message.Body)
	}
	m.datasets, m.fanouts = append(m.datasets, boxes), append(m.fanouts, fanout)
	return Dataset(len(m.datasets) - 1)
}

func (m *memory) Load(step []byte, chunks, fanout int) Dataset {
	edges, nodes := slices.Repeat([]rows.Batch{{Kind: rows.Edges}}, chunks), slices.Repeat([]rows.Batch{{Kind: rows.Nodes}}, chunks)
	for _, i := range m.random.Perm(len(m.edges)) {
		e := m.edges[i]
		columns := &edges[mix(uint64(min(e.Src, e.Dst)), uint64(max(e.Src, e.Dst)))%uint64(chunks)].Columns
		columns[rows.Src].Append(m.name(e.Src))
		columns[rows.Dst].Append(m.name(e.Dst))
		columns[rows.Amount].Append(rows.Float(e.Capacity))
	}
	for v, w := range m.weights {
		nodes[v%chunks].Columns[rows.Node].Append(m.name(int32(v)))
		nodes[v%chunks].Columns[rows.Amount].Append(rows.Float(w))
	}
	var out []Message
	for i := range chunks {
		set := assemble.NewSet(assemble.OptionsOf(model.Sources{}))
		must(set.Add(&edges[i]))
		must(set.Add(&nodes[i]))
		inputs, err := set.Finish(context.Background())
		must(err)
		out = append(out, Scatter(context.Background(), step, i, &inputs[0])...)
	}
	return m.keep(fanout, out)
}

func (m *memory) Run(step []byte, fanout int, inputs []Dataset) Dataset {
	var out []Message
	for shard := range m.fanouts[inputs[0]] {
		var inbox [][]byte
		for _, d := range inputs {
			if inbox = append(inbox, m.datasets[d][shard]...); m.fanouts[d] != m.fanouts[inputs[0]] {
				panic("the inputs differ in their fanout")
			}
		}
		m.random.Shuffle(len(inbox), func(i, j int) { inbox[i], inbox[j] = inbox[j], inbox[i] })
		m.count(inbox)
		sent, err := Do(context.Background(), step, shard, inbox)
		must(err)
		out = append(out, sent...)
	}
	return m.keep(fanout, out)
}

func (m *memory) count(inbox [][]byte) {
	t, arcs := &task{inbox: joined(slices.Clone(inbox))}, 0
	for _, list := range arcLists.all(t) {
		arcs += len(list.Tail)
	}
	for _, piece := range corePieces.all(t) {
		arcs += len(piece.Src)
	}
	m.mostArcs = max(m.mostArcs, arcs)
}

func (m *memory) Reports(d Dataset) ([][]byte, error) {
	return slices.Clone(m.datasets[d][Coordinator]), nil
}

func readRows[Row any](m *memory, d Dataset) (all []Row) {
	for shard := range m.fanouts[d] {
		for _, file := range m.datasets[d][shard] {
			some, err := parquet.Read[Row](bytes.NewReader(file), int64(len(file)))
			must(err)
			all = append(all, some...)
		}
	}
	return all
}

// outcome is a solve in shards, with the members as they were written.
type outcome struct {
	Cut
	graph  *Graph
	engine *memory
	part   []int32
}

// inShards solves a problem, and holds the cut to package algorithms' own scoring.
func (n *network) inShards(t testing.TB, p algorithms.Problem, taskEdges int, order uint64) outcome {
	t.Helper()
	o := outcome{engine: &memory{network: n, random: rand.New(rand.NewPCG(order, 0))}, part: slices.Repeat([]int32{-1}, n.nodes)}
	var err error
	if o.graph, err = Open(o.engine, len(n.edges), len(n.weights), taskEdges, fast); err != nil {
		t.Fatal(err)
	}
	if o.Cut, err = o.graph.Solve(p, 1); err != nil {
		t.Fatal(err)
	}
	node := map[string]int{}
	for v := range n.nodes {
		node[string(n.name(int32(v)).AppendName(nil))] = v
	}
	members := readRows[struct {
		Node string `parquet:"node"`
		Part int32  `parquet:"part"`
	}](o.engine, o.Members)
	for _, member := range members {
		o.part[node[member.Node]] = member.Part
	}
	want, err := algorithms.Score(n.whole(), p, o.part)
	if err != nil || len(members) != n.nodes || o.graph.Nodes != n.nodes {
		t.Fatalf("%d members for %d nodes: %v", len(members), n.nodes, err)
	}
	crossing := 0.0
	for _, e := range readRows[struct {
		Capacity float64 `parquet:"capacity"`
	}](o.engine, o.Edges) {
		crossing += e.Capacity
	}
	for _, pair := range [][2]float64{{o.Objective, want.Objective}, {o.Capacity, want.Capacity}, {crossing, want.Capacity}, {o.Balance, want.Balance}} {
		if math.Abs(pair[0]-pair[1]) > 1e-9*pair[1] {
			t.Fatalf("got %+v with rows of capacity %v, and the members give %v, %v and %v", o.Cut, crossing, want.Capacity, want.Objective, want.Balance)
		}
	}
	return o
}

var fast = algorithms.Options{Effort: algorithms.EffortFast, Seed: 1, Threads: 1, NoBound: true}

func (n *network) whole() *algorithms.Graph {
	g, err := algorithms.NewGraph(n.nodes, n.edges, n.weights)
	must(err)
	return g
}

// inOnePiece is the objective that fast effort reaches on the whole graph.
func (n *network) inOnePiece(p algorithms.Problem) float64 {
	solver, err := algorithms.NewSolver(n.whole(), fast)
	must(err)
	result, err := solver.Solve(context.Background(), p)
	must(err)
	return result.Cuts[0].Objective
}

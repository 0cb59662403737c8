package shard

import (
	"fmt"
	"math"

	"github.com/cutsql/cutsql/algorithms"
	"github.com/cutsql/cutsql/internal/model"
)

// Graph is the coordinator's view of a graph whose nodes and edges lie in an engine's datasets.
type Graph struct {
	Nodes, Edges int
	Components   int    // 0 until a solve has counted them, and if sampling has hidden their number
	Fingerprint  string // changes when the nodes, edges or weights do
	TextIDs      bool
	Direction    model.Direction
	Notes        []string // of all chunks

	engine    Engine
	taskEdges int
	solver    algorithms.Options
	steps     uint64

	shards                int
	chunks, rosters, arcs Dataset
	sums                  report
	hierarchies           map[hierarchyKey]*hierarchy
}

// Open reads a graph of so many rows of edges and of nodes, for tasks that hold about taskEdges edges.
func Open(engine Engine, edgeRows, nodeRows, taskEdges int, solver algorithms.Options) (*Graph, error) {
	g := &Graph{engine: engine, taskEdges: taskEdges, solver: solver, hierarchies: map[hierarchyKey]*hierarchy{}}
	g.shards = g.tasksFor(2*edgeRows + nodeRows)
	g.chunks = engine.Load(g.encode(step{}, g.shards), g.tasksFor(edgeRows+nodeRows), g.shards)
	_, read, err := reportsOf(engine, g.chunks)
	if err != nil {
		return nil, err
	}
	g.rosters = g.run("number", step{}, g.shards, g.chunks)
	if _, g.sums, err = reportsOf(engine, g.rosters); err != nil {
		return nil, err
	}
	g.arcs = g.run("link", step{}, g.shards, g.chunks, g.rosters)
	g.Nodes, g.Edges, g.Fingerprint = g.sums.Nodes, read.Edges, fmt.Sprintf("%016x", read.Hash+g.sums.Hash)
	g.TextIDs, g.Direction, g.Notes = read.Text, read.Direction, read.Notes
	return g, nil
}

// tasksFor leaves a margin, as hashing deals unevenly.
func (g *Graph) tasksFor(items int) int {
	return max(1, int(math.Ceil(1.1*float64(items)/float64(g.taskEdges))))
}

func (g *Graph) encode(s step, fanout int) []byte {
	g.steps++
	s.Fanout, s.TaskEdges, s.Seed = fanout, g.taskEdges, mix(g.solver.Seed, g.steps)
	return encode(s)
}

func (g *Graph) run(operation string, s step, fanout int, inputs ...Dataset) Dataset {
	s.Operation = operation
	return g.engine.Run(g.encode(s, fanout), fanout, inputs)
}

// level is a graph in shards.
type level struct {
	graph  Dataset
	shards int
	report
}

func (g *Graph) build(s step, shards int, inputs ...Dataset) (l level, err error) {
	l = level{graph: g.run("build", s, shards, inputs...), shards: shards}
	_, l.report, err = reportsOf(g.engine, l.graph)
	return l, err
}

// hierarchy is the levels from the input's to the last, and the core.
type hierarchy struct {
	levels []level
	core   Dataset

	joined  int  // components that were lost by packing isolated nodes together
	atLeast int  // components that are known to exist
	sampled bool // so the core may have more
}

type hierarchyKey struct {
	byVolume  bool
	coreEdges int
}

const (
	rounds       = 4    // of label propagation on each level
	mostShrink   = 8.0  // the most nodes for each seed
	uneven       = 4.0  // the most that a cluster weighs, over the mean that is aimed at
	sampleDegree = 32.0 // the mean degree above which a level's edges are sampled
	edgesForPart = 256  // the least room in the core
)

// coarsen contracts the graph until its edges fit in the core, or its nodes are so few that a
// sample of the edges does. Problems share a hierarchy where they can.
func (g *Graph) coarsen(goal *goal) (*hierarchy, error) {
	key := hierarchyKey{goal.ByVolume, max(g.taskEdges, edgesForPart*goal.Parts)}
	if h := g.hierarchies[key]; h != nil {
		return h, nil
	}
	h, fewEnough := &hierarchy{}, 2*float64(key.coreEdges)/sampleDegree
	l, err := g.build(step{ByVolume: goal.ByVolume}, g.shards, g.rosters, g.arcs)
	for ; err == nil; l, err = g.contract(h, l, goal.Total, fewEnough) {
		stalled := len(h.levels) > 0 && 20*l.Nodes > 19*h.levels[len(h.levels)-1].Nodes
		if h.levels = append(h.levels, l); !h.sampled {
			h.atLeast = h.joined + min(l.Nodes, l.Isolated+1)
		}
		if max(l.Edges, l.Nodes) <= key.coreEdges || float64(l.Nodes) <= fewEnough || stalled && l.Nodes <= key.coreEdges {
			break
		} else if stalled {
			return nil, fmt.Errorf("the graph does not contract below %d nodes; raise --task-edges to that", l.Nodes)
		}
	}
	if err != nil {
		return nil, err
	}
	s, inputs := step{}, []Dataset{l.graph}
	if l.Edges > key.coreEdges {
		s.Degree, h.sampled = 1.9*float64(key.coreEdges)/float64(l.Nodes), true
		inputs = append(inputs, g.run("volumes", step{}, l.shards, l.graph))
	}
	h.core, g.hierarchies[key] = g.run("gather", s, 1, inputs...), h
	return h, nil
}

// contract makes the next level, which should not have far fewer nodes than fewEnough.
func (g *Graph) contract(h *hierarchy, l level, weight, fewEnough float64) (level, error) {
	nodes, edges := float64(l.Nodes), l.Edges
	shrink := min(max(1.5*nodes/fewEnough, 2), mostShrink)
	s := step{Seeds: 1 / shrink, Crowd: 3 + int(uneven*shrink)/l.shards, Heaviest: weight * min(uneven*shrink/nodes, uneven/fewEnough)}
	if most := int(sampleDegree * nodes / 2); edges > most {
		s.Degree, edges, h.sampled = sampleDegree, most, true
	}
	shards := min(l.shards, g.tasksFor(max(2*edges, l.Nodes)))
	inputs := []Dataset{l.graph}
	for round := range rounds - 1 {
		s.First = round == 0
		inputs = []Dataset{l.graph, g.run("grow", s, l.shards, inputs...)}
	}
	s.First, s.Last = false, true
	admitted := g.run("census", s, l.shards, g.run("grow", s, shards, inputs...))
	if l.Isolated > 0 {
		_, census, err := reportsOf(g.engine, admitted)
		if h.joined += census.Components; err != nil {
			return l, err
		}
	}
	coarse := g.run("spread", s, l.shards, l.graph, admitted)
	return g.build(s, shards, g.run("contract", s, shards, l.graph, coarse))
}

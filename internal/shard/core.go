package shard

import (
	"math"
	"slices"

	"github.com/cutsql/cutsql/algorithms"
	"github.com/cutsql/cutsql/internal/rows"
)

// corePiece is one shard of the last level.
type corePiece struct {
	Weight, Arcs []float64
	Src          []int32
	Dst          []id
	Capacity     []float64
}

// gather sends the shard to the task that solves the core.
func (t *task) gather() {
	g := t.graph()
	piece := corePiece{Weight: g.Weight, Arcs: g.Arcs}
	t.eachEdge(g, func(v, u int32, capacity float64) {
		piece.Src, piece.Dst, piece.Capacity = append(piece.Src, v), append(piece.Dst, g.ids[u]), append(piece.Capacity, capacity)
	})
	corePieces.send(t, 0, piece)
}

// whole is a graph that one task holds.
type whole struct {
	weight []float64
	edges  []algorithms.Edge
}

// solve returns the best cut. Sums may have left the range that the solver takes, and are clipped.
func (w *whole) solve(t *task, p algorithms.Problem, options algorithms.Options) (algorithms.Cut, error) {
	clip := func(x float64) float64 {
		if x == 0 {
			return 0
		}
		return min(max(x, rows.MinQuantity), rows.MaxQuantity)
	}
	for i := range w.edges {
		w.edges[i].Capacity = clip(w.edges[i].Capacity)
	}
	for v := range w.weight {
		w.weight[v] = clip(w.weight[v])
	}
	g, err := algorithms.NewGraph(len(w.weight), w.edges, w.weight)
	if err != nil {
		return algorithms.Cut{}, err
	}
	options.NoBound = true
	solver, err := algorithms.NewSolver(g, options)
	if err != nil {
		return algorithms.Cut{}, err
	}
	result, err := solver.Solve(t.ctx, p)
	if err != nil {
		return algorithms.Cut{}, err
	}
	return result.Cuts[0], nil
}

// quick is the options at fast effort.
func (t *task) quick() algorithms.Options {
	return algorithms.Options{Effort: algorithms.EffortFast, Seed: t.Seed, Threads: t.Solver.Threads}
}

// core cuts the core with the full solver, and lays out the regions.
func (t *task) core() {
	var core whole
	var arcs []float64
	var pieces []corePiece
	var first []int32
	for _, piece := range corePieces.all(t) {
		pieces, first = append(pieces, piece), append(first, int32(len(arcs)))
		core.weight, arcs = append(core.weight, piece.Weight...), append(arcs, piece.Arcs...)
	}
	for from, piece := range pieces {
		for e, x := range piece.Dst {
			core.edges = append(core.edges, algorithms.Edge{Src: first[from] + piece.Src[e], Dst: first[shardOf(x)] + indexOf(x), Capacity: piece.Capacity[e]})
		}
	}
	part, err := t.cutCore(&core)
	if err != nil {
		t.report(report{Failure: t.Goal.notFound().Error()})
		return
	}
	neighbours := core.neighbours()
	region, count := t.layRegions(&core, neighbours, part, arcs)
	for to, piece := range pieces {
		d := descent{Part: part[first[to]:][:len(piece.Arcs)], Region: region[first[to]:][:len(piece.Arcs)]}
		for v := range piece.Arcs {
			d.Node = append(d.Node, int32(v))
		}
		descents.send(t, to, d)
	}
	t.report(report{Regions: count, Components: countComponents(neighbours)})
}

// coreSlack is the share of the imbalance that the core may use. The shards need the rest to move in.
const coreSlack = 0.6

// cutCore loosens the balance if the clusters are too coarse for it. The shards restore it.
func (t *task) cutCore(core *whole) (part []int32, err error) {
	if t.Goal.Parts == 1 {
		return make([]int32, len(core.weight)), nil
	}
	for _, looser := range []float64{0, 0.01, 0.05, 0.25} {
		var p algorithms.Problem = algorithms.Sparsest{}
		if g := t.Goal; !g.Ratio {
			imbalance := coreSlack * g.Imbalance
			if looser > 0 {
				imbalance = g.Imbalance + looser
			}
			p = algorithms.Partition{Parts: g.Parts, Imbalance: imbalance, Constraints: &algorithms.Constraints{Sizes: g.Sizes}}
		} else if g.Balance > 0 {
			p = algorithms.Balanced{Balance: g.Balance * (1 - looser)}
		}
		var cut algorithms.Cut
		if cut, err = core.solve(t, p, t.Solver); err == nil {
			return cut.Part, nil
		}
	}
	return nil, err
}

func (w *whole) neighbours() [][]int32 {
	neighbours := make([][]int32, len(w.weight))
	for _, e := range w.edges {
		neighbours[e.Src], neighbours[e.Dst] = append(neighbours[e.Src], e.Dst), append(neighbours[e.Dst], e.Src)
	}
	return neighbours
}

func countComponents(neighbours [][]int32) (count int) {
	seen := make([]bool, len(neighbours))
	for root := range neighbours {
		if seen[root] {
			continue
		}
		count, seen[root] = count+1, true
		for queue := []int32{int32(root)}; len(queue) > 0; queue = queue[1:] {
			for _, u := range neighbours[queue[0]] {
				if !seen[u] {
					seen[u], queue = true, append(queue, u)
				}
			}
		}
	}
	return count
}

// band returns the nodes on the cut, and those nearest to it for as long as all fit in one task.
func (t *task) band(neighbours [][]int32, part []int32, arcs []float64) (band []int32) {
	taken, size := make([]bool, len(part)), 0.0
	take := func(v int32) { taken[v], band, size = true, append(band, v), size+arcs[v] }
	for v, row := range neighbours {
		if t.Goal.pockets() || slices.ContainsFunc(row, func(u int32) bool { return part[u] != part[v] }) {
			take(int32(v))
		}
	}
	for i := 0; i < len(band); i++ {
		for _, u := range neighbours[band[i]] {
			if !taken[u] && size+arcs[u] <= float64(t.TaskEdges) {
				take(u)
			}
		}
	}
	return band
}

// cutBias makes an edge of the cut count for more when regions are laid out, so that their
// borders cross the cut and do not run along it.
const cutBias = 4

// layRegions partitions the band around the cut into regions that each fit in a task.
func (t *task) layRegions(core *whole, neighbours [][]int32, part []int32, arcs []float64) (region []int32, count int) {
	const imbalance = 0.1
	band, region := t.band(neighbours, part, arcs), slices.Repeat([]int32{noRegion}, len(part))
	var inner whole
	for i, v := range band {
		// A node beyond the limit holds a hub, which will lie in an anchor.
		region[v], inner.weight = int32(i), append(inner.weight, min(max(arcs[v], 1), float64(t.TaskEdges)/2))
	}
	for _, e := range core.edges {
		if part[e.Src] != part[e.Dst] {
			e.Capacity *= cutBias
		}
		if e.Src, e.Dst = region[e.Src], region[e.Dst]; min(e.Src, e.Dst) != noRegion {
			inner.edges = append(inner.edges, e)
		}
	}
	count = min(len(band), 1)
	if tasks := total(inner.weight) / float64(t.TaskEdges); tasks > 1 {
		count = min(len(band), int(math.Ceil(tasks*(1+imbalance))))
	}
	var cut algorithms.Cut
	if count > 1 {
		cut, _ = inner.solve(t, algorithms.Partition{Parts: count, Imbalance: imbalance}, t.quick()) // without it, they take turns
	}
	for i, v := range band {
		if region[v] = int32(i % count); cut.Part != nil {
			region[v] = cut.Part[i]
		}
	}
	return region, count
}

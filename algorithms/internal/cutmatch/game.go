package cutmatch

import (
	"cmp"
	"math"
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/maxflow"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
	"github.com/cutsql/cutsql/algorithms/internal/search"
)

const (
	links       = 2   // matchings in a chain
	correlation = 0.5 // between the directions of its links
	leastEnd    = 0.2 // the least share of the measure at each end of a direction
	mostRate    = 8   // the most that a unit of measure supplies, over the guess
	judgeWithin = 1.3 // a cut is judged if the j-tree puts it within this of the guess
)

// game is the cut-matching game on one j-tree. The cut player embeds the matchings
// so far, and names the nodes at the two ends of a direction. The matching player
// routes one end to the other by a maximum flow. What gets through is the next
// matching, and what stops the rest is a cut.
type game struct {
	*search.Task
	*flowTree
	problem   *instance
	embedding embedding
	random    *rng.Stream
	total     float64 // the measure of all nodes

	guess float64 // the least sparsity seen, the rough cut's included
	best  search.Candidate

	ranked []graph.Node // the core nodes along the present direction
	along  []float64
}

// play runs rounds until they or the work are spent, and returns the best cut.
func play(t *search.Task, p *instance, b *flowTree, guess float64, rounds, work int, random *rng.Stream) search.Candidate {
	j := b.core.Nodes()
	g := game{
		Task: t, problem: p, flowTree: b, random: random, total: graph.Total(b.core.Weight), guess: guess,
		embedding: embedding{measure: b.core.Weight, points: make([]point, j)},
		ranked:    graph.NewSets(j), along: make([]float64, j),
	}
	g.best.Objective = math.Inf(1)
	// The core's own edges route a first matching without any flow.
	for _, e := range b.core.EdgeList() {
		if amount := min(e.Capacity/guess, b.core.Weight[e.Src], b.core.Weight[e.Dst]); amount > 0 {
			g.embedding.matches = append(g.embedding.matches, match{e.Src, e.Dst, amount})
		}
	}
	for round := 0; round < rounds && g.work < work && g.best.Objective > 0 && !t.Pool.Stopped(); round++ {
		g.work += g.embedding.mix(random)
		var direction point
		var chained []match
		for link := range links {
			direction = direction.turned(correlation*float64(min(link, 1)), random)
			chained = chain(chained, g.route(direction), g.embedding.points)
		}
		g.embedding.matches = append(g.embedding.matches, chained...)
	}
	return g.best
}

// route plays one direction, and returns the matching.
func (g *game) route(direction point) []match {
	for v, p := range g.embedding.points {
		g.along[v] = p.dot(direction)
	}
	slices.SortFunc(g.ranked, func(a, b graph.Node) int {
		if g.along[a] != g.along[b] {
			return cmp.Compare(g.along[a], g.along[b])
		}
		return cmp.Compare(a, b)
	})
	g.work += 16 * len(g.ranked)
	end := max(g.problem.MinSide, g.total*(leastEnd+(0.5-leastEnd)*g.random.Float()))
	rate := g.guess * math.Pow(mostRate, g.random.Float())
	g.cutAt(end, rate)
	return g.matching(rate, g.Pool)
}

// cutAt gives the first and the last end of the measure, along the direction, a
// supply and a demand of rate for each unit, and judges the cut that limits the
// flow.
func (g *game) cutAt(end, rate float64) {
	passed := 0.0
	for _, c := range g.ranked {
		for v := g.first[c]; v < g.first[c+1]; v++ {
			m := g.measure[v]
			supplied, demanded := min(m, max(0, end-passed)), min(m, max(0, passed+m-(g.total-end)))
			g.net[v], passed = rate*(supplied-demanded), passed+m
		}
	}
	from := []maxflow.Side{maxflow.Source, maxflow.Sink}[g.random.Intn(2)]
	capacity, measure := g.solve(from, g.Pool)
	lighter := min(measure[0], measure[1])
	if lighter == 0 || capacity/lighter > judgeWithin*g.guess {
		return
	}
	part := g.cut()
	if g.problem.MinSide == 0 {
		part = bestPiece(g.problem, part)
	} else if lighter < g.problem.MinSide {
		// The side that falls short grows along the direction, or evenly all round.
		g.judge(bestPrefix(g.problem, g.sourceSideFirst(from)))
		part = bestPrefix(g.problem, outwards(g.problem, part))
	}
	g.judge(part)
}

func (g *game) judge(part []int32) {
	g.work += 3 * len(g.Graph.Head)
	if c := g.Judge(part, "flow"); c.Objective < g.best.Objective {
		g.best, g.guess = c, min(g.guess, c.Objective)
	}
}

// sourceSideFirst lists the input nodes by their side of the last cut, and within
// a side along the direction.
func (g *game) sourceSideFirst(from maxflow.Side) []graph.Node {
	var sides [2][]graph.Node
	for _, c := range g.ranked {
		for v := g.first[c]; v < g.first[c+1]; v++ {
			sides[g.side[v]] = append(sides[g.side[v]], g.node[v])
		}
	}
	if from == maxflow.Source {
		return append(sides[1], sides[0]...)
	}
	return append(sides[0], sides[1]...)
}

// Package propagate clusters a large graph on many threads, by size-constrained label
// propagation. It is synchronous, as in Gottesbüren and Hamann's deterministic
// partitioner, so the clusters do not depend on the threads.
package propagate

import (
	"math/bits"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
	"github.com/cutsql/cutsql/internal/par"
)

const (
	// The most that a cluster weighs, in mean node weights, starts here and grows from round to round.
	firstLimit, growth = 24.0, 4
	leastLimit         = 6 // whatever the caller's

	// Rounds end once this share of the capacity lies inside clusters, or one adds too little.
	enough, leastRise = 0.4, 0.06
	mostRounds        = 6
)

// A round visits runs of consecutive nodes in random order, a batch of runs at a time. It
// visits a batch in several steps, so that neighbours in a run seldom choose at once.
const (
	runNodes = 128
	batches  = 12
	steps    = 4

	taskArcs   = 1 << 11
	mostTasks  = 192
	mostShards = 32
)

// Clusters returns the cluster of each node, numbered from 0, and how many there are. They
// grow from round to round while that pays, up to limit times the mean weight of a
// node. With a non-nil class, none holds nodes of two classes. A round takes O(n + m).
func Clusters(g *graph.Graph, class []int32, limit float64, random *rng.Stream, pool *par.Pool) (cluster []graph.Node, count int) {
	p := newPropagation(g, class, pool)
	p.noise = uint32(random.Uint64())
	degree := max(3, float64(len(g.Head))/float64(g.Nodes())) // with few arcs, little holds a large cluster together
	for round, most, before := 0, min(firstLimit, degree*degree*2/3), 0.0; round < mostRounds; round, most = round+1, most*growth {
		p.limit = float32(min(most, max(limit, leastLimit)) + 0.1)
		inside := p.round(random)
		if inside >= enough || inside < before+leastRise || pool.Stopped() {
			break
		}
		before = inside
	}
	if count = p.number(); 2*count > g.Nodes() {
		count = p.joinSiblings(count)
	}
	return p.label, count
}

type propagation struct {
	g    *graph.Graph
	pool *par.Pool

	label        []graph.Node // each node's cluster, named after the node that began it
	weights      []float32    // of each cluster
	class        []int32
	scale, least float64 // turn a node's weight into mean node weights, above 0
	limit        float32 // of this round
	noise        uint32

	// A shard owns the clusters whose names agree in some bits.
	tasks, shards int
	joins, leaves par.Mail[move]
	raters        par.Scratch[rater]
}

type move struct {
	node, from, to graph.Node
	weight         float32
}

func newPropagation(g *graph.Graph, class []int32, pool *par.Pool) *propagation {
	n := g.Nodes()
	p := &propagation{g: g, pool: pool, label: par.Uncleared[graph.Node](n), weights: make([]float32, n), class: class, least: 1}
	if total := graph.Summarize(pool, g.Weight).Total; total > 0 {
		p.scale, p.least = float64(n)/total, 0.01
	}
	pool.Over(par.Split(n, par.Grain), func(_, from, to int) {
		for v := graph.Node(from); int(v) < to; v++ {
			p.label[v], p.weights[v] = v, p.weight(v)
		}
	})
	p.tasks = max(1, min(mostTasks, len(g.Head)/(batches*steps*taskArcs)))
	p.shards = 1 << (bits.Len(uint(min(p.tasks, mostShards))) - 1)
	p.joins, p.leaves = par.NewMail[move](p.tasks, p.shards), par.NewMail[move](p.shards, p.shards)
	p.raters.New = func() *rater { return &rater{propagation: p} }
	return p
}

func (p *propagation) weight(v graph.Node) float32 { return float32(p.g.Weight[v]*p.scale + p.least) }

func (p *propagation) shardOf(c graph.Node) int { return int(c>>6) & (p.shards - 1) }

// round lets each node choose its cluster once. It returns the mean share of their
// capacity that the nodes' arcs then saw inside their clusters.
func (p *propagation) round(random *rng.Stream) (inside float64) {
	// Few nodes with many arcs each need shorter runs.
	length := max(steps, min(runNodes, p.g.Nodes()/(batches*p.tasks))/steps*steps)
	order, shares := random.Perm((p.g.Nodes()+length-1)/length), make([]float64, p.tasks)
	for batch := range batches {
		runs := order[len(order)*batch/batches : len(order)*(batch+1)/batches]
		for _, step := range random.Perm(steps) {
			p.pool.Each(p.tasks, func(task int) {
				p.raters.With(func(r *rater) {
					r.inside, r.out = 0, p.joins.Outbox(task)
					for _, run := range runs[len(runs)*task/p.tasks : len(runs)*(task+1)/p.tasks] {
						r.visit(run*int32(length)+step, min((run+1)*int32(length), int32(p.g.Nodes())))
					}
					shares[task] += r.inside
				})
			})
			p.pool.Each(p.shards, p.admit)
			p.pool.Each(p.shards, p.release)
		}
	}
	return graph.Total(shares) / float64(len(p.g.Head))
}

// admit makes the moves into a shard's clusters, as far as those have room.
func (p *propagation) admit(shard int) {
	out := p.leaves.Outbox(shard)
	for _, boxes := range p.joins {
		for _, m := range boxes[shard] {
			if to := &p.weights[m.to]; *to+m.weight <= p.limit {
				*to, p.label[m.node] = *to+m.weight, m.to
				out[p.shardOf(m.from)] = append(out[p.shardOf(m.from)], m)
			}
		}
	}
}

// release takes the nodes that have moved out of a shard's clusters.
func (p *propagation) release(shard int) {
	for _, boxes := range p.leaves {
		for _, m := range boxes[shard] {
			p.weights[m.from] -= m.weight
		}
	}
}

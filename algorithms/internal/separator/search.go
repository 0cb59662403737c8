package separator

import (
	"math"
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/jtree"
	"github.com/cutsql/cutsql/algorithms/internal/multilevel/coarsen"
	"github.com/cutsql/cutsql/algorithms/internal/multilevel/constraint"
	"github.com/cutsql/cutsql/algorithms/internal/multilevel/initial"
	"github.com/cutsql/cutsql/algorithms/internal/multilevel/refine"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
	"github.com/cutsql/cutsql/algorithms/internal/search"
)

// plan is the work that a search may spend.
type plan struct {
	tries  int // bisections of a core
	anneal int // in multiples of the graph's size
	band   int // arcs on each side, in eighths of the graph's size
}

var plans = [...]plan{
	search.Fast:    {tries: 4},
	search.Default: {tries: 8, anneal: 15, band: 1},
	search.Strong:  {tries: 16, anneal: 60, band: 4},
}

const (
	coreNodes = 100
	smallSize = 100_000 // a smaller graph gets the band of one of this size
	passes    = 8
	patience  = 200
	bandTries = 3
	offspring = 2 // improved side by side, however many threads there are
)

// population is a memetic search, like that for partitions.
type population struct {
	task    *search.Task
	g       *graph.Graph // with capacities of 1, which count the edges of a coarse graph
	limit   float64
	plan    plan
	seed    rng.Seed
	members []refine.Cut
}

func newPopulation(t *search.Task, limit float64) *population {
	g := *t.Graph
	g.Cap = graph.Uniform(1, g.Start)
	p := &population{task: t, g: &g, limit: limit, plan: plans[t.Effort], seed: t.Seed.For("separator")}
	size := g.Nodes() + g.Edges()
	p.plan.anneal, p.plan.band = t.Damped(p.plan.anneal*size), t.Damped(p.plan.band*max(size, smallSize)/8)
	return p
}

func (p *population) newRefiner(seed rng.Seed) *refiner {
	return newRefiner(p.g.Nodes(), p.limit, seed.Stream(), p.task.Pool)
}

// search adds separators to the task's ranking, an allowed one at least.
func (p *population) search() {
	t := p.task
	if part := initial.Components(p.g, p.goal()); part != nil {
		if t.Found.AddUnrefined(t.Judge(part, "components")); t.Found.Best() == 0 {
			return
		}
	}
	count, hubs := t.Samples.Usual(), hasHubs(p.g)
	members, unrefined := make([]refine.Cut, 2*count), make([]float64, count)
	t.Pool.Each(count, func(i int) {
		if unrefined[i] = math.Inf(1); i > 0 && t.Pool.Stopped() {
			return
		}
		r := p.newRefiner(p.seed.At(i))
		members[2*i], unrefined[i] = p.multilevel(r, i)
		if hubs && t.Refine && !t.Pool.Stopped() {
			r.load(p.g, dismantle(p.g, p.limit, r.random))
			r.fm(passes, patience)
			members[2*i+1] = r.cut()
		}
	})
	t.Found.SawUnrefined(slices.Min(unrefined))
	p.members = refine.Best(slices.DeleteFunc(members, func(c refine.Cut) bool { return c.Part == nil }), count)
	if t.Refine && p.plan.anneal > 0 {
		p.evolve(count)
	}
	for _, member := range p.members {
		if member.Objective <= t.Found.Bar() {
			dropNeedless(p.g, member.Part)
			t.Found.Add(t.Judge(member.Part, "core"))
		}
	}
	if math.IsInf(t.Found.Best(), 1) {
		// Running totals of very unequal weights can pass a side that is too heavy.
		t.Found.Add(t.Judge(dismantle(p.g, p.limit*(1-1e-6), p.seed.Stream()), "hubs"))
	}
}

// goal is that of the edge cuts that become separators.
func (p *population) goal() constraint.Goal { return constraint.Goal{Max: []float64{p.limit, p.limit}} }

// multilevel bisects a core, and takes the cut down to the graph. It becomes a separator
// on the core for every other sample, which suits graphs with hubs, and else on the
// graph itself, which suits meshes. It also returns its objective before refinement.
func (p *population) multilevel(r *refiner, i int) (cut refine.Cut, unrefined float64) {
	t := p.task
	sample := coarsen.Hierarchy(p.g, coreNodes, r.random, t.Pool)
	edges := initial.Partitioner{Tries: p.plan.tries, Uncoarsener: refine.Uncoarsener{
		Graph: p.g, Goal: p.goal(), Refiner: refine.New(r.random, t.Pool),
		Budget: refine.Budget{Passes: passes / 2, Sweeps: passes, Patience: patience / 2},
	}}
	cuts := edges.Cuts(sample.Core)
	if unrefined = math.Inf(1); i == 0 || !t.Refine {
		r.load(p.g, slices.Clone(sample.Project(cuts[0].Part)))
		if r.fm(0, 0); !t.Refine {
			return r.cut(), r.score().Objective
		}
		unrefined = r.score().Objective
	}
	if i%2 == 0 {
		r.load(p.g, edges.Uncoarsen(sample, cuts[0]).Part)
		r.fm(passes, patience)
		return r.cut(), unrefined
	}
	for j := range cuts {
		cuts[j] = refine.Cut{Part: cuts[j].Part}
	}
	return p.uncoarsen(r, sample, cuts), unrefined
}

// uncoarsen refines cuts of a core on each level. Half of them go on to the next.
func (p *population) uncoarsen(r *refiner, sample *jtree.Sample, cuts []refine.Cut) refine.Cut {
	for depth, g := len(sample.Levels), sample.Core; ; depth-- {
		for i := 0; i < len(cuts) && g != nil; i++ {
			r.load(g, cuts[i].Part)
			r.fm(passes, min(patience, 15+g.Nodes()/20))
			cuts[i] = r.cut()
		}
		if cuts = refine.Best(cuts, (len(cuts)+1)/2); depth == 0 {
			return cuts[0]
		}
		level := sample.Levels[depth-1]
		for i := range cuts {
			cuts[i] = cuts[i].Project(level.Cluster, r.pool)
		}
		g = level.Graph
	}
}

// polish improves the refiner's separator by annealing, and then by flows.
func (p *population) polish(r *refiner) refine.Cut {
	r.anneal(p.plan.anneal)
	for i := 0; i < bandTries && !r.pool.Stopped() && r.flows(p.plan.band); i++ {
		r.fm(passes, patience)
	}
	return r.cut()
}

// evolve polishes the better members. Then it refines good ones on hierarchies that also
// keep another's separator, so that a few moves adopt any stretch of that.
func (p *population) evolve(size int) {
	t := p.task
	t.Pool.Each(min(len(p.members), max(offspring, size/2)), func(i int) {
		r := p.newRefiner(p.seed.For("polish").At(i))
		r.load(p.g, p.members[i].Part)
		p.members[i] = p.polish(r)
	})
	random := p.seed.For("mating").Stream()
	for generation := 0; generation < (size+1)/2 && !t.Pool.Stopped(); generation++ {
		p.members = refine.Best(p.members, size)
		children, seed := make([]refine.Cut, offspring), random.Seed()
		t.Pool.Each(offspring, func(i int) {
			r, n := p.newRefiner(seed.At(i)), len(p.members)
			first := min(i*r.random.Intn(n), r.random.Intn(n))
			second := (first + 1 + min(r.random.Intn(n-1), r.random.Intn(n-1))) % n
			sample, part := coarsen.Overlay(p.g, constraint.Goal{Max: make([]float64, 3)}, p.members[first].Part, p.members[second].Part, r.random, t.Pool)
			p.uncoarsen(r, sample, []refine.Cut{{Part: part}})
			children[i] = p.polish(r)
		})
		p.members = append(p.members, children...)
	}
	p.members = refine.Best(p.members, size)
}

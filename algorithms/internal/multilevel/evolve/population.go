package evolve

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

// lastPolishes is how often the closest member is polished again, while none is allowed.
const lastPolishes = 8

// population holds one cut from each sample, and improves them by recombination.
type population struct {
	task    *search.Task
	g       *graph.Graph // the task's graph or its kernel, with the weights that the goal limits
	cluster []graph.Node // the kernel's node for each of the task's; nil without a kernel
	goal    constraint.Goal
	plan    plan
	seed    rng.Seed
	members []refine.Cut

	unrefined float64 // the best objective of a core's cut
}

func newPopulation(t *search.Task, g *graph.Graph, goal constraint.Goal, samples int) *population {
	return &population{task: t, g: g, goal: goal, plan: newPlan(t, samples), seed: t.Seed.For("population")}
}

func (p *population) newCycle(seed rng.Seed) *cycle {
	random, pool := seed.Stream(), p.task.Pool
	return &cycle{peripheryUpTo: p.plan.periphery, Partitioner: initial.Partitioner{
		Uncoarsener: refine.Uncoarsener{Graph: p.g, Goal: p.goal, Budget: p.plan.Budget, Refiner: refine.New(random, pool)},
		Tries:       p.plan.tries,
	}}
}

// search adds the population's best cuts to the task's ranking. It shows each
// sample to visit, if that is not nil, possibly on several goroutines at once.
func (p *population) search(visit func(i int, sample *jtree.Sample)) {
	p.breed(visit)
	p.rankMembers()
}

func (p *population) breed(visit func(i int, sample *jtree.Sample)) {
	p.initialize(visit)
	p.improve()
}

// improve polishes and recombines the members. While none meets its constraints, it
// polishes the closest a few more times.
func (p *population) improve() {
	if !p.task.Refine || p.members[0].Scattered {
		return
	}
	if agreed := p.polish(); !agreed || p.task.Found.Top() > 1 {
		p.evolve()
	}
	for i := 0; i < lastPolishes && p.members[0].Excess > 0 && !p.goal.Plain(p.g); i++ {
		p.members[0] = p.newCycle(p.seed.For("persist").At(i)).Polish(p.members[0])
	}
}

func (p *population) rankMembers() {
	p.task.Found.SawUnrefined(p.unrefined)
	for _, member := range p.members {
		p.rank(member, "core")
	}
	// The others would only take memory from the proof.
	if p.task.Found.Top() == 1 {
		p.members = slices.Clone(p.members[:min(len(p.members), 2)])
	}
}

// initialize cuts every sample's core and takes the cut down to the graph.
func (p *population) initialize(visit func(i int, sample *jtree.Sample)) {
	t := p.task
	if p.goal.Plain(p.g) {
		coarsen.Trunk(t.Samples, p.goal, t.Pool)
	}
	members, unrefined := make([]refine.Cut, p.plan.samples), graph.Filled(p.plan.samples, math.Inf(1))
	t.Pool.Each(len(members), func(i int) {
		if i > 0 && t.Pool.Stopped() {
			return
		}
		c, plain := p.newCycle(p.seed.At(i)), p.goal.Plain(p.g)
		var sample *jtree.Sample
		if plain {
			sample = coarsen.Draw(t.Samples, i, p.g, p.goal, t.Pool)
		} else {
			sample = coarsen.Constrained(p.g, p.goal, c.Random(), t.Pool)
		}
		cut := c.Cuts(sample.Core)[0]
		// Constraints are costly to meet on coarse levels, so one sample speaks for all.
		if plain || i == 0 || !t.Refine {
			if members[i] = c.Balance(sample, cut, !t.Refine); members[i].Excess == 0 {
				unrefined[i] = members[i].Objective
			}
		}
		if t.Refine {
			members[i] = c.solve(sample, cut)
		}
		if visit != nil {
			visit(i, sample)
		}
	})
	p.unrefined = slices.Min(unrefined)
	p.keep(members)
}

// keep makes members of the cuts that were made in time.
func (p *population) keep(cuts []refine.Cut) {
	p.members = refine.Best(slices.DeleteFunc(cuts, func(c refine.Cut) bool { return c.Part == nil }), len(cuts))
}

// polish polishes the better half of the members. It reports whether they agree.
func (p *population) polish() (agreed bool) {
	p.task.Pool.Each(min(len(p.members), max(p.plan.offspring, len(p.members)/2)), func(i int) {
		if p.plan.AnnealNarrow > 0 {
			p.members[i] = p.newCycle(p.seed.For("polish").At(i)).Polish(p.members[i])
		}
	})
	agreed = p.agree(p.members)
	p.members = refine.Best(p.members, len(p.members))
	return agreed
}

// agree reports that enough of the cuts are allowed and equally best. Searches that end alike
// have most likely found the optimum.
func (p *population) agree(cuts []refine.Cut) bool {
	best, count := slices.MinFunc(cuts, func(a, b refine.Cut) int { return a.Compare(b.Score) }), 0
	for _, cut := range cuts {
		if cut.Compare(best.Score) == 0 {
			count++
		}
	}
	return best.Excess == 0 && count >= max(2, p.plan.samples/4)
}

// evolve runs the generations. Parents are chosen by tournaments of two, the best
// member is a parent in every other generation, and the best of members and offspring
// survive.
func (p *population) evolve() {
	random, size := p.seed.For("mating").Stream(), max(2, len(p.members))
	for generation := 0; generation < p.plan.generations && !p.task.Pool.Stopped(); generation++ {
		parents := make([][2]int, p.plan.offspring)
		for i := range parents {
			n := len(p.members)
			a := min(random.Intn(n), random.Intn(n))
			if i == 0 && (generation%2 == 0 || generation == p.plan.generations-1) {
				a = 0
			}
			b := (a + 1 + min(random.Intn(n-1), random.Intn(n-1))) % n
			parents[i] = [2]int{min(a, b), max(a, b)}
		}
		children, seed := make([]refine.Cut, len(parents)), random.Seed()
		p.task.Pool.Each(len(parents), func(i int) {
			c := p.newCycle(seed.At(i))
			children[i] = c.Polish(c.recombine(p.members[parents[i][0]].Part, p.members[parents[i][1]].Part))
		})
		p.members = refine.Best(append(p.members, children...), size)
	}
}

// rank judges a cut on the input graph, unless it is clearly too poor to rank.
func (p *population) rank(cut refine.Cut, method string) {
	if t := p.task; cut.Objective <= t.Found.Bar() {
		t.Found.Add(t.Judge(p.onInput(cut.Part), method))
	}
}

// onInput turns a cut of the population's graph into one of the task's.
func (p *population) onInput(part []int32) []int32 {
	if p.cluster == nil {
		return part
	}
	return graph.Pick(part, p.cluster)
}

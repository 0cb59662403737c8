package bound

import "github.com/cutsql/cutsql/algorithms/internal/graph"

// steps improves a mix by Frank–Wolfe steps on a soft maximum of the congestion, with
// flows through a core. Those are trees, and so have no splits to equalize.
type steps struct {
	*prover
	routers []*coreRouter
	probes  []probe // scratch
}

func newSteps(p *prover, k *core, routers int) *steps {
	s := &steps{prover: p, routers: make([]*coreRouter, routers)}
	if p.byCapacity() {
		p.mostTerms = termsFor(p.net.Edges())
	}
	p.net.Each(p.pool, routers, func(i int) { s.routers[i] = newCoreRouter(p.region, k, i, routers) })
	return s
}

// improve implements method. After the pool has stopped, a flow may be incomplete, and is left out.
func (s *steps) improve(enough func(lower float64) bool) {
	flows := make([]*flow, len(s.routers))
	for !enough(s.lower) && s.mayWork() && !s.hasStalled() {
		if s.stage = stageAt(s.flows); s.byCapacity() {
			s.pricePower = min(s.pricePower, s.lengthPower+1) // many edges count, not the worst alone
		}
		s.reprice()
		seed := s.random.Seed()
		s.net.Each(s.pool, len(flows), func(i int) { flows[i] = s.routers[i].route(seed.At(i).Stream()) })
		if s.pool.Stopped() {
			return
		}
		for i, f := range flows {
			s.take(f)
			if s.flows == 1 || i == len(flows)-1 {
				s.findLevel()
			}
		}
	}
}

// take gives a flow the weight that helps most, which may be 0.
func (s *steps) take(f *flow) {
	if f.usable() {
		weight, counts := 1.0, 1.0
		if s.gain > 0 {
			equal := f.gain / (s.worth + f.gain)
			share := min(mostShare, s.bestShare(f, equal))
			// A flow that gets a poor share counts for less, so that the next is tried at a larger one.
			weight, counts = share/(1-share)*s.gain/f.gain, min(1, 2*share/equal+0.25)
		}
		if s.worth += counts * f.gain; weight > 0 {
			s.add(f, weight)
			s.note(f, weight)
		}
	}
	s.work, s.flows = s.work+f.work, s.flows+1
}

// finish implements method. A drain has no root.
func (s *steps) finish() [][]graph.Node { return nil }

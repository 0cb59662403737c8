package bound

import "github.com/cutsql/cutsql/algorithms/internal/graph"

// suggestWithin is how many times worse than the cuts found a ball may be, for
// refinement to stand a chance with it.
const suggestWithin = 1.5

// sweeps returns the sparsest ball around each router's last root, if its ratio is
// below bar. Long edges are congested ones, so balls tend to end at bottlenecks.
// total includes the mass beyond the network. The balls list input nodes.
func (p *prover) sweeps(minSide, total, bar float64) [][]graph.Node {
	p.retire()
	found := make([][]graph.Node, len(p.balls))
	p.net.Each(p.pool, len(found), func(i int) {
		order := p.balls[i]
		inBall := make([]bool, len(p.mass))
		best, capacity, mass := bar, 0.0, 0.0
		for size, v := range order[:max(0, len(order)-1)] {
			inBall[v], mass = true, mass+p.mass[v]
			for _, l := range p.net.At(v) {
				if inBall[l.Head] {
					capacity -= p.net.Cap.At(l.Edge)
				} else {
					capacity += p.net.Cap.At(l.Edge)
				}
			}
			if side := min(mass, total-mass); side > 0 && side >= minSide && capacity < best*side {
				best, found[i] = capacity/side, order[:size+1]
			}
		}
	})
	var balls [][]graph.Node
	for _, ball := range found {
		if ball != nil {
			balls = append(balls, pick(p.origin, ball))
		}
	}
	return balls
}

package bound

import "github.com/cutsql/cutsql/algorithms/internal/graph"

// circuit solves a Laplacian system roughly, by conjugate gradients with a symmetric
// Gauss–Seidel preconditioner. With Eisenstat's trick, an iteration passes over the wires
// twice, and has no branch to mispredict. The system is scaled to a diagonal of 1.
type circuit struct {
	// The entries below the diagonal, negated, as splits. They are in the order of from, which is above to.
	wires []dagArc

	// Each has an entry for each node.
	residual, solution, direction, swept, product []float32
}

// reset makes room for a system on so many nodes, with all vectors 0.
func (c *circuit) reset(nodes int, wires []dagArc) {
	for _, vector := range []*[]float32{&c.residual, &c.solution, &c.direction, &c.swept, &c.product} {
		*vector = graph.Zeroed(*vector, nodes)
	}
	c.wires = wires
}

func (c *circuit) forward(x []float32) {
	for _, w := range c.wires {
		x[w.from] += w.split * x[w.to]
	}
}

func (c *circuit) backward(x []float32) {
	wires := c.wires
	for i := len(wires) - 1; i >= 0; i-- {
		w := &wires[i]
		x[w.to] += w.split * x[w.from]
	}
}

// solve sets solution from residual, which it overwrites.
func (c *circuit) solve(iterations int) {
	r := c.residual
	x, p, t, u := c.solution[:len(r)], c.direction[:len(r)], c.swept[:len(r)], c.product[:len(r)]
	c.forward(r)
	var norm, beta float32
	for _, y := range r {
		norm += y * y
	}
	for range iterations {
		for i, y := range r {
			y += beta * p[i]
			p[i], t[i] = y, y
		}
		c.backward(t)
		for i := range r {
			u[i] = p[i] - t[i]
		}
		c.forward(u)
		var curvature, next float32
		for i := range r {
			curvature += (u[i] + t[i]) * p[i]
		}
		if !(curvature > 0 && norm > 0) {
			return
		}
		alpha := norm / curvature
		for i, y := range r {
			y -= alpha * (u[i] + t[i])
			x[i], r[i], next = x[i]+alpha*t[i], y, next+y*y
		}
		beta, norm = next/norm, next
	}
}

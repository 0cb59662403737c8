package algorithms

import (
	"math"
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/rng"
)

// The definitions of the constraints and of the separator, written out anew.

// randomPartition has each constraint with a chance of one in three.
func randomPartition(n int, random *rng.Stream) Partition {
	c := &Constraints{}
	p := Partition{Parts: 2 + random.Intn(2), Imbalance: []float64{0.1, 0.3, 0.6}[random.Intn(3)], Constraints: c}
	sometimes := func() bool { return random.Intn(3) == 0 }
	column := func(value func() int) (values []int32) {
		for range n {
			values = append(values, int32(value()))
		}
		return values
	}
	if c.Connected = sometimes(); sometimes() {
		for range p.Parts {
			c.Sizes = append(c.Sizes, float64(1+random.Intn(3)))
		}
	}
	for sometimes() {
		weights, unit := make([]float64, n), []float64{1, 1000, 0.7}[random.Intn(3)]
		for v := range weights {
			weights[v] = unit * float64(random.Intn(4))
		}
		c.MoreWeights = append(c.MoreWeights, weights)
	}
	if sometimes() {
		c.Fixed = column(func() int { return max(-1, random.Intn(4*p.Parts)-3*p.Parts) })
	}
	if sometimes() {
		before, fresh := p.Parts-1+random.Intn(3), random.Intn(2)
		c.Start = column(func() int { return random.Intn(before+fresh) - fresh })
		if share := float64(random.Intn(4)) / 4; !sometimes() {
			c.MaxMoved = &share
		}
	}
	return p
}

// pieces counts the connected pieces of all parts.
func (in instance) pieces(part []int32) int {
	label, count := make([]int, len(part)), len(part)
	for v := range label {
		label[v] = v
	}
	for _, e := range in.edges {
		if a, b := label[e.Src], label[e.Dst]; e.Capacity > 0 && part[e.Src] == part[e.Dst] && a != b {
			for v := range label {
				if label[v] == a {
					label[v] = b
				}
			}
			count--
		}
	}
	return count
}

func (in instance) moved(start, part []int32) (moved, listed float64) {
	for v, home := range start {
		if home >= 0 {
			if listed += in.weights[v]; home != part[v] {
				moved += in.weights[v]
			}
		}
	}
	return moved, listed
}

func (in instance) allows(p Partition, part []int32) bool {
	c := p.Constraints
	for v, fixed := range c.Fixed {
		if fixed >= 0 && part[v] != fixed {
			return false
		}
	}
	for own := range int32(p.Parts) {
		size, sizes := 1.0, float64(p.Parts)
		if c.Sizes != nil {
			size, sizes = c.Sizes[own], 0
			for _, s := range c.Sizes {
				sizes += s
			}
		}
		for d := -1; d < len(c.MoreWeights); d++ {
			weights, held, total, whole := in.weights, 0.0, 0.0, true
			if d >= 0 {
				weights = c.MoreWeights[d]
			}
			for v, w := range weights {
				if total, whole = total+w, whole && w == math.Floor(w); part[v] == own {
					held += w
				}
			}
			share := total * size / sizes
			if whole {
				share = math.Ceil(share)
			}
			if held > (1+p.Imbalance)*share+1e-9 || !slices.Contains(part, own) {
				return false
			}
		}
	}
	if moved, listed := in.moved(c.Start, part); c.MaxMoved != nil && moved > *c.MaxMoved*listed+1e-12 {
		return false
	}
	return !c.Connected || in.pieces(part) == p.Parts
}

func (in instance) separator(p Separator, part []int32) float64 {
	var weight [3]float64
	for v, w := range in.weights {
		weight[part[v]] += w
	}
	allowed := !slices.ContainsFunc(in.edges, func(e Edge) bool { return e.Capacity > 0 && part[e.Src]+part[e.Dst] == 1 })
	for side, nodes := range p.Terminals {
		allowed = allowed && !slices.ContainsFunc(nodes, func(v int32) bool { return int(part[v]) != side })
	}
	if !allowed || p.Terminals == nil && max(weight[0], weight[1]) > (1-p.Balance)*(weight[0]+weight[1]+weight[2])+1e-12 {
		return math.Inf(1)
	}
	return weight[2]
}

// constrained is objective for the problems with constraints.
func (in instance) constrained(p Problem, part []int32) float64 {
	switch p := p.(type) {
	case Separator:
		return in.separator(p, part)
	case Partition:
		if in.allows(p, part) {
			return crossing(in.edges, part)
		}
	case Balanced:
		if in.pieces(part) == 2 {
			return in.objective(p, part)
		}
	}
	return math.Inf(1)
}

// eachAssignment visits every way to put n nodes in so many parts. The slice is reused.
func eachAssignment(n, parts int, visit func(part []int32)) {
	for part := make([]int32, n); ; {
		visit(part)
		v := 0
		for ; v < n && int(part[v]) == parts-1; v++ {
			part[v] = 0
		}
		if v == n {
			return
		}
		part[v]++
	}
}

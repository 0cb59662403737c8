package main

import (
	"fmt"
	"math/rand/v2"
	"slices"
)

// trial is one kind of constraint, with the program that it is measured against.
type trial struct {
	title, rival string
	needs        string // the Python module or library of the rival, if any
	pose         func(b *bench, g *graph) (d deployment, rival func(seed int) outcome)
}

var trials = []trial{
	{title: "Connected parts, k = 16", rival: "gpmetis -contig", pose: func(b *bench, g *graph) (deployment, func(int) outcome) {
		d := even(16)
		d.connected = true
		return d, b.metisOn(g, d)
	}},
	{title: "Sizes 8,4,2,1,1", rival: "gpmetis -tpwgts", pose: func(b *bench, g *graph) (deployment, func(int) outcome) {
		d := deployment{sizes: []float64{8, 4, 2, 1, 1}}
		return d, b.metisOn(g, d)
	}},
	{title: "Two weights, 1 and the degree, k = 16", rival: "gpmetis", pose: func(b *bench, g *graph) (deployment, func(int) outcome) {
		d := even(16)
		d.weights = [][]float64{ones(g.nodes), nil}
		for _, row := range g.neighbours() {
			d.weights[1] = append(d.weights[1], float64(len(row)))
		}
		return d, b.metisOn(g, d)
	}},
	{title: "1% fixed in random parts, k = 16", rival: "Mt-KaHyPar quality", needs: "mtkahypar", pose: func(b *bench, g *graph) (deployment, func(int) outcome) {
		random := rand.New(rand.NewPCG(2, 2))
		d := pinned(g, func(int) int32 { return random.Int32N(16) })
		return d, b.pythonOn(g, d)
	}},
	{title: "1% fixed as gpmetis places them, k = 16", rival: "Mt-KaHyPar quality", needs: "mtkahypar", pose: func(b *bench, g *graph) (deployment, func(int) outcome) {
		good := b.metisOn(g, even(16))(0).part
		d := pinned(g, func(v int) int32 { return good[v] })
		return d, b.pythonOn(g, d)
	}},
	{title: "Repair after a ball of 3% doubles, k = 16, --max-moved 0.1", rival: "fresh", pose: func(b *bench, g *graph) (deployment, func(int) outcome) {
		d := even(16)
		start := b.deploy(g, d)(0).part
		d.weights = [][]float64{doubledBall(g)}
		fresh := b.deploy(g, d)
		d.start = start
		return d, fresh
	}},
	{title: "Separator, --balance 0.4", rival: "METIS_ComputeVertexSeparator", needs: "libmetis", pose: func(b *bench, g *graph) (deployment, func(int) outcome) {
		d := even(2)
		d.separator = true
		return d, b.pythonOn(g, d)
	}},
}

// constraints compares constrained partitions and separators with the peers that have the
// like option, and their time with that of cutsql without the constraint.
func (b *bench) constraints() {
	for _, t := range trials {
		if t.needs != "" && b.driver(t.needs, "--probe").Run() != nil {
			must(fmt.Fprintf(b.out, "\nSkipped %s: %s cannot load %s.\n", t.title, b.python, t.needs))
			continue
		}
		b.table(t.title, "graph", "edges", t.rival, "cutsql", "cutsql without the constraint")
		var c comparison
		marked := false
		for _, g := range b.where(plain) {
			d, rival := t.pose(b, g)
			m := b.medians(rival, b.deploy(g, d), b.deploy(g, d.relaxed()))
			c.add(g, m[1], outcome{objective: m[0].objective, seconds: m[2].seconds})
			b.row(g.name, fmt.Sprint(g.size), m[0].cell(), m[1].cell(), m[2].cell())
			marked = marked || m[0].overweight
		}
		if marked {
			must(fmt.Fprintln(b.out, "\n\\* With some seed, the result broke a constraint."))
		}
		b.summary(t.title+": cut over "+t.rival+", time over cutsql without the constraint", "cut")
		b.summarize("cutsql", c)
	}
}

// pinned fixes a random hundredth of the nodes.
func pinned(g *graph, part func(v int) int32) deployment {
	d := even(16)
	d.fixed = slices.Repeat([]int32{-1}, g.nodes)
	for _, v := range rand.New(rand.NewPCG(1, 1)).Perm(g.nodes)[:max(1, g.nodes/100)] {
		d.fixed[v] = part(v)
	}
	return d
}

// doubledBall weighs the 3% of the nodes nearest a random one 2, and the others 1.
func doubledBall(g *graph) []float64 {
	weight, neighbours := ones(g.nodes), g.neighbours()
	ball := []int64{rand.New(rand.NewPCG(3, 3)).Int64N(int64(g.nodes))}
	weight[ball[0]] = 2
	for i := 0; i < len(ball); i++ {
		for _, u := range neighbours[ball[i]] {
			if weight[u] == 1 && 100*len(ball) < 3*g.nodes {
				weight[u], ball = 2, append(ball, u)
			}
		}
	}
	return weight
}

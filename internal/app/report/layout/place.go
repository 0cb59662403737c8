package layout

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
)

const (
	smallGraph = 150 // nodes, up to which a layout is tried several times
	tries      = 6
)

// Place lays the graph out by multilevel spring-electrical forces: a link pulls
// with its weight times its length squared, and two nodes push with their sizes
// over their distance. That unfolds the graph; a last pass with a push of shorter
// range evens out its density. It takes O(n log n + m) and needs a node.
func (g Graph) Place() []Point {
	g = g.tied()
	points := g.place(rand.New(rand.NewPCG(1, 1)), true)
	if len(points) > 2 {
		g.relax(points, true)
		g.relax(points, true)
	}
	lieFlat(points)
	return points
}

// tied joins each component weakly to the first node, or nothing would hold it.
func (g Graph) tied() Graph {
	component, count := Components(len(g.Size), g.Links)
	if count == 1 {
		return g
	}
	links := append([]Link(nil), g.Links...)
	next := int32(1)
	for v, c := range component {
		if c == next {
			links = append(links, Link{0, int32(v), 0.05})
			next++
		}
	}
	return Graph{g.Size, links}
}

// place starts from a layout of the graph with its nodes paired. Folds arise on
// the coarse levels, so those are retried, and the lowest energy wins.
func (g Graph) place(random *rand.Rand, retry bool) []Point {
	n := len(g.Size)
	if n == 1 {
		return []Point{0}
	}
	if retry && n <= smallGraph {
		best, lowest := []Point(nil), math.Inf(1)
		for range tries {
			points := g.place(random, false)
			if energy := g.energy(points); best == nil || energy < lowest {
				best, lowest = points, energy
			}
		}
		return best
	}
	pair, count := g.pairUp(make([]int32, n), 1)
	coarse := g.Contract(pair, count)
	start := coarse.place(random, retry)
	jitter := coarse.typicalLength(start) / 4
	points := make([]Point, n)
	for v, p := range pair {
		points[v] = start[p] + cmplx.Rect(jitter, 2*math.Pi*random.Float64())
	}
	g.relax(points, false)
	return points
}

// relax moves each node along its force, by a step that cools. A node that
// keeps its direction speeds up, and one that swings slows down.
func (g Graph) relax(points []Point, near bool) {
	const steps = 90
	tree := quadtree{order: Identity(len(points)), at: points, charge: g.Size}
	force, heading := make([]Point, len(points)), make([]Point, len(points))
	pace := make([]float64, len(points))
	g.rescale(&tree, near)
	length := g.typicalLength(points)
	for step := range steps {
		tree.build()
		for _, v := range tree.order {
			force[v] = scale(tree.field(points[v], near), g.Size[v])
		}
		for _, l := range g.Links {
			along := points[l.B] - points[l.A]
			pull := scale(along, l.Weight*math.Sqrt(norm(along)))
			force[l.A] += pull
			force[l.B] -= pull
		}
		limit := length * math.Pow(0.03, float64(step)/steps)
		for v, f := range force {
			if norm(f) == 0 {
				continue
			}
			direction := scale(f, 1/math.Sqrt(norm(f)))
			agreement := real(direction * cmplx.Conj(heading[v]))
			pace[v] = min(limit, max(pace[v], limit/10)*(0.95+0.45*agreement))
			points[v] += scale(direction, pace[v])
			heading[v] = direction
		}
	}
}

// rescale gives the layout the size at which pull and push do equal work.
func (g Graph) rescale(tree *quadtree, near bool) {
	tree.build()
	middle, push, power := Mean(tree.at), 0.0, 3.0
	for v, p := range tree.at {
		push += g.Size[v] * real(tree.field(p, near)*cmplx.Conj(p-middle))
	}
	if near {
		power++
	}
	factor := math.Pow(push/g.tension(tree.at), 1/power)
	for v, p := range tree.at {
		tree.at[v] = scale(p, factor)
	}
}

func (g Graph) tension(points []Point) (sum float64) {
	for _, l := range g.Links {
		squared := norm(points[l.A] - points[l.B])
		sum += l.Weight * squared * math.Sqrt(squared)
	}
	return sum
}

func (g Graph) energy(points []Point) float64 {
	energy := g.tension(points) / 3
	for v, p := range points {
		for u, q := range points[:v] {
			energy -= g.Size[u] * g.Size[v] * math.Log(norm(p-q)) / 2
		}
	}
	return energy
}

func (g Graph) typicalLength(points []Point) (mean float64) {
	if len(g.Links) == 0 {
		return 1
	}
	for _, l := range g.Links {
		mean += math.Sqrt(norm(points[l.A]-points[l.B])) / float64(len(g.Links))
	}
	return mean
}

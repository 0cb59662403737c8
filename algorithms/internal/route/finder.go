package route

import (
	"math"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/par"
)

// finder looks for better paths for the pairs of one source.
type finder struct {
	forward, backward *Search

	found [][]int32 // for each pair, a path shorter than all that it uses, or nil
	work  int
}

// find fills found. It reports false if the pool stops or the work exceeds limit.
func (f *finder) find(s *source, length []float64, limit int, pool *par.Pool) bool {
	f.found, f.work = f.found[:0], 0
	f.forward.Reset(length, s.node)
	if len(s.pairs) == 1 {
		f.found = append(f.found, f.bidirectional(s.pairs[0].target, s.pairs[0].shortest(length), length, pool))
		return !pool.Stopped()
	}
	reached, steps := 0.0, 0
	for i := range s.pairs {
		p := &s.pairs[i]
		bar := p.shortest(length) * (1 - minGain)
		for reached < min(bar, f.forward.Distance[p.target]) && !pool.Stopped() {
			if v := f.forward.Next(); v != graph.None {
				reached = f.forward.Distance[v]
			} else {
				reached = math.Inf(1)
			}
		}
		var path []int32
		if f.forward.Distance[p.target] < bar {
			path = trace(make([]int32, 0, f.forward.hops(p.target)), f.forward, p.target)
		}
		f.found, steps = append(f.found, path), steps+len(path)
		if f.work = f.forward.work + steps; f.work > limit || pool.Stopped() {
			return false
		}
	}
	return true
}

// bidirectional is Dijkstra's algorithm from both ends (Pohl), for a path shorter than known.
func (f *finder) bidirectional(target graph.Node, known float64, length []float64, pool *par.Pool) []int32 {
	if f.backward == nil {
		f.backward = NewSearch(f.forward.net)
	}
	f.backward.Reset(length, target)
	sides, reached := [2]*Search{f.forward, f.backward}, [2]float64{}
	middle, best := graph.Node(graph.None), known*(1-minGain)
	for reached[0]+reached[1] < best && !pool.Stopped() {
		side := 0
		if len(sides[1].heap) < len(sides[0].heap) {
			side = 1
		}
		v := sides[side].Next()
		if v == graph.None {
			break
		}
		reached[side] = sides[side].Distance[v]
		if through := reached[side] + sides[1-side].Distance[v]; through < best {
			middle, best = v, through
		}
	}
	f.work = f.forward.work + f.backward.work
	if middle == graph.None {
		return nil
	}
	path := make([]int32, 0, f.forward.hops(middle)+f.backward.hops(middle))
	return trace(trace(path, f.forward, middle), f.backward, middle)
}

// hops counts the edges from v back to its source.
func (s *Search) hops(v graph.Node) (count int) {
	for ; s.back[v].Head != graph.None; v = s.back[v].Head {
		count++
	}
	return count
}

// trace appends the edges from v back to its source.
func trace(path []int32, s *Search, v graph.Node) []int32 {
	for ; s.back[v].Head != graph.None; v = s.back[v].Head {
		path = append(path, s.back[v].Edge)
	}
	return path
}

package initial

import (
	"container/heap"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/multilevel/constraint"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
)

// Spread puts each node of g in its Fixed or else its Home part, and grows the parts
// over the other nodes: the emptiest part takes the open node most tied to it. A part
// with no node starts among the open ones or, if those are few, splits the fullest
// part. The limits may be broken. O(m log m + k²).
func Spread(g *graph.Graph, goal constraint.Goal, random *rng.Stream) []int32 {
	s := spread{
		g: g, goal: goal, random: random, order: random.Perm(g.Nodes()), part: graph.Filled[int32](g.Nodes(), graph.None),
		weight: make([]float64, goal.Parts()), count: make([]int, goal.Parts()),
	}
	for _, pins := range [][]int32{g.Fixed, g.Home} {
		for v, p := range pins {
			if p != graph.None && s.part[v] == graph.None {
				s.put(graph.Node(v), p)
			}
		}
	}
	s.seed()
	s.grow()
	return s.part
}

type spread struct {
	g      *graph.Graph
	goal   constraint.Goal
	random *rng.Stream
	order  []graph.Node // random
	part   []int32
	weight []float64
	count  []int
}

func (s *spread) put(v graph.Node, p int32) {
	if old := s.part[v]; old != graph.None {
		s.weight[old] -= s.g.Weight[v]
		s.count[old]--
	}
	s.part[v] = p
	s.weight[p] += s.g.Weight[v]
	s.count[p]++
}

func (s *spread) free(v graph.Node) bool { return s.g.Fixed == nil || s.g.Fixed[v] == graph.None }

// split grows an empty part from a seed, within the seed's part, until it is as full
// as that or has its limit.
func (s *spread) split(seed graph.Node, p int32) {
	donor, queue := s.part[seed], &frontier{{node: seed}}
	for queue.Len() > 0 && s.count[donor] > 1 {
		v := heap.Pop(queue).(candidate).node
		if s.part[v] != donor || !s.free(v) {
			continue
		}
		if s.count[p] > 0 && (s.weight[p]+s.g.Weight[v] > s.goal.Max[p] || s.weight[p]*s.goal.Max[donor] >= s.weight[donor]*s.goal.Max[p]) {
			return
		}
		s.put(v, p)
		s.offerAround(v, donor, queue)
	}
}

// offerAround adds v's neighbours in the part from to the frontier of v's part.
func (s *spread) offerAround(v graph.Node, from int32, queue *frontier) {
	const hub = 64 // the degree from which a node's ties are not counted anew
	heads, caps := s.g.Arcs(v)
	for i, u := range heads {
		if s.part[u] != from {
			continue
		}
		around, capacity := s.g.Arcs(u)
		share := min(1, caps[i]/capacity[0]) / float64(len(around))
		if len(around) <= hub {
			var tie, all float64
			for j, x := range around {
				if all += capacity[j]; s.part[x] == s.part[v] {
					tie += capacity[j]
				}
			}
			share = tie / all
		}
		heap.Push(queue, candidate{u, share})
	}
}

func (s *spread) grow() {
	queues, growing, emptiest := make([]frontier, len(s.count)), graph.NewHeap(len(s.count)), graph.NewHeap(len(s.count))
	settle := func(v graph.Node) {
		p, key := s.part[v], 0.0
		if s.goal.Max[p] > 0 {
			key = -s.weight[p] / s.goal.Max[p]
		}
		s.offerAround(v, graph.None, &queues[p])
		growing.Set(p, key)
		emptiest.Set(p, key)
	}
	for v, p := range s.part {
		if p != graph.None {
			settle(graph.Node(v))
		}
	}
	for _, unreached := range s.order {
		for growing.Len() > 0 {
			if p, _ := growing.Top(); queues[p].Len() == 0 {
				growing.Pop()
			} else if v := heap.Pop(&queues[p]).(candidate).node; s.part[v] == graph.None {
				s.put(v, p)
				settle(v)
			}
		}
		if s.part[unreached] == graph.None {
			p, _ := emptiest.Top()
			s.put(unreached, p)
			settle(unreached)
		}
	}
}

// candidate is a node with the share of its capacity that leads to a part.
type candidate struct {
	node  graph.Node
	share float64
}

// frontier is a heap of candidates, largest share first. It may hold a node twice.
type frontier []candidate

func (f frontier) Len() int           { return len(f) }
func (f frontier) Less(i, j int) bool { return f[i].share > f[j].share }
func (f frontier) Swap(i, j int)      { f[i], f[j] = f[j], f[i] }
func (f *frontier) Push(x any)        { *f = append(*f, x.(candidate)) }
func (f *frontier) Pop() any {
	last := (*f)[len(*f)-1]
	*f = (*f)[:len(*f)-1]
	return last
}

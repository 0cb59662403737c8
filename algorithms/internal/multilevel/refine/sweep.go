package refine

import (
	"math"
	"math/bits"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
	"github.com/cutsql/cutsql/internal/par"
)

const (
	sweepSteps = 6 // in a sweep, at least: the fewer, the more neighbours move at once
	shardArcs  = 1 << 13
	mostShards = 64

	firstPush  = 0.25 // the price of a mean node in an overweight part, in typical capacities
	mostPushes = 12   // each of which doubles that
)

// sweeper anneals a long boundary on many threads. A sweep has several steps. In each, some
// nodes propose moves side by side, those that still pay at the prices of the moment are
// made, and their neighbours' gains follow by mail. No result depends on the threads.
type sweeper struct {
	*annealer
	shards  []shard
	shift   int
	mail    par.Mail[update]
	tallies par.Scratch[tally]

	hard     bool    // no part may go over its limit, and one that is pays push
	pushOnly bool    // no other part is left
	push     float64 // for each unit of weight
}

// shard owns the entries of some nodes.
type shard struct {
	listed    []graph.Node
	proposals []proposal
	gained    float64 // the rise in its nodes' gains, which is four times that in capacity
	done      int
	_         [64]byte // keeps shards on different cache lines
}

type proposal struct {
	node     graph.Node
	from, to int32
	weight   float64
	margin   float64 // the most that the move may cost in prices
}

// update says that an edge at a node has begun to cross, or with a negative change has ceased to.
type update struct {
	node   graph.Node
	turn   int32
	change float64
}

// newSweeper takes over the annealer's listed nodes, until finish.
func (a *annealer) newSweeper() *sweeper {
	count := 1 << (bits.Len(uint(max(2, min(mostShards, a.listedArcs()/shardArcs)))) - 1)
	s := &sweeper{
		annealer: a, shards: make([]shard, count), shift: min(8, bits.Len(uint(a.g.Nodes()/(32*count)))),
		mail: par.NewMail[update](count, count),
	}
	s.tallies.New = func() *tally { return &tally{connection: make([]float64, len(a.weight))} }
	runs := par.Split(len(a.listed), par.Grain)
	dealt := par.NewMail[graph.Node](runs.Count, count)
	a.pool.Over(runs, func(run, from, to int) {
		for _, v := range a.listed[from:to] {
			dealt[run][s.shardOf(v)] = append(dealt[run][s.shardOf(v)], v)
		}
	})
	a.pool.Each(count, func(i int) {
		for _, boxes := range dealt {
			s.shards[i].listed = append(s.shards[i].listed, boxes[i]...)
		}
	})
	a.listed = a.listed[:0]
	return s
}

func (s *sweeper) shardOf(v graph.Node) int { return int(v>>(s.shift&31)) & (len(s.shards) - 1) }

// finish sweeps under hard limits and without heat, until no part is overweight, and
// hands the listed nodes back.
func (s *sweeper) finish() {
	s.hard, s.push = true, firstPush*s.unit*float64(s.g.Nodes())/graph.Total(s.weight)
	for i := 0; i == 0 || i < mostPushes && s.Score().Excess > 0; i, s.push = i+1, 2*s.push {
		s.sweep(0)
		s.pushOnly = true
	}
	for i := range s.shards {
		s.listed = append(s.listed, s.shards[i].listed...)
	}
	if s.Score().Excess > 0 {
		s.rebalance()
	}
}

// cost is what a part charges for a weight that enters it, or with a negative one refunds.
func (s *sweeper) cost(p int32, weight float64) float64 {
	switch {
	case !s.hard:
		return weight * s.price(p, weight/2)
	case s.weight[p]+max(0, weight) <= s.limit[p]:
		return weight * s.base[p]
	case weight > 0:
		return math.Inf(1)
	}
	return weight * (s.base[p] + s.push)
}

func (s *sweeper) sweep(temperature float64) {
	s.reprice()
	steps, seed := sweepSteps+s.random.Intn(2), s.random.Seed()
	for step := range steps + 1 {
		var roomiest int32
		for p, weight := range s.weight {
			if s.refund[p] = s.price(int32(p), 0); s.hard {
				s.refund[p] = -s.cost(int32(p), -1)
			}
			if weight-s.limit[p] < s.weight[roomiest]-s.limit[roomiest] {
				roomiest = int32(p)
			}
		}
		s.pool.Each(len(s.shards), func(i int) {
			own := &s.shards[i]
			if step > 0 {
				s.receive(i)
			}
			if step == steps {
				if !s.wide {
					own.listed = s.keepBoundary(own.listed)
				}
				return
			}
			random := seed.At(i).Stream()
			first := (random.Intn(steps) + step) % steps
			s.tallies.With(func(t *tally) {
				s.propose(own, first, steps, temperature, roomiest, t, rng.Mix(random.Uint64()+uint64(step))|1)
			})
		})
		if step < steps {
			s.approve()
			s.pool.Each(len(s.shards), s.send)
		}
	}
	for i := range s.shards {
		own := &s.shards[i]
		s.capacity, s.done, own.gained, own.done = s.capacity+own.gained/4, s.done+own.done+len(own.listed), 0, 0
	}
}

// propose finds moves for every stride-th node of a shard. Each goes to the part that is
// best after noise, among its neighbours' and the roomiest.
func (s *sweeper) propose(own *shard, first, stride int, temperature float64, roomiest int32, t *tally, draw uint64) {
	own.proposals = own.proposals[:0]
	noise := func() float64 {
		draw = draw*6364136223846793005 + 1442695040888963407
		return temperature * Exponential(draw)
	}
	for i := first; i < len(own.listed); i += stride {
		v := own.listed[i]
		from, w := s.part[v], s.g.Weight[v]
		heat, gain, to := noise(), s.node[v].gain, 1-from
		if gain+heat+w*s.refund[from] < 0 || s.pushOnly && s.weight[from] <= s.limit[from] {
			continue
		}
		if len(s.weight) > 2 {
			t.countConnections(s.g, s.part, v)
			best := math.Inf(-1)
			if to = roomiest; to != from {
				best = t.connection[to] - s.cost(to, w)
			}
			for _, p := range t.adjacent {
				if c := t.connection[p] + noise(); p != from && c >= best {
					if c -= s.cost(p, w); c >= best {
						to, best = p, c
					}
				}
			}
			gain, own.done = t.connection[to]-t.connection[from], own.done+2+int(s.g.Degree(v))/2
			t.clearConnections()
		}
		if to != from && gain+heat >= s.cost(to, w)+s.cost(from, -w) {
			own.proposals = append(own.proposals, proposal{v, from, to, w, gain + heat})
		}
	}
}

// approve makes the proposed moves that still pay, in O(1) each, and drops the others.
func (s *sweeper) approve() {
	s.pass++
	for i, first := 0, s.random.Intn(len(s.shards)); i < len(s.shards); i++ {
		own := &s.shards[(first+i)%len(s.shards)]
		made := own.proposals[:0]
		for _, m := range own.proposals {
			if s.count[m.from] > 1 && m.margin >= s.cost(m.to, m.weight)+s.cost(m.from, -m.weight) {
				s.reweigh(m.from, m.to, m.weight)
				s.part[m.node], made = m.to, append(made, m)
			}
		}
		own.proposals = made
	}
}

// send counts the gains of a shard's moved nodes anew, and tells their neighbours.
func (s *sweeper) send(i int) {
	own, out, part := &s.shards[i], s.mail.Outbox(i), s.part
	for _, m := range own.proposals {
		entry, _ := s.measure(m.node)
		own.gained, entry.stamp = own.gained+entry.gain-s.node[m.node].gain, s.pass
		s.node[m.node] = entry
		heads, caps := s.g.Arcs(m.node)
		for j, u := range heads {
			if p := part[u]; p == m.from || p == m.to {
				turn := int32(-1)
				if p == m.from {
					turn = 1
				}
				box := &out[s.shardOf(u)]
				*box = append(*box, update{u, turn, 2 * float64(turn) * caps[j]})
			}
		}
		own.done += 4 + len(heads)
	}
}

// receive applies a shard's mail, except to the nodes that were counted anew in this step.
func (s *sweeper) receive(i int) {
	own := &s.shards[i]
	for _, boxes := range s.mail {
		for _, m := range boxes[i] {
			switch entry := &s.node[m.node]; entry.stamp {
			case s.pass:
			case 0:
				fresh, crossing := s.measure(m.node)
				fresh.stamp, own.listed = s.pass, append(own.listed, m.node)
				*entry, own.gained = fresh, own.gained+2*crossing
			default:
				entry.gain, entry.outside, own.gained = entry.gain+m.change, entry.outside+m.turn, own.gained+m.change
			}
		}
	}
}

package demand

import (
	"math"
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/digraph"
	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/search"
	"github.com/cutsql/cutsql/algorithms/internal/traffic"
)

// worker holds one scenario of a study at a time.
type worker struct {
	*study

	matrix    int                           // that the next three are for
	subtrees  []digraph.Sides               // its demands on each tree; nil until needed
	across    map[*search.Candidate]float64 // its demand across known cuts
	remaining []graph.Edge                  // its demands, less lostPairs

	lost                 []int32 // in traffic.Links
	lostLinks, lostPairs []graph.Edge
	gone                 []bool // for each link

	flow     *traffic.Concurrent
	flowSees bool // every link, so that the next scenario can start from it
	amounts  []float64
	scratch  [2]digraph.Sides
}

func newWorker(s *study) *worker {
	return &worker{study: s, matrix: graph.None, gone: make([]bool, len(s.traffic.Links))}
}

// load takes up a scenario, in time linear in its matrix if a node fails.
func (w *worker) load(c *Scenario) {
	if w.matrix != c.Matrix {
		w.matrix, w.subtrees, w.across = c.Matrix, nil, map[*search.Candidate]float64{}
	}
	for _, e := range w.lost {
		w.gone[e] = false
	}
	w.lost, w.lostLinks, w.lostPairs, w.remaining = w.lost[:0], w.lostLinks[:0], w.lostPairs[:0], w.Matrices[c.Matrix]
	if c.Failure == graph.None {
		return
	}
	failure := w.Failures[c.Failure]
	for _, ends := range failure.Links {
		w.lose(ends[0], func(other graph.Node) bool { return other == ends[1] })
	}
	for _, v := range failure.Nodes {
		w.lose(v, func(graph.Node) bool { return true })
	}
	if len(failure.Nodes) > 0 {
		w.remaining = slices.DeleteFunc(slices.Clone(w.remaining), func(d graph.Edge) bool {
			lost := slices.Contains(failure.Nodes, d.Src) || slices.Contains(failure.Nodes, d.Dst)
			if lost {
				w.lostPairs = append(w.lostPairs, d)
			}
			return lost
		})
	}
}

func (w *worker) lose(v graph.Node, towards func(graph.Node) bool) {
	w.traffic.Touching(v, func(other graph.Node, e int32) {
		if towards(other) && !w.gone[e] {
			w.gone[e], w.lost, w.lostLinks = true, append(w.lost, e), append(w.lostLinks, w.screen.links[e])
		}
	})
}

// evaluate recomputes a cut's value in the scenario.
func (w *worker) evaluate(part []int32) search.Value {
	var capacity graph.Sum
	for e, l := range w.screen.links {
		if !w.gone[e] && w.crosses(l, part) {
			capacity.Add(l.Capacity)
		}
	}
	return value(capacity.Value(), w.crossing(w.remaining, part))
}

// clearlyBelow keeps a known cut in the place of another that ties with it.
func clearlyBelow(a, b float64) bool { return a < b*(1-1e-9) }

func (w *worker) offer(c *Scenario, cut *search.Candidate) {
	if objective := w.evaluate(cut.Part).Objective; clearlyBelow(objective, c.byCut) {
		c.Cut, c.byCut, c.AtMost = cut, objective, min(c.AtMost, objective)
	}
}

// offerRecent tries the most promising of the cuts that routing has found.
func (w *worker) offerRecent(c *Scenario) {
	var best *search.Candidate
	least := c.byCut
	for _, cut := range w.recent {
		if _, known := w.across[cut]; !known {
			w.across[cut] = w.crossing(w.Matrices[c.Matrix], cut.Part)
		}
		capacity := w.crossing(w.screen.links, cut.Part) - w.crossing(w.lostLinks, cut.Part)
		demand := w.across[cut] - w.crossing(w.lostPairs, cut.Part)
		if demand > 1e-10*w.across[cut] && clearlyBelow(capacity/demand, least) {
			best, least = cut, capacity/demand
		}
	}
	if best != nil {
		w.offer(c, best)
	}
}

// screenOne bounds a scenario's rate from above, without routing.
func (w *worker) screenOne(c *Scenario) {
	if w.load(c); len(w.remaining) == 0 {
		return
	}
	w.offerRecent(c)
	if !w.Pool.Stopped() {
		if w.subtrees == nil {
			w.subtrees = w.screen.price(w.Matrices[c.Matrix])
		}
		if best := w.screen.best(w.subtrees, w.lostLinks, w.lostPairs, &w.scratch); clearlyBelow(best.objective, c.byCut) {
			w.offer(c, &search.Candidate{Part: best.cut(w.Graph.Nodes()), Method: "tree"})
		}
	}
	if c.Cut == nil {
		w.offer(c, &search.Candidate{Part: proposal{side: []graph.Node{w.remaining[0].Src}}.cut(w.Graph.Nodes()), Method: "node"})
	}
	if c.AtMost > 0 && !w.Pool.Stopped() {
		w.findUnroutable(c)
	}
	c.Routed = c.AtMost == 0
}

func (w *worker) findUnroutable(c *Scenario) {
	hops := slices.Clone(w.screen.hops)
	for _, e := range w.lost {
		hops[e] = math.Inf(1)
	}
	if lost := w.traffic.Unroutable(hops, w.remaining, w.routeWork/100, w.Pool); lost != nil {
		w.offer(c, &search.Candidate{Part: w.reached(hops, lost[0].Src), Method: "components"})
		c.AtMost = 0
	}
}

// routeOne raises a scenario's AtLeast, and lowers its AtMost.
func (w *worker) routeOne(c *Scenario) {
	if c.Routed || c.Cut == nil || w.Pool.Stopped() {
		return
	}
	w.load(c)
	if w.offerRecent(c); c.AtMost == 0 || !w.startFlow(c) {
		c.Routed = c.AtMost == 0
		return
	}
	flow, enough := w.flow, math.Inf(1)
	if c.Routed = true; flow.AtLeast == 0 {
		c.AtMost = 0
		return
	}
	if len(w.worst) == worstClosed {
		enough = w.worst[worstClosed-1]
	}
	share, limits := w.scenarioWork/len(w.scenarios), w.laterLimits(flow.Work)
	for round, going := 0, true; going && round < w.rounds && flow.AtLeast*w.scenarioGap < flow.AtMost(); round++ {
		if flow.Work+flow.RoundWork > share && flow.AtLeast >= enough {
			break
		}
		// Where there is no work to close the gap, aim just past what is enough.
		if flow.Work*w.rounds/10 > share*(round+1) && flow.AtLeast < enough {
			flow.Enough = enough * w.scenarioGap * w.scenarioGap
		} else {
			flow.Enough = 0
		}
		if going = flow.Improve(w.scenarioGap, limits); w.Refine && round == 5 && flow.AtLeast*w.scenarioGap < flow.ByCut {
			w.searchCuts(c)
		}
	}
	if w.Refine && flow.ByLengths*w.scenarioGap < flow.ByCut {
		w.searchCuts(c)
	}
	c.AtLeast, c.AtMost = flow.AtLeast, min(c.AtMost, flow.AtMost())
}

// startFlow starts from the worker's last routing or, if links were missing in
// that, from the study's.
func (w *worker) startFlow(c *Scenario) bool {
	switch {
	case w.flowSees:
	case w.base != nil:
		w.flow = w.base.CopyTo(w.flow, nil)
	default:
		w.flow = traffic.NewConcurrent(traffic.NewFlow(w.traffic, w.pairs, w.Seed.For("routing").Stream(), nil), c.byCut, false)
	}
	w.amounts = graph.Zeroed(w.amounts, len(w.pairs))
	w.flow.Use(w.Pool)
	w.flow.Work, w.flow.ByCut, w.flow.Enough, w.flowSees = 0, c.byCut, 0, len(w.lost) == 0
	w.flow.Change(spread(w.amounts, w.pairs, w.remaining), w.lost)
	return w.flow.Start(w.wideLimits())
}

// searchCuts reads cuts from the routing's lengths, and improves them.
func (w *worker) searchCuts(c *Scenario) {
	capacity := w.usable
	if len(w.lost) > 0 {
		failed := map[[2]graph.Node]bool{}
		for _, l := range w.lostLinks {
			failed[[2]graph.Node{l.Src, l.Dst}], failed[[2]graph.Node{l.Dst, l.Src}] = true, true
		}
		capacity = capacity.Keeping(func(from, to graph.Node) bool { return !failed[[2]graph.Node{from, to}] })
	}
	s := newSolver(w.subtask(1, w.evaluate), w.ways, capacity, w.remaining)
	s.Found.Add(s.Judge(c.Cut.Part, c.Cut.Method))
	s.consider(s.lengthCuts(w.flow.Flow, c.Matrix))
	w.offer(c, &search.Candidate{Part: s.Found.Cuts()[0].Part, Method: "routing"})
	if c.byCut > 0 {
		w.flow.ByCut = c.byCut
	}
}

package demand

import (
	"cmp"
	"math"
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/search"
	"github.com/cutsql/cutsql/algorithms/internal/traffic"
)

// Failure is what is lost together. A link fails both ways, and a node takes its
// links and its own demands with it.
type Failure struct {
	Links [][2]graph.Node
	Nodes []graph.Node
}

// Scenario is a matrix, with a failure or none, and what is proven of its rate.
type Scenario struct {
	Matrix, Failure int // Failure is graph.None for the intact network

	Routed          bool
	AtLeast, AtMost float64           // AtMost is +Inf if no demand is left
	Cut             *search.Candidate // its tightest, valued by Problem.Evaluate; equal cuts share one
	byCut           float64           // what that cut allows in this scenario
}

const (
	// workers is fixed, so that results do not depend on the number of threads. Each
	// keeps its routing from one scenario to the next.
	workers = 8

	worstClosed = 10 // this many scenarios are closed whatever it costs
	recentCuts  = 64 // of those that routing found, are tried on every later scenario
)

// study answers all the scenarios of a problem.
//
// It first screens each on the index, which bounds its rate from above. It then
// routes them, the tightest first, each from an earlier routing. A scenario is left
// once its rates meet, or once it has used its share of the work and is proven to
// be no worse than the worst few.
type study struct {
	*search.Task
	ways

	scenarios []Scenario
	screen    *screen
	workers   [workers]*worker

	cuts   map[uint64][]*search.Candidate // by hash
	recent []*search.Candidate

	base  *traffic.Concurrent // the routing of the worst matrix; nil if there is none
	worst []float64           // the least positive AtMost of routed scenarios, ascending
	done  int                 // scenarios screened, and scenarios routed
}

func solveScenarios(t *search.Task, w ways, enumerated bool) Answer {
	s := &study{Task: t, ways: w, cuts: map[uint64][]*search.Candidate{}}
	s.screen = newScreen(t, w)
	for i := range s.workers {
		s.workers[i] = newWorker(s)
	}
	var intact, failed []*Scenario
	s.scenarios = make([]Scenario, len(s.Matrices)*(1+len(s.Failures)))
	for i := range s.scenarios {
		c := &s.scenarios[i]
		*c = Scenario{Matrix: i / (1 + len(s.Failures)), Failure: i%(1+len(s.Failures)) - 1, AtMost: math.Inf(1), byCut: math.Inf(1)}
		if c.Failure == graph.None {
			intact = append(intact, c)
		} else {
			failed = append(failed, c)
		}
	}
	s.each(intact, (*worker).screenOne)
	first := slices.MinFunc(intact, byAtMost)
	answer := s.solveInFull(first, enumerated)
	s.each(failed, (*worker).screenOne)
	if all := slices.Concat(intact, failed); t.Bound {
		slices.SortStableFunc(all, byAtMost)
		s.each(all, (*worker).routeOne)
	}
	if last := slices.MinFunc(intact, byAtMost); last != first {
		answer = s.solveInFull(last, enumerated)
	}
	return s.conclude(answer, intact)
}

func byAtMost(a, b *Scenario) int { return cmp.Compare(a.AtMost, b.AtMost) }

// solveInFull treats an intact scenario as a run on its matrix alone would.
func (s *study) solveInFull(c *Scenario, enumerated bool) Answer {
	t := s.Task
	if len(s.Matrices) > 1 {
		t = s.subtask(s.Found.Top(), func(part []int32) search.Value {
			return value(s.usable.Cut(part), s.crossing(s.Matrices[c.Matrix], part))
		})
	}
	solver := newSolver(t, s.ways, s.usable, s.Matrices[c.Matrix])
	answer := solver.solve(enumerated)
	answer.Evidence.Matrix, s.base = c.Matrix, solver.flow
	s.Found.SawUnrefined(t.Found.Unrefined())
	for rank, cut := range slices.Clone(t.Found.Cuts()) {
		known := s.intern(&cut)
		if s.remember(known); rank == 0 && cut.Objective <= c.byCut {
			c.Cut, c.byCut = known, cut.Objective
		}
	}
	e := answer.Evidence
	c.Routed, c.AtLeast, c.AtMost = c.Routed || e.Routed, max(c.AtLeast, e.AtLeast), min(c.AtMost, e.AtMost)
	return answer
}

func (s *study) subtask(top int, evaluate func([]int32) search.Value) *search.Task {
	t := *s.Task
	t.Evaluate, t.Found = evaluate, search.NewRanking(t.Graph, top)
	return &t
}

// each gives runs of scenarios to the workers, in waves. What a wave finds is shared
// after it, in order. A run is as long as it takes to outweigh the handing out.
func (s *study) each(scenarios []*Scenario, work func(*worker, *Scenario)) {
	run := max(1, min(32, 20_000/(len(s.pairs)+len(s.traffic.Links))))
	for wave := range slices.Chunk(scenarios, workers*run) {
		runs := slices.Collect(slices.Chunk(wave, (len(wave)+workers-1)/workers))
		s.Pool.Each(len(runs), func(i int) {
			for _, c := range runs[i] {
				work(s.workers[i], c)
			}
		})
		for _, c := range wave {
			s.share(c)
		}
		if s.done += len(wave); s.Progress != nil {
			s.Progress(s.progress())
		}
	}
}

// progress counts a screening as a tenth of a scenario, if routing follows.
func (s *study) progress() (done, total int) {
	total = len(s.scenarios)
	if !s.Bound {
		return s.done, total
	}
	return (min(s.done, total) + 9*max(0, s.done-total)) / 10, total
}

func (s *study) share(c *Scenario) {
	if c.Cut != nil {
		if c.Cut = s.intern(c.Cut); c.Cut.Method == "routing" {
			s.remember(c.Cut)
		}
	}
	if s.done >= len(s.scenarios) && c.AtMost > 0 {
		at, _ := slices.BinarySearch(s.worst, c.AtMost)
		s.worst = slices.Insert(s.worst, at, c.AtMost)
		s.worst = s.worst[:min(len(s.worst), worstClosed)]
	}
}

// intern returns the one candidate that stands for a cut.
func (s *study) intern(cut *search.Candidate) *search.Candidate {
	part := slices.Clone(cut.Part)
	s.Renumber(part)
	var side []graph.Node
	for v, p := range part {
		if p == 1 {
			side = append(side, graph.Node(v))
		}
	}
	key := hash(side)
	for _, known := range s.cuts[key] {
		if slices.Equal(known.Part, part) {
			return known
		}
	}
	known := &search.Candidate{Part: part, Method: cut.Method}
	s.cuts[key] = append(s.cuts[key], known)
	return known
}

func (s *study) remember(cut *search.Candidate) {
	if !slices.Contains(s.recent, cut) {
		s.recent = append(s.recent[max(0, len(s.recent)+1-recentCuts):], cut)
	}
}

// conclude ranks the cuts, and makes the answer true of every matrix.
func (s *study) conclude(answer Answer, intact []*Scenario) Answer {
	judged := map[*search.Candidate]bool{}
	var cuts []*search.Candidate
	for _, cut := range s.recent {
		cuts, judged[cut] = append(cuts, cut), true
	}
	for _, c := range s.scenarios {
		if c.Cut != nil && !judged[c.Cut] {
			cuts, judged[c.Cut] = append(cuts, c.Cut), true
		}
	}
	s.Pool.Each(len(cuts), func(i int) { cuts[i].Value = s.Evaluate(cuts[i].Part) })
	for _, cut := range cuts {
		s.Found.Add(*cut)
	}
	e := &answer.Evidence
	if e.Scenarios = s.scenarios; s.Found.Best() <= e.AtMost {
		e.AtMost, e.Lengths = s.Found.Best(), nil
	}
	least := e.AtLeast
	for _, c := range intact {
		if c.Matrix != e.Matrix && !math.IsInf(c.AtMost, 1) {
			least, answer.Lower = min(least, c.AtLeast), min(answer.Lower, c.AtLeast)
		}
	}
	if least < e.AtLeast {
		e.Routing.scale(least / e.AtLeast)
		e.AtLeast = least
	}
	return answer
}

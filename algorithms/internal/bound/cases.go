package bound

import (
	"math"

	"github.com/cutsql/cutsql/algorithms/internal/branch"
	"github.com/cutsql/cutsql/algorithms/internal/search"
)

const (
	arcsPerWork = 13    // how many arcs package branch scans on its one thread, while two do a unit of work
	strongArcs  = 24    // and at strong effort, where an optimum is worth the idle thread
	firstCases  = 0.9   // of the budget, what the first attempt by cases may take
	firstFlows  = 0.4   // of what it leaves, what flows get before the next
	aimAbove    = 1.001 // the bound that a gap asks for, since a target is rounded down
	outOfReach  = 2     // flows stop if cases have proven so many times as much
	inReach     = 1.3   // times below the best cut: if cases cannot even try for that, flows get all the work at once
	worthCases  = 1.04  // the least step in the bound that an attempt is made for
)

// contest shares a budget between flows and, for cuts of two sides, branch and bound.
type contest struct {
	*search.Task
	flows   *prover
	byFlows func(lower float64) float64 // the bound on the objective, given theirs

	cases   *branch.Prover // may be nil
	byCases float64
	proof   []byte
	suggest func(part []int32)

	gap    float64                  // that is wanted
	meets  func(lower float64) bool // reports whether a bound shows that
	report func(lower float64)      // is told of bounds that are proven
}

func (c *contest) lower() float64 { return max(c.byFlows(c.flows.lower), c.byCases) }

func (c *contest) done() bool {
	c.report(c.lower())
	return c.meets(c.lower()) || c.Pool.Stopped()
}

// enough reports whether the flows may stop, if they prove so much.
func (c *contest) enough(lower float64) bool { return c.done() || c.meets(c.byFlows(lower)) }

// run spends the budget. Cases prove all or nothing, but soon show which. So they try
// for the whole gap, then for steps from what the flows reach, and flows get the rest.
func (c *contest) run() {
	defer c.done() // which reports the last progress
	p := c.flows
	best := c.Found.Best()
	if high := min(best, best/max(1, c.gap)*aimAbove); c.cases != nil && !math.IsInf(high, 1) {
		if c.attempt(high, firstCases) && (c.done() || c.cases.Better != nil) {
			return
		}
		if c.cases.Reaches(high/inReach, c.arcs(1-firstFlows)) {
			p.run(firstFlows, c.enough)
		}
		for low := c.lower(); low > 0 && low*worthCases*worthCases < high && !c.done(); {
			if low = math.Sqrt(low * high); !c.attempt(low, 1) || c.cases.Better != nil {
				break
			}
		}
		if c.byCases > c.byFlows(c.flows.lower)*outOfReach {
			return
		}
	}
	p.elsewhere = min(p.elsewhere, p.budget/2) // cases that nearly closed must not leave flows nothing
	if p.run(1, c.enough); !c.done() {
		p.evenOut()
	}
}

func (c *contest) arcsPerWork() float64 {
	if c.Effort == search.Strong {
		return strongArcs
	}
	return arcsPerWork
}

// arcs is how many arcs cases may scan for a share of the work that is left.
func (c *contest) arcs(share float64) int {
	return int(min(c.flows.left()*share*c.arcsPerWork(), math.MaxInt/2))
}

// attempt tries to prove a target with a share of the work that is left.
func (c *contest) attempt(target, share float64) bool {
	allowed := c.arcs(share)
	c.cases.Work = allowed
	lower, proof := c.cases.Prove(target)
	c.flows.elsewhere += float64(allowed-c.cases.Work) / c.arcsPerWork()
	if lower > c.byCases {
		c.byCases, c.proof = lower, proof
	}
	if c.cases.Better != nil {
		c.suggest(c.cases.Better)
	}
	return proof != nil
}

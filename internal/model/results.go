package model

import (
	"slices"
	"time"

	"github.com/cutsql/cutsql/algorithms"
	"github.com/cutsql/cutsql/internal/par"
)

// Database names a SQLite file and what may be done to it.
type Database struct {
	Path   string
	Write  bool
	Create bool   // if it is missing; implies Write
	Driver string // a registered go-sqlite3 driver, if not the plain one
}

// Run is a row of cut_runs.
type Run struct {
	ID        int64   `db:"run_id" json:"run_id"`
	StartedAt string  `db:"started_at" json:"started_at"`
	Seconds   float64 `db:"seconds" json:"seconds"`
	Version   string  `db:"version" json:"version"`
	Options   string  `db:"options" json:"-"`
	RowCounts *string `db:"row_counts" json:"-" since:"2"`
}

// StartedAtLayout is the form of [Run.StartedAt], in UTC.
const StartedAtLayout = time.RFC3339

// Graph is a row of cut_graphs.
type Graph struct {
	RunID                int64   `db:"run_id" json:"-"`
	Name                 string  `db:"graph" json:"graph"`
	Nodes                int     `db:"nodes" json:"nodes"`
	Edges                int     `db:"edges" json:"edges"`
	Components           int     `db:"components" json:"components"`
	Fingerprint          string  `db:"fingerprint" json:"fingerprint"`
	Notes                string  `db:"notes" json:"-"` // a line each
	DemandsFingerprint   *string `db:"demands_fingerprint" json:"-"`
	TerminalsFingerprint *string `db:"terminals_fingerprint" json:"-"`

	DirectionFingerprint   *string `db:"direction_fingerprint" json:"-" since:"2"`
	ConstraintsFingerprint *string `db:"constraints_fingerprint" json:"-" since:"2"`
}

// Cut is a row of cut_results, in which nil stands for NULL, with its members.
// It has no ids until it is stored.
type Cut struct {
	ID         int64    `db:"cut_id" json:"cut_id,omitempty"`
	RunID      int64    `db:"run_id" json:"-"`
	Graph      string   `db:"graph" json:"-"`
	Problem    string   `db:"problem" json:"problem"`
	Rank       int      `db:"rank" json:"rank"`
	Parts      int      `db:"parts" json:"parts"`
	Capacity   float64  `db:"capacity" json:"capacity"`
	Sparsity   *float64 `db:"sparsity" json:"sparsity"`
	Objective  float64  `db:"objective" json:"objective"`
	LowerBound *float64 `db:"lower_bound" json:"lower_bound"`
	Gap        *float64 `db:"gap" json:"gap"`
	Balance    float64  `db:"balance" json:"balance"`
	Unrefined  *float64 `db:"unrefined_objective" json:"unrefined_objective"`
	Method     string   `db:"method" json:"method"`
	Seconds    float64  `db:"seconds" json:"seconds"`

	Direction      Direction `db:"direction" json:"direction" since:"2"`
	RateAtLeast    *float64  `db:"rate_at_least" json:"rate_at_least" since:"2"`
	RateAtMost     *float64  `db:"rate_at_most" json:"rate_at_most" since:"2"`
	Scenario       *string   `db:"scenario" json:"scenario,omitempty" since:"2"`
	UpgradeTo      *float64  `db:"upgrade_to" json:"upgrade_to,omitempty" since:"2"`
	UpgradeCost    *float64  `db:"upgrade_cost" json:"upgrade_cost,omitempty" since:"2"`
	UpgradeAtLeast *float64  `db:"upgrade_at_least" json:"upgrade_at_least,omitempty" since:"2"`
	StartCapacity  *float64  `db:"start_capacity" json:"start_capacity,omitempty" since:"2"`
	Moved          *float64  `db:"moved" json:"moved,omitempty" since:"2"`

	Part     []int32           `db:"-" json:"-"` // of each node
	Links    []algorithms.Edge `db:"-" json:"-"` // its rows of cut_edges
	Evidence Evidence          `db:"-" json:"-"`
}

// Crossing returns those of a graph's edges, or demands, that cross the cut.
func (c *Cut) Crossing(edges []algorithms.Edge) []algorithms.Edge {
	pool, runs := par.For(len(edges)), par.Split(len(edges), par.Grain)
	crosses := make([]bool, len(edges))
	start, next := pool.Buckets(runs.Count, 1, func(run int, count []int) {
		for i, to := runs.At(run); i < to; i++ {
			if crosses[i] = c.Part[edges[i].Src] != c.Part[edges[i].Dst]; crosses[i] {
				count[0]++
			}
		}
	})
	crossing := slices.Grow([]algorithms.Edge(nil), start[1])[:start[1]]
	pool.Over(runs, func(run, from, to int) {
		for i, at := from, next[run][0]; i < to; i++ {
			if crosses[i] {
				crossing[at], at = edges[i], at+1
			}
		}
	})
	return crossing
}

// Solution is what a run found on one graph.
type Solution struct {
	Input     *Input
	Cuts      []Cut // by problem, then by rank
	JTrees    []algorithms.JTree
	CutTree   []algorithms.Edge // by Src
	Scenarios []Scenario
	Failures  []error // one for each problem without a cut, or one for the whole graph
}

// JTree is a row of jtrees.
type JTree struct {
	ID          int64   `db:"jtree_id"`
	RunID       int64   `db:"run_id"`
	Graph       string  `db:"graph"`
	Sample      int     `db:"sample"`
	Levels      int     `db:"levels"`
	CoreSize    int     `db:"core_size"`
	Probability float64 `db:"probability"`
	Congestion  float64 `db:"congestion"`
	Sparsified  bool    `db:"sparsified"`
}

// Outcome is a whole run.
type Outcome struct {
	Run       Run
	Solutions []Solution // one for each graph; those without cuts are not stored

	FirstJTreeID int64
	InDatabase   bool // it was stored there, and not only in a folder
}

// Number gives out ids, each kind counting up from the one given.
func (o *Outcome) Number(runID, cutID, jtreeID int64) {
	o.Run.ID, o.FirstJTreeID = runID, jtreeID
	for _, solution := range o.Solutions {
		for i := range solution.Cuts {
			solution.Cuts[i].ID, solution.Cuts[i].RunID = cutID, runID
			cutID++
		}
	}
}

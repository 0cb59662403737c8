package algorithms

import (
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/cutsql/cutsql/algorithms/internal/search"
)

// Effort trades time for better cuts and tighter bounds.
type Effort string

// The efforts. The empty string means EffortDefault.
const (
	EffortFast    Effort = "fast"
	EffortDefault Effort = "default"
	EffortStrong  Effort = "strong"
)

func (e Effort) index() search.Effort {
	switch e {
	case EffortFast:
		return search.Fast
	case EffortStrong:
		return search.Strong
	default:
		return search.Default
	}
}

// Method says how [Sparsest], [Balanced] and [Conductance] find cuts on j-trees.
type Method string

// The methods. The empty string means MethodAuto.
const (
	MethodAuto Method = "auto" // tree, and flow too under NoRefine at default or strong effort
	MethodTree Method = "tree" // cuts of envelopes and cores
	MethodFlow Method = "flow" // the cut-matching game (section 4.3 of the paper)
)

// Options steer a [Solver]. The zero value is ready to use.
type Options struct {
	Effort  Effort
	Method  Method
	Seed    uint64
	Threads int // 0 for one on each core
	Top     int // the most cuts to return, each really different; 0 for 1

	// TimeLimit, if positive, makes each Solve return its best valid cut after
	// about this long. Results then no longer repeat.
	TimeLimit time.Duration

	NoRefine bool // skip local improvement, leaving the paper's method alone
	NoBound  bool // prove no lower bound, unless the answer is exact anyway

	// Gap, if not 0, is the ratio of objective to bound that is wanted, from 1. Solve goes
	// on searching and proving, with ever more work, until that is proven or the time
	// limit ends. It gives up where more work has stopped closing the gap.
	Gap float64

	// Progress, if not nil, is told of the gap while a proof goes on, by one goroutine at a time.
	Progress func(gap float64)

	// KeepProof asks for what it takes to check each bound again.
	KeepProof bool

	// The shape of the j-trees. Each is chosen from the graph's size and the effort
	// when 0. Even partitions use clusters in place of j-trees, and heed only Samples.
	Levels   int // the most levels of recursion in a j-tree, which then starts from the whole graph
	Samples  int // how many j-trees to build; the hierarchies of clusters follow it
	CoreSize int // the most nodes in a j-tree's core

	// JTrees, from Decompose on the same graph, are used in place of new ones.
	// All those of a solver, with its other options, give that solver's cuts.
	JTrees []JTree
}

// Limits far above real use, which keep a mistyped number from exhausting memory.
const (
	maxThreads = 4096
	maxTop     = 1000
	maxSamples = 100_000
)

func (o Options) check() error {
	switch o.Effort {
	case "", EffortFast, EffortDefault, EffortStrong:
	default:
		return fmt.Errorf("the effort is %q, and must be fast, default or strong", o.Effort)
	}
	switch o.Method {
	case "", MethodAuto, MethodTree, MethodFlow:
	default:
		return fmt.Errorf("the method is %q, and must be auto, tree or flow", o.Method)
	}
	if o.Gap != 0 && !(o.Gap >= 1 && o.Gap < math.Inf(1)) {
		return fmt.Errorf("the gap is %g, and must be a finite ratio from 1", o.Gap)
	}
	if o.Gap != 0 && o.NoBound {
		return errors.New("a gap cannot be proven with the bound off")
	}
	if o.TimeLimit < 0 {
		return fmt.Errorf("the time limit is %v, and must not be negative", o.TimeLimit)
	}
	for _, count := range []struct {
		name         string
		value, limit int
	}{
		{"number of threads", o.Threads, maxThreads},
		{"number of top cuts", o.Top, maxTop},
		{"number of levels", o.Levels, maxNodes},
		{"number of samples", o.Samples, maxSamples},
		{"core size", o.CoreSize, maxNodes},
	} {
		if count.value < 0 || count.value > count.limit {
			return fmt.Errorf("the %s is %d, and must be from 0 to %d", count.name, count.value, count.limit)
		}
	}
	return nil
}

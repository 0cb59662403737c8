package option

import (
	"math"
	"slices"
	"time"

	"github.com/cutsql/cutsql/algorithms"
	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/internal/rows"
)

// The options that say what to solve, and how. Package problems says which
// problem takes which.
var (
	Reuse = declare(Spec{
		Name: "reuse", Group: SearchGroup, Scope: WholeRuns, Needs: []*Spec{DB.Spec}, Help: "solve on the j-trees that `RUN_ID` kept", Shown: "none",
	}, Option[int64]{Type: runID(), Check: must("the id of a run, and they count from 1", func(id int64) bool { return id > 0 })})

	Problems = declare(Spec{
		Name: "problem", Field: "Problems", Group: ProblemGroup, Help: "solve the problem `P`", Shown: "sparsest, balanced and, with demands, demand",
	}, Option[[]string]{Type: texts()})

	Balance = declare(Spec{
		Name: "balance", Group: ProblemGroup, IdleInGo: true, Help: "the least `SHARE` of the weight on each side", Shown: "1/3",
	}, Option[float64]{Type: number(), Default: 1.0 / 3, Check: must("above 0 and at most 0.5", func(x float64) bool { return x > 0 && x <= 0.5 })})

	PartSizes = declare(Spec{
		Name: "part-sizes", Group: ProblemGroup, Help: "each part's share, as `SHARES` such as 2,1,1",
	}, Option[[]float64]{Type: numbers(), Check: must("finite numbers above 0", func(shares []float64) bool {
		return !slices.ContainsFunc(shares, func(x float64) bool { return !(x > 0 && rows.IsQuantity(x)) })
	})})

	Parts = declare(Spec{
		Name: "parts", Group: ProblemGroup, ImpliedBy: []*Spec{PartSizes.Spec, Start.Spec, Fixed.Spec},
		Help: "make `K` parts", Shown: "2, or as many as the sizes, the start or the fixed nodes have",
	}, Option[int]{Type: integer(), Default: 2, Check: atLeast(1)})

	Connected = declare(Spec{
		Name: "connected", Group: ProblemGroup, Help: "keep each part connected",
	}, Option[bool]{Type: bare()})

	MaxMoved = declare(Spec{
		Name: "max-moved", Group: ProblemGroup, Needs: []*Spec{Start.Spec}, Help: "the most weight of the start that may change part, as a `SHARE`",
	}, Option[*float64]{Type: optionalNumber(), Check: must("from 0 to 1", func(x *float64) bool { return x == nil || *x >= 0 && *x <= 1 })})

	Imbalance = declare(Spec{
		Name: "imbalance", Group: ProblemGroup, Help: "the `SHARE` by which a part may exceed the mean",
	}, Option[float64]{
		Type: number().inGo("*float64", "%s != nil", "*%s"), Default: 0.03,
		Check: must("a finite number from 0, such as 0.03 for 3%", func(x float64) bool { return x >= 0 && x < math.Inf(1) }),
	})

	Top = declare(Spec{
		Name: "top", Group: ProblemGroup, Help: "rank up to `N` really different cuts",
	}, Option[int]{Type: integer(), Default: 1, Check: atLeast(1), Solver: func(o *algorithms.Options, n int) { o.Top = n }})

	Component = declare(Spec{
		Name: "component", Group: InputGroup, Help: "solve `all|largest` of a graph's components",
	}, Option[string]{
		Type: text(), Default: "all", Check: oneOf("all", "largest"),
		Source: func(s *model.Sources, which string) { s.LargestComponent = which == "largest" },
	})

	Duplicates = declare(Spec{
		Name: "duplicates", Group: InputGroup, Help: "take the `sum|max` of the rows for one pair",
	}, Option[string]{
		Type: text(), Default: "sum", Check: oneOf("sum", "max"),
		Source: func(s *model.Sources, merge string) { s.MaxOfDuplicates = merge == "max" },
	})

	Effort = declare(Spec{
		Name: "effort", Group: SearchGroup, Help: "search with `fast|default|strong` effort",
	}, Option[string]{
		Type: text().inGo("algorithms.Effort", `%s != ""`, "string(%s)"), Default: "default", Check: oneOf("fast", "default", "strong"),
		Solver: func(o *algorithms.Options, effort string) { o.Effort = algorithms.Effort(effort) },
	})

	TimeLimit = declare(Spec{
		Name: "time-limit", Group: SearchGroup, Help: "settle for the best cuts found in `TIME`, such as 30s", Shown: "none",
	}, Option[time.Duration]{
		Type: duration(), Check: must("a length of time from 0", func(d time.Duration) bool { return d >= 0 }),
		Solver: func(o *algorithms.Options, limit time.Duration) { o.TimeLimit = limit },
	})

	Seed = declare(Spec{
		Name: "seed", Group: SearchGroup, Help: "the same `N` gives the same rows",
	}, Option[uint64]{Type: natural(), Default: 1, Solver: func(o *algorithms.Options, seed uint64) { o.Seed = seed }})

	Threads = declare(Spec{
		Name: "threads", Group: SearchGroup, Unstored: true, Help: "solve on `N` threads", Shown: "one for each core",
	}, Option[int]{Type: integer(), Solver: func(o *algorithms.Options, n int) { o.Threads = n }})

	Bound = declare(Spec{
		Name: "bound", Field: "NoBound", Group: SearchGroup, Help: "turn the proof of a lower bound `on|off`",
	}, Option[bool]{Type: toggle(), Default: true, Solver: func(o *algorithms.Options, on bool) { o.NoBound = !on }})

	UpgradeTo = declare(Spec{
		Name: "upgrade-to", Group: ProblemGroup, Excludes: []*Spec{ScenarioCol.Spec, Failures.Spec},
		Help: "plan the cheapest capacity to add so that `RATE` times the demands fit",
	}, Option[float64]{Type: number(), Check: must("above 0, such as 1.5", func(x float64) bool { return x > 0 && rows.IsQuantity(x) })})

	Fail = declare(Spec{
		Name: "fail", Group: ProblemGroup, Excludes: []*Spec{UpgradeTo.Spec}, Help: "lose each of the `links|nodes` in turn",
	}, Option[string]{Type: text(), Check: oneOf("links", "nodes")})

	CutTree = declare(Spec{
		Name: "cut-tree", Group: ProblemGroup, Help: "store a Gomory-Hu tree, which holds the minimum cut between any two nodes",
	}, Option[bool]{Type: bare()})

	KeepProof = declare(Spec{
		Name: "keep-proof", Group: OutputGroup, Scope: WholeRuns, Help: "store what verify needs to check each bound again",
	}, Option[bool]{Type: bare(), Solver: func(o *algorithms.Options, keep bool) { o.KeepProof = keep }})

	Gap = declare(Spec{
		Name: "gap", Group: SearchGroup, Help: "go on until the cut is proven within `RATIO` of the best, such as 1.05, or the time limit ends", Shown: "none",
	}, Option[float64]{
		Type: number(), Check: must("a finite ratio from 1, such as 1.05 for 5%", func(x float64) bool { return x >= 1 && x < math.Inf(1) }),
		Solver: func(o *algorithms.Options, gap float64) { o.Gap = gap },
	})

	Out = declare(Spec{
		Name: "out", Group: OutputGroup, Scope: CommandOnly, Unstored: true,
		Help: "write the results to `FOLDER` as Parquet; a database that holds the edges is then only read",
	}, Option[string]{Type: text()})

	KeepJTrees = declare(Spec{
		Name: "keep-jtrees", Field: "KeepJTrees", Group: OutputGroup, Help: "store `N|all` j-trees of each graph",
	}, Option[int]{Type: count(), Default: 4})

	Method = declare(Spec{
		Name: "method", Group: PaperGroup, Help: "cut the j-trees by `auto|tree|flow`",
	}, Option[string]{
		Type: text().inGo("algorithms.Method", `%s != ""`, "string(%s)"), Default: "auto", Check: oneOf("auto", "tree", "flow"),
		Solver: func(o *algorithms.Options, method string) { o.Method = algorithms.Method(method) },
	})

	NoRefine = declare(Spec{
		Name: "no-refine", Group: PaperGroup, Help: "skip local improvement",
	}, Option[bool]{Type: bare(), Solver: func(o *algorithms.Options, skip bool) { o.NoRefine = skip }})

	Levels   = shape("levels", "recurse at most `K` levels", func(o *algorithms.Options, n int) { o.Levels = n })
	Samples  = shape("samples", "draw `N` j-trees", func(o *algorithms.Options, n int) { o.Samples = n })
	CoreSize = shape("core-size", "leave at most `J` nodes in a core", func(o *algorithms.Options, n int) { o.CoreSize = n })
)

// shape declares a number that shapes new j-trees, of which --reuse makes none.
func shape(name, help string, apply func(*algorithms.Options, int)) *Option[int] {
	spec := Spec{Name: name, Group: PaperGroup, Excludes: []*Spec{Reuse.Spec}, Help: help, Shown: "by size and effort"}
	return declare(spec, Option[int]{Type: integer(), Solver: apply})
}

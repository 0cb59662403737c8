package worker

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"time"

	"github.com/cutsql/cutsql/algorithms"
	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/internal/option"
	"github.com/cutsql/cutsql/internal/problems"
	"github.com/cutsql/cutsql/internal/shard"
	"github.com/cutsql/cutsql/internal/words"
)

// row is a row of a result table, by the names of its columns.
type row map[string]json.RawMessage

func rowOf[T model.Run | model.Graph | model.Cut](value T) row {
	r := row{}
	for field, x := range reflect.ValueOf(value).Fields() {
		if column := field.Tag.Get("db"); column != "-" {
			r[column], _ = json.Marshal(x.Interface()) // texts and finite numbers
		}
	}
	return r
}

// file says which dataset holds some rows of a table, as Parquet files.
type file struct {
	Table   string        `json:"table"`
	Dataset shard.Dataset `json:"dataset"`
	Rows    int           `json:"rows"`
}

// solution is the last order to the driver.
type solution struct {
	Order    string           `json:"order"`
	Failures []failure        `json:"failures"`
	TextIDs  bool             `json:"text_ids"`
	Rows     map[string][]row `json:"rows"` // by table
	Files    []file           `json:"files"`
}

// honoured lists the options that hold on a graph in shards. Any other is refused, unless it
// has its default or belongs to a problem that is refused itself.
var honoured = []*option.Spec{
	option.Edges.Spec, option.Nodes.Spec, option.Demands.Spec, option.Terminals.Spec, option.Graphs.Spec,
	option.SrcCol.Spec, option.DstCol.Spec, option.CapacityCol.Spec, option.DemandCol.Spec, option.GraphCol.Spec, option.WeightCols.Spec,
	option.Direction.Spec, option.Duplicates.Spec,
	option.Problems.Spec, option.Balance.Spec, option.Parts.Spec, option.PartSizes.Spec, option.Imbalance.Spec,
	option.Effort.Spec, option.Seed.Spec, option.Bound.Spec,
}

func (w *worker) tooLarge() string {
	return fmt.Sprintf("which does not work on a graph of more than --task-edges (%s); raise that, if a task has the memory",
		words.Count(w.TaskEdges, "edge"))
}

// refusal names the first option that a graph in shards cannot honour.
func (w *worker) refusal() error {
	for _, o := range option.All() {
		takers, without := problems.Taking(o), w.Options.Without(o)
		idle := len(takers) > 0 && !slices.ContainsFunc(takers, func(name string) bool {
			p, _ := problems.Named(name) // it is in the table
			return w.solves(p)
		})
		off := o == option.KeepJTrees.Spec && option.KeepJTrees.In(w.Options) == 0 || o.Place && w.sources()[o.Name] == ""
		if !slices.Contains(honoured, o) && !idle && !off && without.Stored() != w.Options.Stored() {
			return fmt.Errorf("the run has --%s, %s", o.Name, w.tooLarge())
		}
	}
	return nil
}

// outline stands in for the graph, where only the presence of its tables matters.
func (w *worker) outline() *model.Input {
	in := &model.Input{Name: w.Graph}
	if w.Rows[option.Demands.Name] > 0 {
		in.Demands = []algorithms.Edge{}
	}
	return in
}

func (w *worker) solves(p *problems.Problem) bool {
	return p.Needs == problems.EdgesOnly && shard.Solves(p.State(w.outline(), w.Options))
}

// large coordinates the solving of one graph that is too large for a task.
func (w *worker) large(context.Context) error {
	s, engine := solution{Order: "done", Rows: map[string][]row{}}, &driver{worker: w}
	if err := w.solveLarge(engine, &s); err != nil {
		s.Failures = append(s.Failures, failure{w.Graph, err.Error()})
	}
	return cmp.Or(engine.err, reply(w, s))
}

func (w *worker) solveLarge(engine shard.Engine, s *solution) error {
	chosen, err := problems.Chosen(w.Options, w.outline())
	if err := cmp.Or(err, w.refusal()); err != nil {
		return err
	}
	var g *shard.Graph
	for _, p := range chosen {
		if !w.solves(p) {
			s.Failures = append(s.Failures, failure{w.Graph, fmt.Sprintf("the problem is %s, %s", p.Name, w.tooLarge())})
			continue
		}
		if g == nil {
			if g, err = shard.Open(engine, w.Rows[option.Edges.Name], w.Rows[option.Nodes.Name], w.TaskEdges, w.Options.Solver()); err != nil {
				return err
			}
		}
		if err := w.solveProblem(g, p, s); err != nil {
			s.Failures = append(s.Failures, failure{w.Graph, fmt.Sprintf("%s: %v", p.Name, err)})
		}
	}
	if len(s.Files) > 0 {
		s.TextIDs, s.Rows["cut_graphs"] = g.TextIDs, []row{w.describe(g)}
	}
	return nil
}

func (w *worker) solveProblem(g *shard.Graph, p *problems.Problem, s *solution) error {
	start, id := time.Now(), int64(1+len(s.Rows["cut_results"]))
	found, err := g.Solve(p.State(w.outline(), w.Options), id)
	if err != nil {
		return err
	}
	cut := model.Cut{
		ID: id, RunID: 1, Graph: w.Graph, Problem: p.Name, Rank: 1, Parts: found.Parts, Capacity: found.Capacity, Objective: found.Objective,
		Balance: found.Balance, Method: "shards", Seconds: time.Since(start).Seconds(), Direction: g.Direction,
	}
	if p.Ratio {
		cut.Sparsity = &cut.Objective
	}
	if cut.Objective == 0 { // no cut is below that
		cut.LowerBound, cut.Gap = new(0.0), new(1.0)
	}
	s.Rows["cut_results"] = append(s.Rows["cut_results"], rowOf(cut))
	s.Files = append(s.Files, file{"cut_members", found.Members, g.Nodes}, file{"cut_edges", found.Edges, found.Crossing})
	return nil
}

func (w *worker) describe(g *shard.Graph) row {
	notes := slices.Clone(g.Notes)
	if gone := w.Rows[option.Edges.Name] - g.Edges; gone > 0 {
		notes = append(notes, fmt.Sprintf("merged or left out %s, for repeating a pair or joining a node to itself; --duplicates is %s",
			words.Count(gone, "edge row"), option.Duplicates.In(w.Options)))
	}
	if g.Components > 1 {
		notes = append(notes, fmt.Sprintf("the graph falls into %d components, so some cuts cost nothing", g.Components))
	}
	notes = append(notes, "solved in shards, so no j-trees were kept, and the fingerprint matches only that of another run in shards")
	if g.Components == 0 {
		notes = append(notes, "the components were not counted")
	}
	r := rowOf(model.Graph{
		RunID: 1, Name: w.Graph, Nodes: g.Nodes, Edges: g.Edges, Components: g.Components, Fingerprint: g.Fingerprint, Notes: strings.Join(notes, "\n"),
	})
	if g.Components == 0 {
		delete(r, "components")
	}
	return r
}

// Package assemble turns rows of ids and numbers into checked, numbered and
// merged graphs. The result does not depend on the order of the rows, nor on
// whether an integer id came as a number or as text. It knows no driver and no
// file format.
package assemble

import (
	"context"
	"fmt"
	"maps"
	"runtime"
	"slices"

	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/internal/par"
	"github.com/cutsql/cutsql/internal/rows"
	"github.com/cutsql/cutsql/internal/words"
)

// Options are the choices that change what is assembled.
type Options struct {
	Graphs           []string // the graphs to keep; empty for all
	LargestComponent bool
	MaxOfDuplicates  bool // keep the largest of the rows for one pair, not their sum

	Direction    model.Direction // "" for what the rows declare
	WeightCols   []string
	Fixed, Start bool // there is such a source, even if it has no rows
}

// OptionsOf returns the choices that sources make.
func OptionsOf(sources model.Sources) Options {
	const none = "none"
	options := Options{
		Graphs: sources.Graphs, LargestComponent: sources.LargestComponent, MaxOfDuplicates: sources.MaxOfDuplicates, Direction: sources.Direction,
		Fixed: sources.Fixed != "" && sources.Fixed != none, Start: sources.Start != "" && sources.Start != none,
	}
	if !slices.Equal(sources.WeightCols, []string{none}) {
		options.WeightCols = sources.WeightCols
	}
	return options
}

// Set assembles the graphs of one job. It is a rows.Sink, and takes all edges
// first, then nodes, then the other kinds.
type Set struct {
	options  Options
	graphs   map[string]*builder // nil for a graph that was not asked for
	notes    []string            // about every graph
	reading  []string
	edgeless bool // no edge came, so the nodes make the graphs
	strays   [rows.Kinds]stray
	name     []byte

	declared []deferred // terminals that must wait for the rest of the edges and nodes
}

type deferred struct {
	builder *builder
	batch   *rows.Batch
}

// stray counts the rows that belong to no graph with edges.
type stray struct {
	rows          int
	source, graph string
}

// NewSet returns an empty set.
func NewSet(options Options) *Set {
	return &Set{options: options, graphs: map[string]*builder{}}
}

// Empty reports whether no row has named a graph yet.
func (s *Set) Empty() bool { return len(s.graphs) == 0 }

// Note records a note about every graph, once.
func (s *Set) Note(note string) {
	if !slices.Contains(s.notes, note) {
		s.notes = append(s.notes, note)
	}
}

// Reading records a line of what was read, once.
func (s *Set) Reading(line string) {
	if !slices.Contains(s.reading, line) {
		s.reading = append(s.reading, line)
	}
}

// Add takes a batch. A bad value spoils only its own graph, and comes back as
// that graph's Err; Add fails where a row's graph cannot be told.
func (s *Set) Add(batch *rows.Batch) error {
	s.edgeless = s.edgeless || batch.Kind == rows.Nodes && !batch.Declared && s.Empty()
	names := &batch.Columns[rows.Graph]
	if !names.Present() {
		s.addRun(batch, 0, batch.Len(), s.unnamed(batch))
		return nil
	}
	for from, to := range names.Runs() {
		if err := batch.CheckID(from, rows.Graph); err != nil {
			return err
		}
		s.name = names.At(from).AppendName(s.name[:0])
		s.addRun(batch, from, to, s.name)
	}
	return nil
}

// founds reports whether a batch can bring a graph into being.
func (s *Set) founds(batch *rows.Batch) bool {
	return batch.Kind == rows.Edges || batch.Declared || batch.Kind == rows.Nodes && s.edgeless
}

// unnamed returns the graph of rows that name none: the default graph, or else
// the only one that is being read.
func (s *Set) unnamed(batch *rows.Batch) []byte {
	if _, known := s.graphs[rows.DefaultGraph]; !known && !s.founds(batch) {
		if kept := s.kept(); len(kept) == 1 {
			s.Note(fmt.Sprintf("the rows of %s name no graph, and were taken to belong to this one", batch.Kind))
			return []byte(kept[0].name)
		}
	}
	return []byte(rows.DefaultGraph)
}

func (s *Set) addRun(batch *rows.Batch, from, to int, name []byte) {
	b, known := s.graphs[string(name)]
	if !known && s.founds(batch) {
		if len(s.options.Graphs) == 0 || slices.Contains(s.options.Graphs, string(name)) {
			b = &builder{name: string(name), options: &s.options}
		}
		s.graphs[string(name)] = b
	}
	switch lost := &s.strays[batch.Kind]; {
	case b != nil && batch.Declared && batch.Kind == rows.Terminals:
		s.declared = append(s.declared, deferred{b, batch.Clone()})
	case b != nil:
		if len(s.graphs) == 1 && batch.Kind == rows.Edges && to-from == batch.Len() {
			b.edges.reserve(batch.Expect)
		}
		b.add(batch, from, to)
	case !known && !s.founds(batch):
		if lost.rows == 0 {
			lost.source, lost.graph = batch.Source, string(name)
		}
		lost.rows += to - from
	}
}

func (s *Set) kept() []*builder {
	var kept []*builder
	for _, b := range s.graphs {
		if b != nil {
			kept = append(kept, b)
		}
	}
	return kept
}

// Finish returns the graphs in the order of their names, and uses up the set.
// It fails if a graph that was asked for has no edges.
func (s *Set) Finish(ctx context.Context) ([]model.Input, error) {
	for _, name := range s.options.Graphs {
		if s.graphs[name] == nil {
			return nil, fmt.Errorf("the edges have no graph named %s; there are: %s",
				rows.Quote(name), rows.List(slices.SortedFunc(maps.Keys(s.graphs), rows.CompareTexts)))
		}
	}
	for _, lost := range s.strays {
		if lost.rows > 0 {
			s.Note(fmt.Sprintf("%s: left out %s of graphs that have no edges, such as %s; check its graph column",
				lost.source, words.Count(lost.rows, "row"), rows.Quote(lost.graph)))
		}
	}
	for _, d := range s.declared {
		d.builder.add(d.batch, 0, d.batch.Len())
	}
	builders := s.kept()
	slices.SortFunc(builders, func(a, b *builder) int { return rows.CompareTexts(a.name, b.name) })
	s.graphs, s.declared = nil, nil
	inputs := make([]model.Input, len(builders))
	done := make(chan struct{})
	go func() {
		defer close(done)
		par.Of(runtime.GOMAXPROCS(0)).Each(len(builders), func(i int) {
			if ctx.Err() == nil {
				inputs[i], builders[i] = builders[i].finish(ctx, s.reading, s.notes), nil
			}
		})
	}()
	select {
	case <-done:
	case <-ctx.Done(): // the workers stop after their current step, which nobody need wait for
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return inputs, nil
}

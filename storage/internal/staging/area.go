// Package staging holds checked rows until an import writes them to the input
// tables, from which they read back as they did from their files.
package staging

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/internal/rows"
)

// Area is a rows.Sink that keeps what it is given.
type Area struct {
	graph     string          // given to every row; "" to keep the rows' own
	direction model.Direction // the user's, or "" for the rows' own
	batches   [rows.Kinds][]*rows.Batch
	graphs    [rows.Kinds]map[string]*spelling
	notes     []string
	rows      int
}

// spelling records how one graph's ids were given.
type spelling struct{ integers, texts bool }

// numeralsAreText reports whether the integers of a text file are stored as
// text, as a run on the file would return them.
func (s *spelling) numeralsAreText() bool { return s.texts && !s.integers }

// New returns an empty area whose rows all go to graph, unless that is "".
func New(graph string, direction model.Direction) *Area {
	return &Area{graph: graph, direction: direction}
}

// Has reports whether some rows of a kind have a role.
func (a *Area) Has(kind rows.Kind, role rows.Role) bool {
	return slices.ContainsFunc(a.batches[kind], func(batch *rows.Batch) bool { return batch.Columns[role].Present() })
}

// Rows is the number of rows that the area holds.
func (a *Area) Rows() int { return a.rows }

// Note records a note, once.
func (a *Area) Note(note string) {
	if !slices.Contains(a.notes, note) {
		a.notes = append(a.notes, note)
	}
}

// Reading records a line of what was read, as a note.
func (a *Area) Reading(line string) { a.Note(line) }

// Add checks a batch and keeps a copy.
func (a *Area) Add(batch *rows.Batch) error {
	batch = batch.Clone()
	if err := cmp.Or(a.name(batch), a.direct(batch)); err != nil {
		return err
	}
	a.noteMissingAmounts(batch)
	if a.graphs[batch.Kind] == nil {
		a.graphs[batch.Kind] = map[string]*spelling{}
	}
	err := eachRun(batch, func(graph string, from, to int) error {
		s := a.graphs[batch.Kind][graph]
		if s == nil {
			s = &spelling{}
			a.graphs[batch.Kind][graph] = s
		}
		err := batch.CheckID(from, rows.Graph)
		for i := from; i < to && err == nil; i++ {
			err = a.check(batch, i, s)
		}
		return err
	})
	batch.Lines = nil
	a.batches[batch.Kind], a.rows = append(a.batches[batch.Kind], batch), a.rows+batch.Len()
	return err
}

// noteMissingAmounts points out files without the amounts that others have. Once
// stored, their rows cannot be told from rows of 1.
func (a *Area) noteMissingAmounts(batch *rows.Batch) {
	earlier := a.batches[batch.Kind]
	if len(earlier) == 0 || batch.Declared {
		return
	}
	with, without := earlier[0], batch
	if batch.Columns[rows.Amount].Present() {
		with, without = without, with
	}
	if with.Columns[rows.Amount].Present() && !without.Columns[rows.Amount].Present() {
		a.Note(fmt.Sprintf("%s: the rows of %s count as 1, since it has no %s column, unlike other files",
			batch.Kind, without.Source, batch.Kind.Columns()[rows.Amount]))
	}
}

// name gives a batch its graph column.
func (a *Area) name(batch *rows.Batch) error {
	column := &batch.Columns[rows.Graph]
	switch {
	case column.Present() && a.graph != "":
		return fmt.Errorf("%s names its graphs in column %s; leave --graph out, or add --graph-col none to make one graph of them",
			batch.Source, rows.Quote(column.Name))
	case column.Present():
		return nil
	case a.graph == "":
		column.Append(rows.Text([]byte(rows.DefaultGraph)))
	default:
		column.Append(rows.Text([]byte(a.graph)))
	}
	column.Repeat(batch.Len() - 1)
	return nil
}

// direct writes the direction of edges into their column directed, if they have one.
func (a *Area) direct(batch *rows.Batch) error {
	declared := batch.Columns[rows.Directed].Present() || batch.Columns[rows.Reverse].Present()
	if batch.Kind != rows.Edges || !declared && !a.direction.OneWay() {
		return nil
	}
	column := rows.Column{Name: rows.Edges.Columns()[rows.Directed]}
	for i := range batch.Len() {
		switch way, err := batch.Way(i); {
		case err != nil:
			return err
		case way == rows.BothWays || a.direction == model.Duplex:
			column.Append(rows.Int(0))
		case way == rows.OneWay || a.direction == model.Directed:
			column.Append(rows.Int(1))
		default:
			column.Append(rows.Text([]byte(rows.Undeclared)))
		}
	}
	batch.Columns[rows.Directed] = column
	if a.direction == "" {
		a.Note("edges: kept the rows with direction, as the source declares; --direction undirected ignores that")
	}
	return nil
}

// eachRun calls work for each run of rows that belong to one graph.
func eachRun(batch *rows.Batch, work func(graph string, from, to int) error) error {
	column := &batch.Columns[rows.Graph]
	for from, to := range column.Runs() {
		if err := work(string(column.At(from).AppendName(nil)), from, to); err != nil {
			return err
		}
	}
	return nil
}

func (a *Area) check(batch *rows.Batch, i int, s *spelling) error {
	for _, role := range []rows.Role{rows.Src, rows.Dst} {
		if column := &batch.Columns[role]; column.Present() {
			if err := batch.CheckID(i, role); err != nil {
				return err
			}
			t := column.Types[i]
			s.integers, s.texts = s.integers || t == rows.IntType || t == rows.FloatType, s.texts || t == rows.TextType
		}
	}
	for _, role := range []rows.Role{rows.X, rows.Y} {
		if column := &batch.Columns[role]; column.Present() && column.Types[i] != rows.NullType && !isFinite(column.At(i).Number()) {
			a.Note("nodes: left out coordinates that are not finite numbers")
		}
	}
	for role := rows.Amount; role < rows.Roles; role++ {
		if batch.Columns[role].Present() {
			if err := checkCell(batch, i, role); err != nil {
				return err
			}
		}
	}
	return nil
}

func checkCell(batch *rows.Batch, i int, role rows.Role) (err error) {
	switch empty := batch.Columns[role].At(i).IsEmpty(); {
	case batch.Kind == rows.Edges && (role == rows.Amount || role == rows.Reverse):
		way, _ := batch.Way(i) // checked by direct
		_, _, err = batch.Capacities(i, way)
	case role == rows.Amount, role == rows.Cost, role >= rows.ExtraWeight:
		_, err = batch.Quantity(i, role)
	case role == rows.Label && !empty, role == rows.Scenario:
		err = batch.CheckID(i, role)
	case role == rows.Part:
		_, err = batch.Part(i)
	}
	return err
}

func isFinite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

func (a *Area) graphsOf(kind rows.Kind) []string {
	return slices.SortedFunc(maps.Keys(a.graphs[kind]), rows.CompareTexts)
}

// cell returns the value to store for a role in row i, of a graph that is spelled so.
func cell(batch *rows.Batch, i int, role rows.Role, s *spelling) any {
	column := &batch.Columns[role]
	switch {
	case role == rows.Amount && !column.Present():
		return 1.0
	case role == rows.Directed && !column.Present():
		return rows.Undeclared
	case !column.Present() || column.Types[i] == rows.NullType:
		return nil
	}
	value := column.At(i)
	x, whole := value.Integer()
	switch {
	case role.IsNumber() || role == rows.Part:
		if x := value.Number(); isFinite(x) {
			return x
		}
		return nil
	case role == rows.Transit:
		if transit, known := value.Truth(); known {
			return transit
		}
		return nil
	case value.Type == rows.TextType:
		return string(value.Bytes)
	case role == rows.Graph || role == rows.Label || !whole || role <= rows.Dst && value.Type == rows.NumeralType && s.numeralsAreText():
		return string(value.AppendName(nil))
	}
	return x
}

package assemble

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/internal/par"
	"github.com/cutsql/cutsql/internal/rows"
	"github.com/cutsql/cutsql/internal/words"
)

// builder gathers the rows of one graph. Edges and nodes hold codes until the
// nodes are numbered, which the first row of another kind brings about.
type builder struct {
	name    string
	options *Options
	err     error
	notes   []string
	reading []string

	coder        coder
	numbering    *numbering
	edges        pairs
	links        linkRows
	nodes        nodeRows
	zones        zoneRows
	demands      demandRows
	terminals    terminalRows
	failures     []failureRow
	fixed, start partRows
	respelled    int // ids outside the edges that matched only as 7 matches 7.0
}

// read records a line of what was read, once.
func (b *builder) read(line string) {
	if !slices.Contains(b.reading, line) {
		b.reading = append(b.reading, line)
	}
}

func (b *builder) note(format string, args ...any) {
	b.notes = append(b.notes, fmt.Sprintf(format, args...))
}

// add takes rows from to to-1 of a batch, unless the graph is already refused.
func (b *builder) add(batch *rows.Batch, from, to int) {
	if b.err != nil {
		return
	}
	if batch.Kind >= rows.Demands {
		b.number()
	} else if b.numbering != nil {
		b.err = errors.New("edges and nodes must come before all other rows")
	}
	if b.err == nil {
		b.err = b.addRows(batch, from, to)
	}
	if b.err == nil && max(b.edges.len, b.demands.count, len(b.nodes.codes), b.coder.interned()) > rows.MaxRows {
		b.err = fmt.Errorf("%s: the graph has more than %d rows or nodes, which is the limit; split it", batch.Source, rows.MaxRows)
	}
	if b.err != nil {
		*b = builder{name: b.name, options: b.options, err: b.err}
	}
}

func (b *builder) addRows(batch *rows.Batch, from, to int) (err error) {
	switch batch.Kind {
	case rows.Edges:
		return b.addLinks(batch, from, to)
	case rows.Demands:
		return b.addDemands(batch, from, to)
	}
	for i := from; i < to && err == nil; i++ {
		switch batch.Kind {
		case rows.Nodes:
			err = b.addNode(batch, i)
		case rows.Terminals:
			err = b.addTerminal(batch, i)
		case rows.Failures:
			err = b.addFailure(batch, i)
		case rows.Fixed:
			err = b.addPart(&b.fixed, batch, i)
		default:
			err = b.addPart(&b.start, batch, i)
		}
	}
	return err
}

func (b *builder) addEdges(batch *rows.Batch, from, to int) error {
	for warmed := from; from < to; {
		edges := b.edges.extend(to - from)
		for done := 0; done < len(edges); done++ {
			if done += b.coder.plainEdges(edges[done:], batch, from+done); done == len(edges) {
				break
			}
			e, i := &edges[done], from+done
			if i >= warmed {
				warmed = min(i+lookahead, to)
				b.coder.warm(batch, i, warmed)
			}
			var err error
			if e.Src, err = b.coder.code(batch, i, rows.Src); err != nil {
				return err
			}
			if e.Dst, err = b.coder.code(batch, i, rows.Dst); err != nil {
				return err
			}
			if e.Capacity, err = batch.Amount(i); err != nil {
				return err
			}
		}
		from += len(edges)
	}
	return nil
}

// find returns the number of the node that a cell names.
func (b *builder) find(batch *rows.Batch, i int, role rows.Role) (int32, error) {
	if err := batch.CheckID(i, role); err != nil {
		return 0, err
	}
	if v, ok := b.lookUp(batch.Columns[role].At(i)); ok {
		return v, nil
	}
	return 0, b.unknown(batch, i, role)
}

func (b *builder) lookUp(id rows.Value) (int32, bool) {
	if v, ok := b.numbering.find(id); ok {
		return v, true
	}
	v, ok := b.numbering.find(respell(id))
	if ok {
		b.respelled++
	}
	return v, ok
}

// unknown refuses a cell that names no node.
func (b *builder) unknown(batch *rows.Batch, i int, role rows.Role) error {
	id := batch.Columns[role].At(i)
	if other := b.numbering.lookalikeOf(id.AppendName(nil)); other != nil {
		return batch.Refuse(i, role, fmt.Sprintf("differs from the node %s %s; spell them alike", spelledOut(string(other)), howAlike))
	}
	return batch.Refuse(i, role, fmt.Sprintf(
		"is a node that no edge and no row of nodes has; correct it, add the node, or pass --%s none", batch.Kind))
}

// respell turns 7 into "7.0", and "7.0" into 7.
func respell(id rows.Value) rows.Value {
	if x, ok := rows.ParseWhole(id.Bytes); ok {
		return rows.Int(x)
	}
	if _, ok := id.Integer(); ok {
		return rows.Text(append(id.AppendName(nil), ".0"...))
	}
	return id
}

// number gives the nodes their numbers, once, and puts those in place of the codes.
func (b *builder) number() {
	if b.numbering == nil {
		b.numbering = b.coder.number(&b.edges, b.nodes.codes)
	}
}

func (b *builder) finish(ctx context.Context, sourceReading, sourceNotes []string) model.Input {
	in := model.Input{Name: b.name}
	steps := []func(*model.Input) error{
		b.finishIDs, b.finishNodes, b.finishLinks, b.finishDemands, b.finishTerminals, b.finishFailures, b.finishParts, b.finishGraph,
	}
	for _, step := range steps {
		if b.err == nil {
			b.err = ctx.Err()
		}
		if b.err == nil {
			b.err = step(&in)
		}
	}
	if b.err != nil {
		in = model.Input{Name: b.name, Err: b.err, Direction: b.direction()}
	}
	slices.Sort(b.reading) // they came in the order of the rows
	in.Reading = slices.Concat(sourceReading, b.reading)
	in.Notes = slices.Concat(in.Reading, sourceNotes, b.notes)
	return in
}

func (b *builder) finishIDs(in *model.Input) error {
	b.number()
	in.IDs = b.numbering.ids(b.coder.numeralsAreText())
	if b.coder.mixesTypes() {
		b.note("whole-number ids came both as integers and as text; 7 and '7' are one node, and all come back as integers")
	}
	if twins, example := b.numbering.twins(); twins > 0 {
		b.note("%s such as %s also occur without the fraction, and count as different nodes; spell them alike if they are the same",
			words.Count(twins, "id"), rows.Quote(example))
	}
	if count, pair := b.numbering.lookalikes(); count > 0 {
		b.note("kept %s apart from another that differs %s, such as %s and %s; spell them alike if they are one node",
			words.Count(count, "id"), howAlike, spelledOut(pair[0]), spelledOut(pair[1]))
	}
	if b.respelled > 0 {
		b.note("matched %s to the edges' ids by value, as 7.0 to 7", words.Count(b.respelled, "id"))
	}
	b.coder, b.numbering = coder{}, nil
	switch n := in.IDs.Len(); {
	case n == 0:
		return errors.New("the graph has no edges")
	case n == 1:
		return fmt.Errorf("a cut needs at least two nodes, and the graph has only %s", rows.Quote(in.IDs.Text(0)))
	case n > rows.MaxNodes:
		return fmt.Errorf("the graph has %d nodes, and the limit is %d; split it", n, rows.MaxNodes)
	}
	return nil
}

func (b *builder) finishGraph(in *model.Input) error {
	var parts components
	tasks := []func(){func() { parts = findComponents(in) }, func() { in.Fingerprint = fingerprint(in) }}
	par.For(len(in.Edges)).Each(len(tasks), func(i int) { tasks[i]() })
	if in.Components = parts.count; parts.count == 1 {
		return nil
	}
	if b.options.LargestComponent {
		return b.keepLargest(in, parts)
	}
	idle := ""
	if parts.idle > 0 {
		idle = fmt.Sprintf(" (%s of capacity 0 not counted)", words.Count(parts.idle, "edge"))
	}
	b.note("the graph falls into %d components%s, so some cuts cost nothing; --component largest solves the largest alone",
		parts.count, idle)
	return nil
}

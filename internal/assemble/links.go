package assemble

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/cutsql/cutsql/algorithms"
	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/internal/rows"
	"github.com/cutsql/cutsql/internal/words"
)

// linkRows is what the rows of edges say beyond their ends and capacity.
type linkRows struct {
	shared, directed bool      // there are rows without direction, and with
	costs            []float64 // for each entry of builder.edges
	placeholders     int       // loops that only keep the ends of rows without an arc
}

// way returns the direction of row i: what the options say, or else the row.
func (b *builder) way(batch *rows.Batch, i int) (rows.Way, error) {
	switch b.options.Direction {
	case model.Undirected:
		return rows.Shared, nil
	case model.Duplex:
		return rows.BothWays, nil
	}
	way, err := batch.Way(i)
	l := &b.links
	switch {
	case err != nil || b.options.Direction == model.Directed:
		return max(way, rows.OneWay), err
	case way == rows.Shared:
		l.shared = true
	case !l.directed:
		l.directed = true
		b.note("read the links and demands with direction, as the source of the edges declares; --direction undirected ignores that")
	}
	if l.shared && l.directed {
		return way, fmt.Errorf("%s, %s: the graph has both rows with direction and undirected ones; "+
			"set the column directed to 1 or 0 in all of them, or pass --direction", batch.Source, batch.Place(i))
	}
	return way, nil
}

func (b *builder) direction() model.Direction {
	if b.links.directed {
		return model.Directed
	}
	return cmp.Or(b.options.Direction, model.Undirected)
}

// addLinks leaves the runs of rows that give one entry each to the fast path.
func (b *builder) addLinks(batch *rows.Batch, from, to int) error {
	for end := to; from < to; from = end {
		if column := &batch.Columns[rows.Directed]; column.Present() {
			end = column.RunEnd(from, to)
		}
		way, err := b.way(batch, from)
		single := way == rows.Shared || way == rows.OneWay && !batch.Columns[rows.Reverse].Present()
		if err == nil && single && !batch.Columns[rows.Cost].Present() {
			err, from = b.addEdges(batch, from, end), end
		}
		for ; err == nil && from < end; from++ {
			err = b.addLink(batch, from, way)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (b *builder) addLink(batch *rows.Batch, i int, way rows.Way) error {
	u, badSrc := b.coder.code(batch, i, rows.Src)
	v, badDst := b.coder.code(batch, i, rows.Dst)
	forth, back, badCapacity := batch.Capacities(i, way)
	cost, badCost := batch.Quantity(i, rows.Cost)
	if err := cmp.Or(badSrc, badDst, badCapacity, badCost); err != nil {
		return err
	}
	add := func(src, dst int32, capacity float64) {
		b.edges.add(algorithms.Edge{Src: src, Dst: dst, Capacity: capacity})
		if batch.Columns[rows.Cost].Present() {
			b.links.costs = append(b.links.costs, cost)
		}
	}
	if forth != rows.NoArc {
		add(u, v, forth)
	}
	if back != rows.NoArc && (u != v || forth == rows.NoArc) {
		add(v, u, back)
	}
	if forth == rows.NoArc && back == rows.NoArc {
		add(u, u, 0)
		add(v, v, 0)
		b.links.placeholders += 2
	}
	return nil
}

func (b *builder) finishLinks(in *model.Input) error {
	in.Direction = b.direction()
	var costed []algorithms.Edge
	if b.links.costs != nil {
		costed = slices.Concat(b.edges.chunks...)
	}
	var t tally
	if in.Direction.OneWay() {
		in.Arcs, t = b.edges.mergeArcs(in.IDs.Len(), b.options.MaxOfDuplicates)
		in.Edges = bothDirections(in.Arcs, in.IDs.Len())
	} else {
		in.Edges, t = b.edges.merge(in.IDs.Len(), b.options.MaxOfDuplicates)
	}
	if costed != nil {
		in.Costs = leastCosts(in, costed, b.links.costs)
	}
	if b.links.placeholders > 0 {
		b.note("left out %s without an arc in either direction", words.Count(b.links.placeholders/2, "row"))
	}
	t.loops -= b.links.placeholders
	b.noteMerging(t, "edge")
	if t.repeats == 0 && !in.Direction.OneWay() {
		return nil
	}
	return checkSums(in.Edges, in.IDs, "edge")
}

// leastCosts gives each link the least cost of the entries that were merged into it.
func leastCosts(in *model.Input, entries []algorithms.Edge, costs []float64) []float64 {
	links := in.Links()
	least := slices.Repeat([]float64{math.Inf(1)}, len(links))
	for i, e := range entries {
		if !in.Direction.OneWay() && e.Src > e.Dst {
			e.Src, e.Dst = e.Dst, e.Src
		}
		if at, found := slices.BinarySearchFunc(links, e, compareEnds); found {
			least[at] = min(least[at], costs[i])
		}
	}
	return nilIfAllOne(least)
}

func (b *builder) noteMerging(t tally, noun string) {
	if t.loops > 0 {
		b.note("left out %s from a node to itself, which no cut crosses", words.Count(t.loops, noun))
	}
	repeats := words.Count(t.repeats, "repeated "+noun+" row")
	if noun == "edge" && b.direction().OneWay() { // a row may give two arcs
		repeats = words.Count(t.repeats, "repeated arc")
	}
	switch {
	case t.repeats == 0:
	case b.options.MaxOfDuplicates:
		b.note("merged %s, keeping the largest value for each pair", repeats)
	case t.bothWays > 0:
		b.note("summed %s, with %s given in both directions; if those rows describe one %s, pass --duplicates max",
			repeats, words.Count(t.bothWays, "pair"), noun)
	default:
		b.note("summed %s; --duplicates max keeps the largest for each pair instead", repeats)
	}
}

func checkSums(edges []algorithms.Edge, ids model.IDs, noun string) error {
	if i := slices.IndexFunc(edges, func(e algorithms.Edge) bool { return e.Capacity > rows.MaxQuantity }); i >= 0 {
		return fmt.Errorf("the %ss between %s and %s sum to %g, and the limit is %g; use a larger unit", noun,
			rows.Quote(ids.Text(edges[i].Src)), rows.Quote(ids.Text(edges[i].Dst)), edges[i].Capacity, rows.MaxQuantity)
	}
	return nil
}

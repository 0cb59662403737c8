package resultset

import (
	"math"
	"slices"

	"github.com/cutsql/cutsql/algorithms"
	"github.com/cutsql/cutsql/internal/model"
)

// proofBytes is the most of a certificate in one row.
const proofBytes = 1 << 20

// evidence returns the tables that schema version 2 added.
func (s solved) evidence(runID int64) []Table {
	tables := []Table{
		s.table("link_loads", 3, "cut_id integer, src node, dst node, capacity real, load real", s.perCut(linkLoads)),
		s.flows("cut_flows", func(e *model.Evidence) []algorithms.Flow { return e.Routing.Flows }),
		s.someLinks("link_lengths", "length", func(e *model.Evidence) []float64 { return e.Lengths }, math.Inf(1)),
		s.someLinks("cut_upgrades", "added", func(e *model.Evidence) []float64 { return e.Added }, 0),
		s.table("upgrade_loads", 3, "cut_id integer, src node, dst node, load real, cost real, price real", s.perCut(upgradeLoads)),
		s.flows("upgrade_flows", func(e *model.Evidence) []algorithms.Flow { return e.Upgraded.Flows }),
		s.scenarios(runID), s.cutTree(runID),
		s.table("cut_moves", 2, "cut_id integer, node node, from_part integer?, to_part integer, weight real", s.perCut(moves)),
		s.table("cut_proofs", 2, "cut_id integer, piece integer, certificate blob", s.perCut(proof)),
	}
	for i := range tables {
		tables[i].Since = 2
	}
	return tables
}

func linkLoads(in *model.Input, c *model.Cut) piece {
	load := c.Evidence.Routing.Load
	return piece{len(load), func(r span) []Column {
		return slices.Concat([]Column{constant(c.ID)}, r.edges(in, in.Links()), []Column{r.of(load)})
	}}
}

func upgradeLoads(in *model.Input, c *model.Cut) piece {
	e := &c.Evidence
	return piece{len(e.Upgraded.Load), func(r span) []Column {
		return slices.Concat([]Column{constant(c.ID)}, r.edges(in, in.Links())[:2], []Column{r.of(e.Upgraded.Load), r.reals(in.CostOf), r.of(e.Prices)})
	}}
}

func (s solved) flows(name string, of func(*model.Evidence) []algorithms.Flow) Table {
	return s.table(name, 4, "cut_id integer, origin node, src node, dst node, flow real", s.perCut(func(in *model.Input, c *model.Cut) piece {
		flows := of(&c.Evidence)
		return piece{len(flows), func(r span) []Column {
			return []Column{
				constant(c.ID), r.nodes(in, func(i int) int32 { return flows[i].Origin }), r.nodes(in, func(i int) int32 { return flows[i].Src }),
				r.nodes(in, func(i int) int32 { return flows[i].Dst }), r.reals(func(i int) float64 { return flows[i].Flow }),
			}
		}}
	}))
}

// someLinks has a row for each link whose value is not the usual one.
func (s solved) someLinks(name, column string, of func(*model.Evidence) []float64, usual float64) Table {
	return s.table(name, 3, "cut_id integer, src node, dst node, "+column+" real", s.perCut(func(in *model.Input, c *model.Cut) piece {
		var links []algorithms.Edge
		for e, x := range of(&c.Evidence) {
			if l := in.Links()[e]; x != usual {
				links = append(links, algorithms.Edge{Src: l.Src, Dst: l.Dst, Capacity: x})
			}
		}
		return piece{len(links), func(r span) []Column { return append([]Column{constant(c.ID)}, r.edges(in, links)...) }}
	}))
}

func (s solved) scenarios(runID int64) Table {
	const columns = "run_id integer, graph text, scenario text?, failed_src node?, failed_dst node?, " +
		"rate_at_least real?, rate_at_most real?, cut_id integer?, failure text?"
	return s.table("cut_scenarios", 0, columns, s.perGraph(func(g *model.Solution) piece {
		all := g.Scenarios
		return piece{len(all), func(r span) []Column {
			return []Column{
				constant(runID), {Texts: []string{g.Input.Name}}, r.optionalTexts(func(i int) *string { return all[i].Name }),
				r.optionalNodes(g.Input, func(i int) int32 { return all[i].Src }), r.optionalNodes(g.Input, func(i int) int32 { return all[i].Dst }),
				r.optionalReals(func(i int) *float64 { return all[i].AtLeast }), r.optionalReals(func(i int) *float64 { return all[i].AtMost }),
				r.nullWhere(r.integers(func(i int) int64 { return g.Cuts[max(0, all[i].Cut)].ID }), func(i int) bool { return all[i].Cut < 0 }),
				r.optionalTexts(func(i int) *string { return all[i].Failure }),
			}
		}}
	}))
}

func (s solved) cutTree(runID int64) Table {
	return s.table("cut_tree", 3, "run_id integer, graph text, src node, dst node, capacity real", s.perGraph(func(g *model.Solution) piece {
		return piece{len(g.CutTree), func(r span) []Column {
			return append([]Column{constant(runID), {Texts: []string{g.Input.Name}}}, r.edges(g.Input, g.CutTree)...)
		}}
	}))
}

func moves(in *model.Input, c *model.Cut) piece {
	all := c.Evidence.Moves
	return piece{len(all), func(r span) []Column {
		return []Column{
			constant(c.ID), r.nodes(in, func(i int) int32 { return all[i].Node }),
			r.nullWhere(r.integers(func(i int) int64 { return int64(all[i].From) }), func(i int) bool { return all[i].From < 0 }),
			r.integers(func(i int) int64 { return int64(all[i].To) }), r.reals(func(i int) float64 { return all[i].Weight }),
		}
	}}
}

func proof(_ *model.Input, c *model.Cut) piece {
	pieces := slices.Collect(slices.Chunk(c.Evidence.Certificate, proofBytes))
	return piece{len(pieces), func(r span) []Column {
		return []Column{constant(c.ID), r.integers(func(i int) int64 { return int64(i) }), {Blobs: pieces[r.first:][:r.count]}}
	}}
}

package report

import (
	"cmp"
	"context"
	"slices"

	"github.com/cutsql/cutsql/algorithms"
	"github.com/cutsql/cutsql/internal/app/stored"
	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/storage"
)

// link is a row of link_loads, with what a plan adds to it and what that costs.
type link struct {
	algorithms.Edge
	load, added, cost float64
}

func (l link) utilisation() float64 { return share(l.load, l.Capacity) }

// loadEvidence reads what schema version 2 stores beside the drawn cuts. It leaves
// the flows, which may be many, unread.
func (l *loader) loadEvidence(ctx context.Context, s *subject) (err error) {
	if !stored.Current(s.graph) {
		return nil
	}
	reader := stored.Reader{DB: l.db, IDs: s.ids}
	for _, c := range s.drawn {
		switch {
		case c.Moved != nil:
			c.Evidence, err = reader.Evidence(ctx, c.ID, nil)
		case c.Rank == 1 && c.RateAtMost != nil:
			if c.network, err = loadNetwork(ctx, reader, c.ID); err == nil {
				s.network, err = c.network, l.loadScenarios(ctx, s, reader)
			}
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func loadNetwork(ctx context.Context, reader stored.Reader, cutID int64) (network []link, err error) {
	place := map[[2]int32]int{}
	read := func(table, column string, set func(*link, float64)) {
		rows, failure := reader.Column(ctx, table, column, cutID)
		err = cmp.Or(err, failure)
		for _, row := range rows {
			ends := [2]int32{row.Src, row.Dst}
			if _, known := place[ends]; !known {
				place[ends], network = len(network), append(network, link{Edge: algorithms.Edge{Src: row.Src, Dst: row.Dst}})
			}
			set(&network[place[ends]], row.Capacity)
		}
	}
	read("link_loads", "capacity", func(l *link, x float64) { l.Capacity = x })
	read("link_loads", "load", func(l *link, x float64) { l.load = x })
	read("cut_upgrades", "added", func(l *link, x float64) { l.added = x })
	read("upgrade_loads", "cost", func(l *link, x float64) { l.cost = x * l.added })
	return network, err
}

func (l *loader) loadScenarios(ctx context.Context, s *subject, reader stored.Reader) (err error) {
	s.scenarios, err = reader.Scenarios(ctx, s.graph, s.cuts)
	s.tightest = map[int][]algorithms.Edge{}
	for i := 0; i < len(s.scenarios) && err == nil; i++ {
		at := s.scenarios[i].Cut
		if _, read := s.tightest[at]; at >= 0 && !read {
			s.tightest[at], err = storage.CutEdges(ctx, l.db, s.cuts[at].ID, s.ids)
		}
	}
	return err
}

// largest returns the links that have some of a measure, those with the most first.
func largest(network []link, measure func(link) float64) []link {
	links := slices.DeleteFunc(slices.Clone(network), func(l link) bool { return measure(l) <= 0 })
	slices.SortStableFunc(links, func(a, b link) int { return cmp.Compare(measure(b), measure(a)) })
	return links
}

func (c *cut) hottest() []link { return largest(c.network, link.utilisation) }
func (c *cut) plan() []link    { return largest(c.network, func(l link) float64 { return l.added }) }

// routed reports whether the cut has a routing that carries something.
func (c *cut) routed() bool { return c.network != nil && c.RateAtLeast != nil && *c.RateAtLeast > 0 }

// moves returns the nodes that leave their part of the start, the heaviest first.
func (c *cut) moves() []model.Move {
	moves := slices.DeleteFunc(slices.Clone(c.Evidence.Moves), func(m model.Move) bool { return m.From < 0 })
	slices.SortStableFunc(moves, func(a, b model.Move) int { return cmp.Compare(b.Weight, a.Weight) })
	return moves
}

// Package stored reads back the tables that schema version 2 added, for verify and
// the report. Call it only for a run that is [Current].
package stored

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/jmoiron/sqlx"

	"github.com/cutsql/cutsql/algorithms"
	"github.com/cutsql/cutsql/internal/model"
)

// Current reports whether a graph's run was stored under schema version 2 or later.
func Current(g model.Graph) bool { return g.DirectionFingerprint != nil }

// Reader reads rows about one graph, whose nodes have the ids that were stored.
type Reader struct {
	DB  *sqlx.DB
	IDs model.IDs
}

// each scans every row of a query into cells, and then calls visit.
func (r Reader) each(ctx context.Context, query string, args, cells []any, visit func() error) error {
	rows, err := r.DB.QueryContext(context.WithoutCancel(ctx), query, args...) // or the driver starts a goroutine for each row
	if err != nil {
		return err
	}
	defer rows.Close()
	for ctx.Err() == nil && rows.Next() {
		if err := rows.Scan(cells...); err != nil {
			return err
		}
		if err := visit(); err != nil {
			return err
		}
	}
	return cmp.Or(ctx.Err(), rows.Err())
}

func byEnds(a, b algorithms.Edge) int {
	return cmp.Or(cmp.Compare(a.Src, b.Src), cmp.Compare(a.Dst, b.Dst))
}

func (r Reader) edges(ctx context.Context, query string, args ...any) (list []algorithms.Edge, err error) {
	var e algorithms.Edge
	err = r.each(ctx, query, args, []any{r.IDs.Scanner(&e.Src), r.IDs.Scanner(&e.Dst), &e.Capacity}, func() error {
		list = append(list, e)
		return nil
	})
	slices.SortFunc(list, byEnds)
	return list, err
}

// Column returns a column of one of a cut's tables of links, as Capacity, sorted by ends.
func (r Reader) Column(ctx context.Context, table, column string, cutID int64) ([]algorithms.Edge, error) {
	list, err := r.edges(ctx, fmt.Sprintf("SELECT src, dst, %s FROM %s WHERE cut_id = ?", column, table), cutID)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", table, err)
	}
	return list, nil
}

// Evidence returns what a cut stores, with its lists in the order of links.
func (r Reader) Evidence(ctx context.Context, cutID int64, links []algorithms.Edge) (e model.Evidence, err error) {
	onLinks := func(table, column string, absent float64) (values []float64) {
		list, failure := r.Column(ctx, table, column, cutID)
		if err = cmp.Or(err, failure); list != nil {
			values = slices.Repeat([]float64{absent}, len(links))
		}
		for _, row := range list {
			if i, found := slices.BinarySearchFunc(links, row, byEnds); found {
				values[i] = row.Capacity
			} else {
				err = cmp.Or(err, fmt.Errorf("%s has a row for a link that the graph lacks", table))
			}
		}
		return values
	}
	e.Routing.Load, e.Lengths = onLinks("link_loads", "load", 0), onLinks("link_lengths", "length", math.Inf(1))
	e.Added, e.Upgraded.Load, e.Prices = onLinks("cut_upgrades", "added", 0), onLinks("upgrade_loads", "load", 0), onLinks("upgrade_loads", "price", 0)
	for table, flows := range map[string]*[]algorithms.Flow{"cut_flows": &e.Routing.Flows, "upgrade_flows": &e.Upgraded.Flows} {
		var f algorithms.Flow
		cells := []any{r.IDs.Scanner(&f.Origin), r.IDs.Scanner(&f.Src), r.IDs.Scanner(&f.Dst), &f.Flow}
		err = cmp.Or(err, r.each(ctx, "SELECT origin, src, dst, flow FROM "+table+" WHERE cut_id = ?", []any{cutID}, cells, func() error {
			*flows = append(*flows, f)
			return nil
		}))
	}
	var m model.Move
	const moves = "SELECT node, coalesce(from_part, -1), to_part, weight FROM cut_moves WHERE cut_id = ?"
	err = cmp.Or(err, r.each(ctx, moves, []any{cutID}, []any{r.IDs.Scanner(&m.Node), &m.From, &m.To, &m.Weight}, func() error {
		e.Moves = append(e.Moves, m)
		return nil
	}))
	slices.SortFunc(e.Moves, func(a, b model.Move) int { return cmp.Compare(a.Node, b.Node) })
	var piece []byte
	err = cmp.Or(err, r.each(ctx, "SELECT certificate FROM cut_proofs WHERE cut_id = ? ORDER BY piece", []any{cutID}, []any{&piece}, func() error {
		e.Certificate = append(e.Certificate, piece...)
		return nil
	}))
	return e, err
}

// Scenarios returns a graph's rows of cut_scenarios, in the order in which they were
// stored. Their Cut is a place in cuts.
func (r Reader) Scenarios(ctx context.Context, g model.Graph, cuts []model.Cut) (all []model.Scenario, err error) {
	place := map[int64]int{0: -1}
	for i, c := range cuts {
		place[c.ID] = i
	}
	var s model.Scenario
	var cutID int64
	const query = `SELECT scenario, failure, failed_src, failed_dst, rate_at_least, rate_at_most, coalesce(cut_id, 0)
		FROM cut_scenarios WHERE run_id = ? AND graph = ? ORDER BY rowid`
	cells := []any{&s.Name, &s.Failure, r.IDs.Scanner(&s.Src), r.IDs.Scanner(&s.Dst), &s.AtLeast, &s.AtMost, &cutID}
	err = r.each(ctx, query, []any{g.RunID, g.Name}, cells, func() error {
		var known bool
		if s.Cut, known = place[cutID]; !known || (s.Cut < 0) != (s.AtMost == nil) {
			return fmt.Errorf("a row has no cut of this graph, or no rate for its cut")
		}
		all = append(all, s)
		return nil
	})
	if err != nil {
		return nil, fmt.Errorf("cut_scenarios: %w", err)
	}
	return all, nil
}

// CutTree returns a graph's rows of cut_tree, by Src.
func (r Reader) CutTree(ctx context.Context, g model.Graph) ([]algorithms.Edge, error) {
	return r.edges(ctx, "SELECT src, dst, capacity FROM cut_tree WHERE run_id = ? AND graph = ?", g.RunID, g.Name)
}

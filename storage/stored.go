package storage

import (
	"cmp"
	"context"
	"database/sql"
	"fmt"
	"slices"

	"github.com/jmoiron/sqlx"

	"github.com/cutsql/cutsql/algorithms"
	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/internal/rows"
	"github.com/cutsql/cutsql/storage/internal/resultdb"
	"github.com/cutsql/cutsql/storage/internal/sqlitedb"
)

// A stored run never changes, so it needs no one snapshot to be read back.

// Runs returns the stored runs, oldest first, and none if there are no result tables.
func Runs(ctx context.Context, db *sqlx.DB) (runs []model.Run, err error) {
	err = sqlitedb.Read(ctx, db.Unsafe(), func(conn *sqlx.Conn) error {
		if version, err := resultdb.Check(ctx, conn); err != nil || version == 0 {
			return err
		}
		return conn.SelectContext(ctx, &runs, "SELECT * FROM cut_runs ORDER BY run_id")
	})
	return runs, err
}

// Graphs returns the graphs of a run, by name.
func Graphs(ctx context.Context, db *sqlx.DB, runID int64) ([]model.Graph, error) {
	return selectStored[model.Graph](ctx, db, "SELECT * FROM cut_graphs WHERE run_id = ? ORDER BY graph", runID)
}

// Cuts returns the cuts of a run, without their members, by graph, problem and rank.
func Cuts(ctx context.Context, db *sqlx.DB, runID int64) ([]model.Cut, error) {
	return selectStored[model.Cut](ctx, db, "SELECT * FROM cut_results WHERE run_id = ? ORDER BY cut_id", runID)
}

// selectStored passes over columns that a user has added.
func selectStored[Row any](ctx context.Context, db *sqlx.DB, query string, args ...any) (rows []Row, err error) {
	err = sqlitedb.Read(ctx, db.Unsafe(), func(conn *sqlx.Conn) error { return conn.SelectContext(ctx, &rows, query, args...) })
	return rows, err
}

// Members returns the nodes of a cut, numbered as when it was solved, and their parts.
func Members(ctx context.Context, db *sqlx.DB, cutID int64) (ids model.IDs, parts []int32, err error) {
	err = eachStored(ctx, db, "SELECT node, part FROM cut_members WHERE cut_id = ? ORDER BY node", cutID, func(rows *sql.Rows) error {
		var node any
		var part int64
		if err := rows.Scan(&node, &part); err != nil {
			return err
		}
		switch id := node.(type) {
		case int64:
			ids.Ints = append(ids.Ints, id)
		case string:
			ids.Texts = append(ids.Texts, id)
		default:
			return fmt.Errorf("cut_members holds the node %v, which is neither an integer nor text", node)
		}
		if parts = append(parts, int32(part)); part != int64(int32(part)) {
			return fmt.Errorf("cut_members holds the part %d", part)
		}
		return nil
	})
	if !slices.IsSortedFunc(ids.Texts, rows.CompareTexts) {
		sortTextMembers(ids.Texts, parts[len(ids.Ints):])
	}
	return ids, parts, err
}

// sortTextMembers takes members from the order of SQLite to that of [model.IDs].
func sortTextMembers(texts []string, parts []int32) {
	partOf := make(map[string]int32, len(texts))
	for i, text := range texts {
		partOf[text] = parts[i]
	}
	slices.SortFunc(texts, rows.CompareTexts)
	for i, text := range texts {
		parts[i] = partOf[text]
	}
}

// CutEdges returns the stored edges of a cut whose nodes are ids.
func CutEdges(ctx context.Context, db *sqlx.DB, cutID int64, ids model.IDs) (edges []algorithms.Edge, err error) {
	err = eachStored(ctx, db, "SELECT src, dst, capacity FROM cut_edges WHERE cut_id = ? ORDER BY src, dst", cutID, func(rows *sql.Rows) error {
		var e algorithms.Edge
		err := rows.Scan(ids.Scanner(&e.Src), ids.Scanner(&e.Dst), &e.Capacity)
		edges = append(edges, e)
		return err
	})
	slices.SortFunc(edges, func(a, b algorithms.Edge) int { return cmp.Or(cmp.Compare(a.Src, b.Src), cmp.Compare(a.Dst, b.Dst)) })
	return edges, err
}

// JTrees returns the first j-trees that a run kept of a graph whose nodes are
// ids, or all of them if limit is negative.
func JTrees(ctx context.Context, db *sqlx.DB, runID int64, graph string, ids model.IDs, limit int) ([]algorithms.JTree, error) {
	heads, err := selectStored[model.JTree](ctx, db, "SELECT * FROM jtrees WHERE run_id = ? AND graph = ? ORDER BY sample LIMIT ?", runID, graph, limit)
	if err != nil {
		return nil, err
	}
	trees := make([]algorithms.JTree, len(heads))
	for i, head := range heads {
		tree := algorithms.JTree{
			Levels: head.Levels, CoreSize: head.CoreSize, Probability: head.Probability, Congestion: head.Congestion, Sparsified: head.Sparsified,
		}
		var e algorithms.JTreeEdge
		cells := []any{ids.Scanner(&e.Src), ids.Scanner(&e.Dst), &e.Capacity, &e.InCore, &e.Level}
		const query = "SELECT src, dst, capacity, in_core, level FROM jtree_edges WHERE jtree_id = ? ORDER BY src, dst"
		err := eachStored(ctx, db, query, head.ID, func(rows *sql.Rows) error {
			err := rows.Scan(cells...)
			tree.Edges = append(tree.Edges, e)
			return err
		})
		if err != nil {
			return nil, fmt.Errorf("read j-tree %d: %w", head.ID, err)
		}
		slices.SortFunc(tree.Edges, func(a, b algorithms.JTreeEdge) int {
			return cmp.Or(cmp.Compare(a.Src, b.Src), cmp.Compare(a.Dst, b.Dst))
		})
		trees[i] = tree
	}
	return trees, nil
}

func eachStored(ctx context.Context, db *sqlx.DB, query string, id int64, scan func(*sql.Rows) error) error {
	return sqlitedb.Read(ctx, db, func(conn *sqlx.Conn) error {
		rows, err := conn.QueryContext(context.WithoutCancel(ctx), query, id) // or the driver starts a goroutine for each row
		if err != nil {
			return err
		}
		defer rows.Close()
		for ctx.Err() == nil && rows.Next() {
			if err := scan(rows); err != nil {
				return err
			}
		}
		return rows.Err()
	})
}

// CountRows counts the rows of each run in each result table. Orphans count for run 0.
func CountRows(ctx context.Context, db *sqlx.DB) (counts map[int64]map[string]int, err error) {
	err = sqlitedb.Read(ctx, db, func(conn *sqlx.Conn) error {
		version, err := resultdb.Check(ctx, conn)
		if err == nil && version > 0 {
			counts, err = resultdb.Census(ctx, conn, version)
		}
		return err
	})
	return counts, err
}

package storage

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"reflect"
	"slices"
	"testing"

	"github.com/jmoiron/sqlx"

	"github.com/cutsql/cutsql/algorithms"
	"github.com/cutsql/cutsql/internal/model"
)

// treeOutcome is a random cut of a random tree, which is also each of its j-trees.
func treeOutcome(ids model.IDs, unit float64, jtrees int) *model.Outcome {
	random := rand.New(rand.NewPCG(1, 2))
	in := &model.Input{Name: "tree", IDs: ids, Components: 1}
	cut := model.Cut{Graph: in.Name, Problem: "mincut", Rank: 1, Parts: 2, LowerBound: new(0.0), Part: make([]int32, ids.Len())}
	tree := algorithms.JTree{Levels: 3, CoreSize: 1, Probability: 0.5, Congestion: 2, Sparsified: true}
	for v := range int32(ids.Len() - 1) {
		e := algorithms.Edge{Src: v, Dst: v + 1 + random.Int32N(int32(ids.Len())-v-1), Capacity: unit * float64(1+random.IntN(100))}
		if in.Edges = append(in.Edges, e); random.IntN(100) == 0 {
			cut.Part[v] = 1
		}
		tree.Edges = append(tree.Edges, algorithms.JTreeEdge{Src: e.Src, Dst: e.Dst, Capacity: e.Capacity, Level: 1 + v%3})
	}
	cut.Links = cut.Crossing(in.Edges)
	return &model.Outcome{Solutions: []model.Solution{{Input: in, Cuts: []model.Cut{cut}, JTrees: slices.Repeat([]algorithms.JTree{tree}, jtrees)}}}
}

func countedIDs(ints, texts int) (ids model.IDs) {
	for v := range ints {
		ids.Ints = append(ids.Ints, int64(v))
	}
	for v := range texts {
		ids.Texts = append(ids.Texts, fmt.Sprintf("node-%07d", v))
	}
	return ids
}

func storedIn(tb testing.TB, outcome *model.Outcome) *sqlx.DB {
	tb.Helper()
	db, err := Open(tb.Context(), model.Database{Path: filepath.Join(tb.TempDir(), "results.db"), Create: true})
	if err != nil {
		tb.Fatal(err)
	}
	tb.Cleanup(func() { db.Close() })
	if err := Store(tb.Context(), db, outcome); err != nil {
		tb.Fatal(err)
	}
	return db
}

func TestStoredRunReadsBackAsItWas(t *testing.T) {
	numerals := model.IDs{Texts: []string{"-3", "2", "10", "007", "a"}}
	for _, ids := range []model.IDs{countedIDs(20_000, 0), countedIDs(0, 500), countedIDs(300, 300), numerals} {
		outcome := treeOutcome(ids, 0.1, 2)
		db, want := storedIn(t, outcome), outcome.Solutions[0]
		cuts, err := Cuts(t.Context(), db, 1)
		if err != nil || len(cuts) != 1 {
			t.Fatalf("got the cuts %v: %v", cuts, err)
		}
		var storedIDs model.IDs
		if cuts[0].Links, err = CutEdges(t.Context(), db, 1, ids); !slices.Equal(cuts[0].Links, want.Cuts[0].Links) {
			t.Errorf("the crossing edges differ: %v", err)
		}
		if storedIDs, cuts[0].Part, err = Members(t.Context(), db, 1); !reflect.DeepEqual(storedIDs, ids) || !reflect.DeepEqual(cuts, want.Cuts) {
			t.Errorf("the cut or its ids differ: %v", err)
		}
		if trees, err := JTrees(t.Context(), db, 1, "tree", ids, -1); !reflect.DeepEqual(trees, want.JTrees) {
			t.Errorf("the j-trees differ: %v", err)
		}
	}
}

func BenchmarkStore(b *testing.B) {
	const nodes = 250_000
	for _, c := range []struct {
		name    string
		outcome *model.Outcome
	}{
		{"members", treeOutcome(countedIDs(nodes, 0), 1, 0)},
		{"text-members", treeOutcome(countedIDs(0, nodes), 1, 0)},
		{"jtrees", treeOutcome(countedIDs(nodes, 0), 1, 4)},
		{"fractional-jtrees", treeOutcome(countedIDs(nodes, 0), 0.1, 4)},
	} {
		b.Run("sqlite/"+c.name, func(b *testing.B) {
			for b.Loop() {
				storedIn(b, c.outcome).Close()
			}
		})
		b.Run("parquet/"+c.name, func(b *testing.B) {
			for b.Loop() {
				if err := StoreFolder(b.Context(), b.TempDir(), c.outcome); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

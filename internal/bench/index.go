package main

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"

	"github.com/jmoiron/sqlx"

	"github.com/cutsql/cutsql/algorithms"
)

// wholeEdges is the size up to which the index is built on the whole graph.
const wholeEdges = 200_000

// inDatabase runs cutsql on a new database that holds g, and opens that.
func (b *bench) inDatabase(g *graph, flags string) (db *sqlx.DB, path string, cost process) {
	path = b.writeFile("run.db", b.database(g))
	_, cost = execute(b.command(flags, "--db", path))
	return must(sqlx.Open("sqlite3", path)), path, cost
}

// index shows what a sparsest run stores, and what j-trees cost to build. To compare two
// binaries, run it with each as --cutsql: mincut builds j-trees only in order to store them.
func (b *bench) index() {
	b.table("The j-trees that `sparsest` stores", "graph", "congestion", "log₂²n", "core", "max(64, n/10)", "seconds for 16 with cores of 1000")
	for _, g := range b.where(func(g *graph) bool { return g.size <= wholeEdges }) {
		db, _, _ := b.inDatabase(g, "--problem sparsest --bound off")
		var congestion float64
		var core int
		check(db.QueryRow("SELECT max(congestion), max(core_size) FROM jtrees").Scan(&congestion, &core))
		check(db.Close())
		m := b.medians(func(seed int) outcome {
			folder := filepath.Join(b.scratch, "results")
			check(os.RemoveAll(folder))
			_, cost := execute(b.command("--problem mincut --levels 1 --samples 16 --core-size 1000 --keep-jtrees all",
				"--edges", g.parquet, "--out", folder, "--seed", fmt.Sprint(seed)))
			return outcome{process: cost}
		})
		b.row(g.name, short(congestion), short(math.Pow(math.Log2(float64(g.nodes)), 2)),
			fmt.Sprint(core), fmt.Sprint(max(64, g.nodes/10)), fmt.Sprintf("%.2f", m[0].wall))
	}
}

// reuse shows how well j-trees that were built without demands find the cuts of demands.
func (b *bench) reuse() {
	b.table("Stored j-trees alone, over the full solve", "network", "demand")
	var all ratios
	// In a file of many matrices the first column counts those, and names no node.
	for _, g := range b.where(func(g *graph) bool {
		return g.demands != nil && !slices.ContainsFunc(g.demands, func(e edge) bool { return int(e.Src) >= g.nodes })
	}) {
		db, path, _ := b.inDatabase(g, "--problem sparsest --bound off --keep-jtrees all")
		solve := func(flags string) float64 {
			execute(b.command(flags, append(b.flags(question{problem: "demand", demands: g.demands}), "--db", path)...))
			var side []int64
			check(db.Select(&side, "SELECT node FROM cut_members WHERE part = 1 AND cut_id = (SELECT max(cut_id) FROM cut_results)"))
			part := make([]int32, g.nodes)
			for _, v := range side {
				part[v] = 1
			}
			return crossing(g.edges, part) / crossing(slices.Values(g.demands), part)
		}
		all.add(solve(bare+"--reuse 1 --no-refine"), solve("--keep-jtrees 0"))
		check(db.Close())
		b.row(g.name, short(all[len(all)-1]))
	}
	b.row("geometric mean", all.mean())
	b.row("worst", all.worst())
}

// ablation replaces each j-tree of the index by a star, whose forests are all one arbitrary
// spanning tree, and shows how much worse the cuts get. It calls this checkout's library.
func (b *bench) ablation() {
	b.table("Cuts without the index, over those with it", "problem", "mean", "worst", "mean, `--no-refine`", "worst, `--no-refine`")
	names := []string{"sparsest", "conductance", "demand", "multiway", "multicut", "custom", "balanced", "partition"}
	refined, unrefined := make([]ratios, len(names)), make([]ratios, len(names))
	for _, g := range b.where(func(g *graph) bool { return g.size < largeEdges/4 && g.nodes >= 400 }) {
		in := must(algorithms.NewGraph(g.nodes, libraryEdges(slices.Collect(g.edges)), nil))
		stars := starsFor(in, g.nodes)
		for i, problem := range ablated(g) {
			solve := func(noRefine bool, jtrees []algorithms.JTree) float64 {
				options := algorithms.Options{Seed: 1, Threads: b.threads, NoBound: true, NoRefine: noRefine, Method: algorithms.MethodTree, JTrees: jtrees}
				return must(must(algorithms.NewSolver(in, options)).Solve(context.Background(), problem)).Cuts[0].Objective
			}
			refined[i].add(solve(false, stars), solve(false, nil))
			unrefined[i].add(solve(true, stars), solve(true, nil))
		}
	}
	for i, name := range names {
		b.row("`"+name+"`", refined[i].mean(), refined[i].worst(), unrefined[i].mean(), unrefined[i].worst())
	}
}

// starsFor returns as many stars as the index has j-trees, so that the rest of a search is the same.
func starsFor(g *algorithms.Graph, nodes int) []algorithms.JTree {
	star := algorithms.JTree{Levels: 1, CoreSize: 1}
	for v := 1; v < nodes; v++ {
		star.Edges = append(star.Edges, algorithms.JTreeEdge{Src: int32(v), Level: 1})
	}
	index := must(must(algorithms.NewSolver(g, algorithms.Options{})).Decompose(context.Background(), math.MaxInt))
	return slices.Repeat([]algorithms.JTree{star}, len(index))
}

// ablated returns the ablation's problems: with the graph's demands or 50 random pairs,
// with 8 labels of 20 nodes, and with the product of the sides' sizes as the custom objective.
func ablated(g *graph) []algorithms.Problem {
	random, pairs := rand.New(rand.NewPCG(1, 3)), g.demands
	if pairs == nil {
		pairs = randomPairs(g, 50, random)
	}
	terminals := make([][]int32, 8)
	for label, nodes := range randomLabels(g, len(terminals), 20, random) {
		for _, v := range nodes {
			terminals[label] = append(terminals[label], int32(v))
		}
	}
	perPair := func(side []int32) float64 {
		var ones int32
		for _, p := range side {
			ones += p
		}
		return 1 / (float64(ones) * float64(len(side)-int(ones)))
	}
	return []algorithms.Problem{
		algorithms.Sparsest{}, algorithms.Conductance{}, algorithms.Demand{Demands: libraryEdges(pairs)},
		algorithms.Multiway{Terminals: terminals}, algorithms.Multicut{Demands: libraryEdges(pairs)}, algorithms.Custom{Factor: perPair},
		algorithms.Balanced{Balance: 1.0 / 3}, algorithms.Partition{Parts: 2, Imbalance: 0.05},
	}
}

func libraryEdges(edges []edge) []algorithms.Edge {
	converted := make([]algorithms.Edge, len(edges))
	for i, e := range edges {
		converted[i] = algorithms.Edge{Src: int32(e.Src), Dst: int32(e.Dst), Capacity: e.Capacity}
	}
	return converted
}

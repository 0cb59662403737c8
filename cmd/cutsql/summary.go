package main

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/cutsql/cutsql/algorithms"
	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/internal/option"
	"github.com/cutsql/cutsql/internal/problems"
	"github.com/cutsql/cutsql/internal/words"
)

// What the summary shows of a long list. The tables hold the rest.
const (
	shownGraphs = 5
	shownRanks  = 10
	shownItems  = 5
	shownNotes  = 20
)

func printSummary(w io.Writer, outcome *model.Outcome, options option.Set) error {
	out := bufio.NewWriter(w)
	solved := slices.DeleteFunc(slices.Clone(outcome.Solutions), func(s model.Solution) bool { return len(s.Cuts) == 0 })
	for _, s := range solved[:min(len(solved), shownGraphs)] {
		printGraph(out, &s, option.Top.In(options))
	}
	if more := len(solved) - shownGraphs; more > 0 {
		fmt.Fprintf(out, "And %s.\n\n", words.Count(more, "more graph"))
	}
	printNextSteps(out, outcome, options, &solved[0].Cuts[0])
	return out.Flush()
}

// printGraph leaves the cuts beyond top, which are those of scenarios, to the tables.
func printGraph(out io.Writer, s *model.Solution, top int) {
	in, kind := s.Input, "link"
	if in.Direction.OneWay() {
		kind = "one-way link"
	}
	fmt.Fprintf(out, "Graph %s: %s, %s", words.Printable(in.Name), words.Count(in.IDs.Len(), "node"), words.Count(len(in.Links()), kind))
	if in.Demands != nil {
		fmt.Fprint(out, ", ", words.Count(len(in.Traffic()), "demand"))
	}
	fmt.Fprintln(out)
	for _, line := range in.Reading {
		fmt.Fprintf(out, "  %s\n", line)
	}
	for i := range s.Cuts {
		cut := &s.Cuts[i]
		switch {
		case cut.Rank == 1:
			printBest(out, in, cut, s.Cuts[:i])
		case cut.Rank <= min(top, shownRanks):
			fmt.Fprintf(out, "  Rank %d: %s (cut %d). %s\n", cut.Rank, words.Number(cut.Objective), cut.ID, describeLinks(in, cut, 3))
		case cut.Rank == shownRanks+1 && top > shownRanks:
			fmt.Fprintln(out, "  Further ranks are in cut_results.")
		}
		last := i+1 == len(s.Cuts) || s.Cuts[i+1].Rank == 1
		if last && cut.Rank < top {
			fmt.Fprintln(out, "  The search met no further cut that really differs.")
		}
		if last && cut.RateAtMost != nil && s.Scenarios != nil {
			printScenarios(out, s)
		}
	}
	if s.CutTree != nil {
		printCutTree(out, s)
	}
	fmt.Fprintln(out)
}

func printCutTree(out io.Writer, s *model.Solution) {
	byCapacity := func(a, b algorithms.Edge) int { return cmp.Compare(a.Capacity, b.Capacity) }
	fmt.Fprintf(out, "\ncut tree: the minimum cuts between two nodes range from %s to %s", words.Number(slices.MinFunc(s.CutTree, byCapacity).Capacity),
		words.Number(slices.MaxFunc(s.CutTree, byCapacity).Capacity))
	if s.Input.Direction.OneWay() {
		fmt.Fprint(out, ", with both directions of each link summed")
	}
	fmt.Fprintln(out, ". The query min_cut_between gives any of them.")
}

// printBest describes a cut that answers an earlier problem too only once.
func printBest(out io.Writer, in *model.Input, cut *model.Cut, earlier []model.Cut) {
	problem, _ := problems.Named(cut.Problem) // it has just been solved
	fmt.Fprintf(out, "\n%s: %s = %s (cut %d)\n", cut.Problem, words.Number(cut.Objective), problem.Objective, cut.ID)
	lines := []string{problems.Verdict(cut), problems.Proof(cut), describeLinks(in, cut, shownItems), describeParts(in, cut)}
	if problem.OfNodes {
		lines = slices.Delete(lines, 2, 3)
	}
	same := slices.IndexFunc(earlier, func(c model.Cut) bool {
		return c.Rank == 1 && slices.Equal(c.Part, cut.Part) && slices.Equal(c.Links, cut.Links)
	})
	if same >= 0 {
		lines = append([]string{"The same cut as for " + earlier[same].Problem + "."}, lines[:2]...)
		if lines[1] == problems.Verdict(&earlier[same]) {
			lines = slices.Delete(lines, 1, 2)
		}
	}
	lines = slices.Concat(lines, describeTraffic(in, cut), describeMoves(in, cut))
	fmt.Fprintf(out, "  %s\n", strings.Join(lines, "\n  "))
}

// describeLinks names the crossing links of most capacity.
func describeLinks(in *model.Input, cut *model.Cut, shown int) string {
	if len(cut.Links) == 0 {
		return "No link crosses."
	}
	problem, _ := problems.Named(cut.Problem) // it has just been solved
	return "Links: " + listPairs(in, cut.Links, problem.OneWay(cut), shown, words.Number)
}

// listPairs names the largest of some links or demands, each with its amount.
func listPairs(in *model.Input, pairs []algorithms.Edge, oneWay bool, shown int, amount func(float64) string) string {
	pairs = slices.Clone(pairs)
	slices.SortStableFunc(pairs, func(a, b algorithms.Edge) int { return cmp.Compare(b.Capacity, a.Capacity) })
	var names []string
	for _, e := range pairs[:min(len(pairs), shown)] {
		names = append(names, fmt.Sprintf("%s (%s)", problems.Pair(in.IDs, e.Src, e.Dst, oneWay), amount(e.Capacity)))
	}
	return words.List(names, len(pairs))
}

// describeParts names the first nodes of the smaller of two sides, or else gives the parts' sizes.
func describeParts(in *model.Input, cut *model.Cut) string {
	sizes := make([]int, cut.Parts)
	for _, part := range cut.Part {
		sizes[part]++
	}
	problem, _ := problems.Named(cut.Problem) // it has just been solved
	side := int32(1)
	switch {
	case problem.OfNodes && cut.Parts == 3:
		side = 2
	case cut.Parts != 2:
		return fmt.Sprintf("Parts: %d, the smallest of %s and the largest of %s",
			cut.Parts, words.Count(slices.Min(sizes), "node"), words.Count(slices.Max(sizes), "node"))
	case sizes[0] < sizes[1]:
		side = 0
	}
	var names []string
	for v := 0; len(names) < min(sizes[side], shownItems); v++ {
		if cut.Part[v] == side {
			names = append(names, nodeName(in, int32(v)))
		}
	}
	return fmt.Sprintf("Part %d, against %s: %s", side, words.Count(len(cut.Part)-sizes[side], "other node"), words.List(names, sizes[side]))
}

// describeMoves names the first nodes that leave their part of the start, and counts the new ones.
func describeMoves(in *model.Input, cut *model.Cut) []string {
	if cut.Moved == nil {
		return nil
	}
	moves := slices.DeleteFunc(slices.Clone(cut.Evidence.Moves), func(m model.Move) bool { return m.From < 0 })
	line := "No node moves"
	if len(moves) > 0 {
		var names []string
		for _, m := range moves[:min(len(moves), shownItems)] {
			names = append(names, fmt.Sprintf("%s (part %d to %d)", nodeName(in, m.Node), m.From, m.To))
		}
		line = "Moves: " + words.List(names, len(moves))
	}
	if fresh := len(cut.Evidence.Moves) - len(moves); fresh > 0 {
		line += "; placed " + words.Count(fresh, "new node")
	}
	return []string{line}
}

func nodeName(in *model.Input, v int32) string { return words.Printable(in.IDs.Text(v)) }

func printNextSteps(out io.Writer, outcome *model.Outcome, options option.Set, first *model.Cut) {
	path, folder := option.DB.In(options), option.Out.In(options)
	if folder != "" && !outcome.InDatabase {
		members := strings.ReplaceAll(strings.TrimSuffix(folder, "/")+"/cut_members.parquet", "'", "''")
		fmt.Fprintf(out, "Stored in %s as Parquet. Next, in DuckDB:\n  SELECT node, part FROM '%s' WHERE cut_id = %d;\n", folder, members, first.ID)
		return
	}
	db := words.Shell(path)
	fmt.Fprintf(out, "Stored as run %d in %s. Next:\n", outcome.Run.ID, strings.Join(slices.DeleteFunc([]string{path, folder},
		func(place string) bool { return place == "" }), " and in "))
	problem, _ := problems.Named(first.Problem) // it has just been solved
	fmt.Fprintf(out, "  cutsql query --db %s %s --param cut=%d\n  cutsql report --db %s --out report.html\n", db, problem.Query, first.ID, db)
}

func printNotes(w io.Writer, outcome *model.Outcome) {
	count := 0
	for _, s := range outcome.Solutions {
		for _, note := range s.Input.Notes {
			if count++; count > shownNotes {
				continue
			}
			if len(outcome.Solutions) > 1 {
				note = "graph " + words.Printable(s.Input.Name) + ": " + note
			}
			fmt.Fprintln(w, "note:", note)
		}
	}
	if count > shownNotes {
		fmt.Fprintf(w, "note: cut_graphs.notes holds %s\n", words.Count(count-shownNotes, "more note"))
	}
}

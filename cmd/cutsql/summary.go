package main

import (
	"bufio"
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/cutsql/cutsql/algorithms"
	"github.com/cutsql/cutsql/internal/app/job"
	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/internal/solve"
	"github.com/cutsql/cutsql/internal/words"
)

// What the summary shows of a long list. The tables hold the rest.
const (
	shownGraphs = 5
	shownRanks  = 10
	shownItems  = 5
	shownNotes  = 20
)

func printSummary(w io.Writer, outcome *model.Outcome, request job.Request) error {
	out := bufio.NewWriter(w)
	solved := slices.DeleteFunc(slices.Clone(outcome.Solutions), func(s model.Solution) bool { return len(s.Cuts) == 0 })
	for _, s := range solved[:min(len(solved), shownGraphs)] {
		in := s.Input
		fmt.Fprintf(out, "Graph %s: %s, %s", words.Printable(in.Name), words.Count(in.IDs.Len(), "node"), words.Count(len(in.Edges), "link"))
		if in.Demands != nil {
			fmt.Fprint(out, ", ", words.Count(len(in.Demands), "demand"))
		}
		fmt.Fprintln(out)
		for i := range s.Cuts {
			cut := &s.Cuts[i]
			printCut(out, in, cut)
			if last := i+1 == len(s.Cuts) || s.Cuts[i+1].Rank == 1; last && cut.Rank < request.Options.Top {
				fmt.Fprintln(out, "  The search met no further cut that really differs.")
			}
		}
		fmt.Fprintln(out)
	}
	if more := len(solved) - shownGraphs; more > 0 {
		fmt.Fprintf(out, "And %s.\n\n", words.Count(more, "more graph"))
	}
	printNextSteps(out, outcome, request, &solved[0].Cuts[0])
	return out.Flush()
}

func printCut(out io.Writer, in *model.Input, cut *model.Cut) {
	switch {
	case cut.Rank == 1:
		fmt.Fprintf(out, "\n%s: %s%s (cut %d)\n", cut.Problem, words.Number(cut.Objective), unit(in, cut.Problem), cut.ID)
		fmt.Fprintf(out, "  %s\n  %s\n", solve.Verdict(cut), solve.Proof(cut))
		fmt.Fprintf(out, "  %s\n  %s\n", describeLinks(in, cut, shownItems), describeParts(in, cut))
	case cut.Rank <= shownRanks:
		fmt.Fprintf(out, "  Rank %d: %s (cut %d). %s\n", cut.Rank, words.Number(cut.Objective), cut.ID, describeLinks(in, cut, 3))
	case cut.Rank == shownRanks+1:
		fmt.Fprintln(out, "  Further ranks are in cut_results.")
	}
}

// unit explains an objective that the verdict does not.
func unit(in *model.Input, problem string) string {
	switch {
	case problem != solve.Sparsest && problem != solve.Balanced:
		return ""
	case in.Weights != nil:
		return " of capacity for each unit of weight cut off"
	}
	return " of capacity for each node cut off"
}

// describeLinks names the crossing links of most capacity.
func describeLinks(in *model.Input, cut *model.Cut, shown int) string {
	crossing := cut.Crossing(in.Edges)
	if len(crossing) == 0 {
		return "No link crosses."
	}
	slices.SortStableFunc(crossing, func(a, b algorithms.Edge) int { return cmp.Compare(b.Capacity, a.Capacity) })
	var names []string
	for _, e := range crossing[:min(len(crossing), shown)] {
		names = append(names, fmt.Sprintf("%s – %s (%s)", nodeName(in, e.Src), nodeName(in, e.Dst), words.Number(e.Capacity)))
	}
	return "Links: " + listOf(names, len(crossing))
}

// describeParts names the first nodes of the smaller of two sides, or else gives the parts' sizes.
func describeParts(in *model.Input, cut *model.Cut) string {
	sizes := make([]int, cut.Parts)
	for _, part := range cut.Part {
		sizes[part]++
	}
	if cut.Parts != 2 {
		return fmt.Sprintf("Parts: %d, the smallest of %s and the largest of %s",
			cut.Parts, words.Count(slices.Min(sizes), "node"), words.Count(slices.Max(sizes), "node"))
	}
	side := int32(1)
	if sizes[0] < sizes[1] {
		side = 0
	}
	var names []string
	for v := 0; len(names) < min(sizes[side], shownItems); v++ {
		if cut.Part[v] == side {
			names = append(names, nodeName(in, int32(v)))
		}
	}
	return fmt.Sprintf("Part %d, against %s: %s", side, words.Count(sizes[1-side], "other node"), listOf(names, sizes[side]))
}

func nodeName(in *model.Input, v int32) string { return words.Printable(in.IDs.Text(v)) }

func listOf(shown []string, total int) string {
	if total == len(shown) {
		return strings.Join(shown, ", ")
	}
	return strings.Join(shown, ", ") + " and " + words.Number(float64(total-len(shown))) + " more"
}

func printNextSteps(out io.Writer, outcome *model.Outcome, request job.Request, first *model.Cut) {
	if request.Out != "" && !outcome.InDatabase {
		members := strings.ReplaceAll(strings.TrimSuffix(request.Out, "/")+"/cut_members.parquet", "'", "''")
		fmt.Fprintf(out, "Stored in %s as Parquet. Next, in DuckDB:\n  SELECT node, part FROM '%s' WHERE cut_id = %d;\n", request.Out, members, first.ID)
		return
	}
	db := words.Shell(request.Sources.DB)
	fmt.Fprintf(out, "Stored as run %d in %s. Next:\n", outcome.Run.ID, strings.Join(slices.DeleteFunc([]string{request.Sources.DB, request.Out},
		func(place string) bool { return place == "" }), " and in "))
	next := "crossing_links"
	if first.Problem == solve.Partition {
		next = "members --param part=0"
	}
	fmt.Fprintf(out, "  cutsql query --db %s %s --param cut=%d\n  cutsql report --db %s --out report.html\n", db, next, first.ID, db)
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

// runJSON is what --json prints.
type runJSON struct {
	model.Run
	Graphs   []graphJSON   `json:"graphs"`
	Failures []failureJSON `json:"failures"`
}

type graphJSON struct {
	model.Graph
	Notes []string  `json:"notes"`
	Cuts  []cutJSON `json:"cuts"`
}

type cutJSON struct {
	model.Cut
	Verdict string `json:"verdict"`
}

type failureJSON struct {
	Graph string `json:"graph"`
	Error string `json:"error"`
}

func outcomeJSON(outcome *model.Outcome) runJSON {
	all := runJSON{Run: outcome.Run, Failures: []failureJSON{}}
	for _, s := range outcome.Solutions {
		for _, err := range s.Failures {
			all.Failures = append(all.Failures, failureJSON{s.Input.Name, err.Error()})
		}
		if len(s.Cuts) == 0 {
			continue
		}
		graph := graphJSON{Graph: model.Describe(s.Input, outcome.Run.ID), Notes: append([]string{}, s.Input.Notes...)}
		for _, cut := range s.Cuts {
			graph.Cuts = append(graph.Cuts, cutJSON{cut, solve.Verdict(&cut)})
		}
		all.Graphs = append(all.Graphs, graph)
	}
	return all
}

func printJSON[T runJSON | []job.Finding](w io.Writer, value T) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(value)
}

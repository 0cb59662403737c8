package main

import (
	"encoding/json"
	"io"

	"github.com/cutsql/cutsql/internal/app/job"
	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/internal/problems"
)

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
			graph.Cuts = append(graph.Cuts, cutJSON{cut, problems.Verdict(&cut)})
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

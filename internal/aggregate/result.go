package aggregate

import (
	"bytes"
	"encoding/json"
	"fmt"
	"unicode/utf8"

	"github.com/cutsql/cutsql/algorithms"
	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/internal/problems"
	"github.com/cutsql/cutsql/internal/rows"
)

// result is the JSON that graph_cut returns. It holds no times, so that the same
// rows give the same text.
type result struct {
	Problem string `json:"problem"`
	Nodes   int    `json:"nodes"`
	Edges   int    `json:"edges"`
	cut
	Alternatives []cut    `json:"alternatives"`
	Notes        []string `json:"notes"`

	Direction   model.Direction `json:"direction"`
	RateAtLeast *float64        `json:"rate_at_least,omitempty"`
	RateAtMost  *float64        `json:"rate_at_most,omitempty"`
	Loads       []load          `json:"link_loads,omitempty"`
	Upgrade     *upgrade        `json:"upgrade,omitempty"`
	Scenarios   []scenario      `json:"scenarios,omitempty"`
	Moves       []move          `json:"moves,omitempty"`
	CutTree     []link          `json:"cut_tree,omitempty"`
}

type cut struct {
	Objective  float64  `json:"objective"`
	LowerBound *float64 `json:"lower_bound"`
	Gap        *float64 `json:"gap"`
	Capacity   float64  `json:"capacity"`
	Parts      int      `json:"parts"`
	Balance    float64  `json:"balance"`
	Verdict    string   `json:"verdict"`
	Crossing   []link   `json:"cut_edges"`
	Members    []member `json:"members"`
}

type link struct {
	Src      id      `json:"src"`
	Dst      id      `json:"dst"`
	Capacity float64 `json:"capacity"`
}

type member struct {
	Node id    `json:"node"`
	Part int32 `json:"part"`
}

// id is an int64 or a string, as it came from the driver.
type id any

func encode(solution model.Solution) ([]byte, error) {
	in := solution.Input
	ids := make([]id, 0, in.IDs.Len())
	for _, x := range in.IDs.Ints {
		ids = append(ids, x)
	}
	for _, text := range in.IDs.Texts {
		if !utf8.ValidString(text) {
			return nil, fmt.Errorf("the id %s is not UTF-8, and JSON cannot hold it; convert the column, for example with hex()", rows.Quote(text))
		}
		ids = append(ids, text)
	}
	var cuts []cut
	for i := range solution.Cuts {
		cuts = append(cuts, describe(&solution.Cuts[i], ids))
	}
	r := result{
		Problem: solution.Cuts[0].Problem, Nodes: len(ids), Edges: len(in.Edges),
		cut: cuts[0], Alternatives: cuts[1:], Notes: []string{},
	}
	r.addEvidence(&solution, ids)
	for _, note := range in.Notes {
		r.Notes = append(r.Notes, inSQLTerms.Replace(note))
	}
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	err := encoder.Encode(r)
	return bytes.TrimSpace(text.Bytes()), err
}

func describe(c *model.Cut, ids []id) cut {
	described := cut{
		Objective: c.Objective, LowerBound: c.LowerBound, Gap: c.Gap, Capacity: c.Capacity, Parts: c.Parts,
		Balance: c.Balance, Verdict: inSQLTerms.Replace(problems.Verdict(c)), Crossing: links(c.Links, ids), Members: make([]member, len(ids)),
	}
	for v, part := range c.Part {
		described.Members[v] = member{ids[v], part}
	}
	return described
}

func links(edges []algorithms.Edge, ids []id) []link {
	all := make([]link, len(edges))
	for i, e := range edges {
		all[i] = link{ids[e.Src], ids[e.Dst], e.Capacity}
	}
	return all
}

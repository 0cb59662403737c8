// Package problems is the table of the problems that users can name: what each
// needs, which options it takes, how it is put to package algorithms, and how
// its answer is worded.
package problems

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cutsql/cutsql/algorithms"
	"github.com/cutsql/cutsql/internal/checker"
	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/internal/option"
	"github.com/cutsql/cutsql/internal/words"
)

// Problem is an entry of the table.
type Problem struct {
	Name    string
	Needs   Table
	Reads   Table          // another that it uses, if the graph has it
	Options []*option.Spec // that are refused unless a problem that takes them is solved
	Usual   bool           // it is solved when none is named, if the graph has what it needs or one of its options is given

	// State gives the problem's evaluation, solver and bound. Checked says it again,
	// without the graph, for the checker of that bound.
	State   func(*model.Input, option.Set) algorithms.Problem
	Checked func(*model.Input, option.Set) checker.Problem

	Annotate func(*model.Input, *model.Cut) // fills in further columns from a cut's members; may be nil
	Traffic  *Traffic                       // nil if it sums both directions, and passes through every node

	Question  string
	Objective string // what is minimised, in words
	Ratio     bool   // the objective is a sparsity, and not a capacity
	OfNodes   bool   // it removes the nodes of part 2, and not links
	Verdict   func(*model.Cut) string
	Query     string // the ready-made query to run next
}

// Table is an input table that a problem needs besides the edges.
type Table string

// The tables.
const (
	EdgesOnly   Table = "edges"
	Demands     Table = "demands"
	Terminals   Table = "terminals"
	Constraints Table = "constraints" // the fixed nodes, the start and further weights
)

func (t Table) isIn(in *model.Input) bool {
	return t == EdgesOnly || t == Demands && in.Demands != nil || t == Terminals && len(in.Terminals) > 0
}

// Names lists the problems.
func Names() (names []string) {
	for _, p := range table {
		names = append(names, p.Name)
	}
	return names
}

// Named returns the problem of that name.
func Named(name string) (*Problem, error) {
	if i := slices.IndexFunc(table, func(p Problem) bool { return p.Name == name }); i >= 0 {
		return &table[i], nil
	}
	return nil, words.OneOf("problem", name, Names()...)
}

// Implied returns the first problem that needs a table.
func Implied(by Table) *Problem {
	return &table[slices.IndexFunc(table, func(p Problem) bool { return p.Needs == by })]
}

// Taking names the problems that take an option. It names none if all do.
func Taking(o *option.Spec) (names []string) {
	for _, p := range table {
		if slices.Contains(p.Options, o) {
			names = append(names, p.Name)
		}
	}
	return names
}

// Chosen returns the problems to solve on a graph, each once. With a nil graph,
// it returns those that any graph may get.
func Chosen(options option.Set, in *model.Input) (chosen []*Problem, err error) {
	names := option.Problems.In(options)
	for _, name := range names {
		p, err := Named(name)
		if err != nil {
			return nil, err
		}
		if !slices.Contains(chosen, p) {
			chosen = append(chosen, p)
		}
	}
	for i := range table {
		if p := &table[i]; len(names) == 0 && p.Usual && (in == nil || p.Needs.isIn(in) || slices.ContainsFunc(p.Options, options.Has)) {
			chosen = append(chosen, p)
		}
	}
	return chosen, nil
}

// Check refuses options that are wrong whatever the graph, and those that no
// chosen problem takes.
func Check(options option.Set, d option.Dialect) error {
	chosen, err := Chosen(options, nil)
	if err == nil {
		err = options.Check(d)
	}
	if err != nil {
		return err
	}
	for _, o := range option.All() {
		takers := Taking(o)
		taken := slices.ContainsFunc(chosen, func(p *Problem) bool { return slices.Contains(p.Options, o) })
		if !options.Has(o) || len(takers) == 0 || taken || d == option.Go && o.IdleInGo {
			continue
		}
		for i, name := range takers {
			takers[i] = d.Choosing(name)
		}
		return fmt.Errorf("%s needs %s%s", d.Name(o), strings.Join(takers, " or "), instead(chosen, o, d))
	}
	return nil
}

// instead points to a chosen problem's option that a refused one may have been taken for.
func instead(chosen []*Problem, refused *option.Spec, d option.Dialect) string {
	for _, p := range chosen {
		for _, o := range p.Options {
			if words.Suggest(refused.Name, []string{o.Name}) != "" {
				return fmt.Sprintf("; %s takes %s", p.Name, d.Name(o))
			}
		}
	}
	return ""
}

// On states the problem on a graph.
func (p *Problem) On(in *model.Input, options option.Set) (algorithms.Problem, error) {
	if !p.Needs.isIn(in) {
		return nil, fmt.Errorf("the graph has no %s; add a %[1]s table, or name one with --%[1]s", p.Needs)
	}
	return p.State(in, options), nil
}

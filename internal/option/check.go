package option

import (
	"fmt"
	"slices"

	"github.com/cutsql/cutsql/algorithms"
)

// Dialect is a front end's way of naming options.
type Dialect int

// The dialects.
const (
	Flags   Dialect = iota // cutsql run
	Go                     // sqlext.Run
	JSON                   // graph_cut
	Reading                // cutsql import and cutsql inspect
)

// Takes reports whether the front end has an option.
func (d Dialect) Takes(o *Spec) bool {
	if d == Reading {
		return o.Group == InputGroup
	}
	return d == Flags || o.Scope == Everywhere || d == Go && o.Scope == WholeRuns
}

// Name names an option in a message.
func (d Dialect) Name(o *Spec) string {
	return [...]string{Flags: "--" + o.Name, Reading: "--" + o.Name, Go: "the option " + o.Field, JSON: "the option " + o.Key()}[d]
}

// Choosing says how a problem is chosen.
func (d Dialect) Choosing(problem string) string {
	return fmt.Sprintf([...]string{Flags: "--problem %s", Go: "%q among the Problems", JSON: `{"problem": %q}`}[d], problem)
}

// Check refuses values and combinations that are wrong whatever the graph and
// the problem.
func (s Set) Check(d Dialect) error {
	for _, o := range declared {
		if !s.Has(o) {
			continue
		}
		if err := s.given[o].check(); err != nil {
			return fmt.Errorf("%s is %s, and %w", d.Name(o), s.given[o].encode(), err)
		}
		for _, other := range append(slices.Clip(o.Excludes), o.Replaces) {
			if s.Has(other) && !s.given[o].isZero() && !s.given[other].isZero() {
				return fmt.Errorf("give %s or %s, not both", d.Name(other), d.Name(o))
			}
		}
		for _, other := range o.Needs {
			if !s.Has(other) && (d.Takes(other) || other.Place) {
				return fmt.Errorf("%s needs %s", d.Name(o), d.Name(other))
			}
		}
	}
	// The solver knows its own limits, and any graph serves to ask for them.
	g, err := algorithms.NewGraph(2, nil, nil)
	if err != nil {
		return err
	}
	_, err = algorithms.NewSolver(g, s.Solver())
	return err
}

// Package aggregate is the SQL function graph_cut, apart from any SQLite
// binding: go-sqlite3 and the loadable extension both feed it rows.
package aggregate

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/cutsql/cutsql/internal/assemble"
	"github.com/cutsql/cutsql/internal/rows"
	"github.com/cutsql/cutsql/internal/solve"
)

// Name is the function's name in SQL.
const Name = "graph_cut"

// Group is the state of graph_cut for one group of rows. The zero value is
// ready to use. Its methods never panic, because they run inside a host program.
type Group struct {
	graph       *assemble.Single
	options     options
	optionsText []byte
	err         error
}

// Add takes one row: src, dst, capacity and, optionally, the options. It keeps
// none of them. After an error, the group gives nothing but that error.
func (g *Group) Add(args []rows.Value) error {
	return g.guard(func() error {
		if len(args) != 3 && len(args) != 4 {
			return fmt.Errorf("it takes 3 or 4 arguments, not %d: src, dst, capacity and, optionally, options as JSON", len(args))
		}
		var text rows.Value
		if len(args) == 4 {
			text = args[3]
		}
		if err := g.configure(text); err != nil {
			return err
		}
		return g.graph.Edge(args[0], args[1], args[2])
	})
}

func (g *Group) configure(text rows.Value) (err error) {
	switch {
	case text.Type != rows.TextType && text.Type != rows.NullType:
		return fmt.Errorf(`the options are %v, and must be JSON text such as '{"problem": "mincut"}'`, text)
	case g.graph != nil && !bytes.Equal(text.Bytes, g.optionsText):
		return errors.New("the options differ between the rows of one group")
	case g.graph != nil:
		return nil
	}
	g.optionsText = bytes.Clone(text.Bytes)
	if g.options, err = parseOptions(text.Bytes); err != nil {
		return err
	}
	g.graph = assemble.NewSingle(origin, assemble.OptionsOf(g.options.Sources()))
	return nil
}

// Result solves the graph, and returns the JSON, or nil if there were no rows.
func (g *Group) Result(ctx context.Context) (text []byte, err error) {
	err = g.guard(func() error {
		if g.graph == nil {
			return nil
		}
		if err := g.options.addTables(g.graph); err != nil {
			return err
		}
		input := g.graph.Finish(ctx)
		solution := solve.Graph(ctx, solve.Task{Input: &input, Options: g.options.Set})
		if len(solution.Failures) > 0 {
			return solution.Failures[0]
		}
		text, err = encode(solution)
		return err
	})
	return text, err
}

func (g *Group) guard(step func() error) (err error) {
	if g.err != nil {
		return g.err
	}
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("internal error: %v", cause)
		}
		if err != nil {
			g.err = errors.New(Name + ": " + inSQLTerms.Replace(err.Error()))
			err = g.err
		}
	}()
	return step()
}

// inSQLTerms rewrites advice that is meant for the command line.
var inSQLTerms = strings.NewReplacer(
	"pass --capacity-col none", "pass 1 as the capacity",
	"pass --demand-col none", "leave the amounts out",
	"pass --demands none", "leave the demands out",
	"pass --terminals none", "leave the terminals out",
	"pass --direction directed or duplex", `pass the option {"direction": "directed"} or "duplex"`,
	"--effort strong", `the option {"effort": "strong"}`,
	"--duplicates max", `the option {"duplicates": "max"}`,
	"--component largest", `the option {"component": "largest"}`,
	"add a demands table, or name one with --demands", `add the option {"demands": [[src, dst, demand], ...]}`,
	"add a terminals table, or name one with --terminals", `add the option {"terminals": [[node, label], ...]}`,
)

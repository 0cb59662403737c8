// Package feed is what all readers share: it finds the columns that a request
// needs among those of a source, and passes their rows on in batches.
package feed

import (
	"context"
	"fmt"
	"slices"

	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/internal/rows"
)

// Rows is the usual size of a batch, which keeps it in the cache.
const Rows = 4096

// None, as a column's name, says to do without that column.
const None = "none"

// Request says what to read from one source, and where it goes.
type Request struct {
	Kind      rows.Kind
	Source    string             // for messages
	Named     [rows.Roles]string // the columns that the user named
	Constants []Constant
	Sink      rows.Sink

	// Direction is the user's, or "" for what the source declares.
	Direction model.Direction
	// Layout is the user's, or "" for what a text file shows.
	Layout model.Layout
	// Weights names the weights of nodes, also of those that a file of edges declares.
	Weights []string

	// Sample, if not nil, shows values where names do not tell the columns. If it
	// is Costly, it serves only to find the ends.
	Sample Sampler
	Costly bool
	// Samples keeps those of Parquet files by their columns, so that the parts of a folder are read alike.
	Samples map[string][][]string

	// Terminals says whether to pass on terminals that a file of edges declares.
	Terminals bool
	// Alone says that the columns were named for this kind, and not for edges too.
	Alone bool

	declared bool
}

// Constant is a column that a file's path gives, as graph=x/ does.
type Constant struct {
	Name   string
	Value  rows.Value
	Varies bool // among the files that are read together
}

// Note records a note that starts with the request's kind.
func (r *Request) Note(format string, args ...any) {
	r.Sink.Note(r.Kind.String() + ": " + fmt.Sprintf(format, args...))
}

// Reading records a line of what was read, where a guess decided the graph.
func (r *Request) Reading(format string, args ...any) {
	if r.Kind != rows.Edges {
		format = r.Kind.String() + ": " + format
	}
	r.Sink.Reading(fmt.Sprintf(format, args...))
}

// Declared returns the request for the nodes or terminals that r's file declares.
func (r *Request) Declared(kind rows.Kind) *Request {
	declared := &Request{Kind: kind, Source: r.Source, Constants: r.Constants, Sink: r.Sink, Weights: r.Weights, declared: true}
	declared.Named[rows.Graph] = r.Named[rows.Graph]
	return declared
}

// Directed returns the request for a source whose every row is one arc.
func (r *Request) Directed() *Request { return r.with(rows.Directed) }

// with returns a request whose rows all have a 1 in the column of a role.
func (r *Request) with(role rows.Role) *Request {
	marked := *r
	if name := r.Kind.Columns()[role]; name != "" {
		marked.Constants = append(slices.Clip(r.Constants), Constant{Name: name, Value: rows.Int(1)})
	}
	return &marked
}

// Feed is a batch that a reader fills, for each of Used, and flushes.
type Feed struct {
	rows.Batch
	Used []Use

	sink      rows.Sink
	constants [rows.Roles]*Constant
	flagged   bool // see byDirFlag
}

// Use gives a role to the source's column of that index.
type Use struct {
	Role  rows.Role
	Index int
}

// Open chooses among columns that have names.
func (r *Request) Open(names []string) (*Feed, error) { return r.open(names, nil) }

// OpenUnnamed chooses among columns without a header, given which of them have
// numbers. They are named 1, 2 and so on.
func (r *Request) OpenUnnamed(numeric []bool) (*Feed, error) {
	names := make([]string, len(numeric))
	for i := range names {
		names[i] = fmt.Sprint(i + 1)
	}
	return r.open(names, numeric)
}

func (r *Request) open(names []string, numeric []bool) (*Feed, error) {
	c := newChoice(r, names, numeric)
	if err := c.choose(); err != nil {
		return nil, err
	}
	if !r.declared {
		c.explain()
	}
	f := &Feed{Batch: rows.Batch{Kind: r.Kind, Source: r.Source, Declared: r.declared, Spare: c.spare}, sink: r.Sink, flagged: c.flagged}
	for role, index := range c.index {
		if index >= len(names) {
			f.constants[role] = &c.Constants[index-len(names)]
		} else if index >= 0 {
			f.Used = append(f.Used, Use{rows.Role(role), index})
		}
		if index >= 0 {
			f.Columns[role].Name = c.names[index]
		}
	}
	if len(f.Used) == 0 {
		return nil, fmt.Errorf("%s has none of the columns of %s; it has: %s", r.Source, r.Kind, rows.List(names))
	}
	return f, nil
}

// Row adds the row on a line of a text file, from the cells of all its columns.
func (f *Feed) Row(ctx context.Context, line int64, cells ...rows.Value) error {
	for _, use := range f.Used {
		f.Columns[use.Role].Append(cells[use.Index])
	}
	return f.EndRow(ctx, line)
}

// Numerals adds rows of a text file that hold whole numbers in all its columns, and flushes.
func (f *Feed) Numerals(ctx context.Context, cells []int32, width int, line func(row int) int64) error {
	count := len(cells) / width
	for _, use := range f.Used {
		column := &f.Columns[use.Role]
		before := len(column.Types)
		column.Types, column.Bits = slices.Grow(column.Types, count)[:before+count], slices.Grow(column.Bits, count)[:before+count]
		types, bits := column.Types[before:], column.Bits[before:]
		for row := range types {
			types[row], bits[row] = rows.NumeralType, uint64(cells[row*width+use.Index])
		}
	}
	for row := range count {
		f.Lines = append(f.Lines, line(row))
	}
	return f.Flush(ctx)
}

// EndRow follows the cells of a line of a text file, and flushes a full batch.
func (f *Feed) EndRow(ctx context.Context, line int64) error {
	if f.Lines = append(f.Lines, line); len(f.Lines) < Rows && !f.Heavy() {
		return nil
	}
	return f.Flush(ctx)
}

// Heavy reports whether the batch holds so much text that it is time to flush.
func (f *Feed) Heavy() bool {
	size := 0
	for _, use := range f.Used {
		size += len(f.Columns[use.Role].Bytes)
	}
	return size > 16<<20
}

// Flush passes the batch on and empties it.
func (f *Feed) Flush(ctx context.Context) (err error) {
	n := len(f.Columns[f.Used[0].Role].Types)
	if err := ctx.Err(); err != nil || n == 0 {
		return err
	}
	for role, constant := range f.constants {
		if constant != nil {
			f.Columns[role].Append(constant.Value)
			f.Columns[role].Repeat(n - 1)
		}
	}
	defer f.Next()
	batch := &f.Batch
	if f.flagged {
		batch = byDirFlag(*batch)
	}
	if f.Columns[rows.Lanes].Present() {
		if batch, err = timesLanes(*batch); err != nil {
			return err
		}
	}
	return f.sink.Add(batch)
}

package resultset

import (
	"slices"
	"strings"

	"github.com/cutsql/cutsql/algorithms"
	"github.com/cutsql/cutsql/internal/model"
)

// fields reads a list such as "src node, rate real?", in which ? allows NULL.
func fields(list string) (all []Field) {
	kinds := []string{Integer: "integer", Real: "real", Text: "text", Node: "node", Blob: "blob"}
	for column := range strings.SplitSeq(list, ", ") {
		name, kind, _ := strings.Cut(column, " ")
		kind, nullable := strings.CutSuffix(kind, "?")
		all = append(all, Field{Name: name, Kind: Kind(slices.Index(kinds, kind)), Nullable: nullable})
	}
	return all
}

// span is the rows of a piece that make one block. Its methods make a column from
// a function of the row's place in the piece.
type span struct{ first, count int }

func each[T int64 | float64 | string | bool](r span, value func(row int) T) []T {
	values := make([]T, r.count)
	for i := range values {
		values[i] = value(r.first + i)
	}
	return values
}

func constant(value int64) Column { return Column{Ints: []int64{value}} }

func (r span) integers(value func(row int) int64) Column { return Column{Ints: each(r, value)} }

func (r span) reals(value func(row int) float64) Column { return Column{Reals: each(r, value)} }

func (r span) of(values []float64) Column { return Column{Reals: values[r.first:][:r.count]} }

func (r span) nodes(in *model.Input, node func(row int) int32) Column {
	if len(in.IDs.Texts) == 0 {
		return r.integers(func(i int) int64 { return in.IDs.Ints[node(i)] })
	}
	column := r.integers(func(i int) int64 { return int64(node(i)) })
	column.IDs = &in.IDs
	return column
}

// edges returns the columns src, dst and capacity.
func (r span) edges(in *model.Input, list []algorithms.Edge) []Column {
	return []Column{
		r.nodes(in, func(i int) int32 { return list[i].Src }), r.nodes(in, func(i int) int32 { return list[i].Dst }),
		r.reals(func(i int) float64 { return list[i].Capacity }),
	}
}

// nullWhere makes some rows of a column NULL.
func (r span) nullWhere(column Column, null func(row int) bool) Column {
	column.Null = each(r, null)
	return column
}

func (r span) optionalNodes(in *model.Input, node func(row int) int32) Column {
	return r.nullWhere(r.nodes(in, func(i int) int32 { return max(0, node(i)) }), func(i int) bool { return node(i) < 0 })
}

func optional[T float64 | string](r span, value func(row int) *T) (values []T, null []bool) {
	values = each(r, func(i int) (x T) {
		if value(i) != nil {
			x = *value(i)
		}
		return x
	})
	return values, each(r, func(i int) bool { return value(i) == nil })
}

func (r span) optionalReals(value func(row int) *float64) (c Column) {
	c.Reals, c.Null = optional(r, value)
	return c
}

func (r span) optionalTexts(value func(row int) *string) (c Column) {
	c.Texts, c.Null = optional(r, value)
	return c
}

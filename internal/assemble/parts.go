package assemble

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/internal/rows"
	"github.com/cutsql/cutsql/internal/words"
)

// partRows holds the rows of fixed or of start.
type partRows struct {
	parts         []int32 // by node, or -1
	gone, repeats int
}

func unplaced(n int) []int32 { return slices.Repeat([]int32{-1}, n) }

func (b *builder) addPart(p *partRows, batch *rows.Batch, i int) error {
	part, badPart := batch.Part(i)
	if err := cmp.Or(batch.CheckID(i, rows.Node), badPart); err != nil {
		return err
	}
	if p.parts == nil {
		p.parts = unplaced(b.numbering.len())
	}
	v, found := b.lookUp(batch.Columns[rows.Node].At(i))
	switch {
	case !found && batch.Kind == rows.Start:
		p.gone++
	case !found:
		return b.unknown(batch, i, rows.Node)
	case p.parts[v] == part:
		p.repeats++
	case p.parts[v] >= 0:
		return batch.Refuse(i, rows.Node, fmt.Sprintf("is in both part %d and part %d; keep one of its rows", p.parts[v], part))
	default:
		p.parts[v] = part
	}
	return nil
}

func (b *builder) finishParts(in *model.Input) error {
	finish := func(p *partRows, kind rows.Kind, named bool) []int32 {
		if p.parts == nil && named {
			b.note("%s: no row is about this graph", kind)
			return unplaced(in.IDs.Len())
		}
		if p.gone > 0 {
			b.note("%s: left out %s that the graph does not have", kind, words.Count(p.gone, "node"))
		}
		if p.repeats > 0 {
			b.note("%s: merged %s", kind, words.Count(p.repeats, "repeated row"))
		}
		return p.parts
	}
	in.Fixed, in.Start = finish(&b.fixed, rows.Fixed, b.options.Fixed), finish(&b.start, rows.Start, b.options.Start)
	return nil
}

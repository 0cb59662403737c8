package assemble

import (
	"cmp"
	"maps"
	"slices"

	"github.com/cutsql/cutsql/algorithms"
	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/internal/rows"
)

// demandRows holds the rows of demands: either all without a scenario, or all with one.
type demandRows struct {
	count    int
	plain    pairs
	matrices map[string]*pairs
	name     []byte
	spare    []string // unused columns, which may tell matrices apart
	unnamed  bool     // rows have a scenario column, and nothing in it
}

// addDemands takes each run of rows of one scenario to its matrix.
func (b *builder) addDemands(batch *rows.Batch, from, to int) error {
	b.demands.count, b.demands.spare = b.demands.count+to-from, batch.Spare
	for end := to; from < to; {
		if column := &batch.Columns[rows.Scenario]; column.Present() {
			end = column.RunEnd(from, to)
		}
		list, err := b.demands.listOf(batch, from)
		for ; err == nil && from < end; from++ {
			err = b.addDemand(list, batch, from)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (d *demandRows) listOf(batch *rows.Batch, i int) (*pairs, error) {
	column := &batch.Columns[rows.Scenario]
	switch named := column.Present() && !column.At(i).IsEmpty(); {
	case named && d.plain.len > 0:
		return nil, batch.Refuse(i, rows.Scenario, "names a scenario, where earlier rows name none; fill those in or remove them")
	case !named && d.matrices != nil && column.Present():
		return nil, batch.CheckID(i, rows.Scenario)
	case !named && d.matrices != nil:
		return nil, batch.Refuse(i, rows.Src, "starts a demand without a scenario, where other rows have one; give it one")
	case !named:
		d.unnamed = column.Present()
		return &d.plain, nil
	case d.matrices == nil:
		d.matrices = map[string]*pairs{}
	}
	d.name = column.At(i).AppendName(d.name[:0])
	list := d.matrices[string(d.name)]
	if list == nil {
		list = &pairs{}
		d.matrices[string(d.name)] = list
	}
	return list, batch.CheckID(i, rows.Scenario)
}

func (b *builder) addDemand(list *pairs, batch *rows.Batch, i int) error {
	find := b.find
	if zones := &batch.Columns[rows.Zone]; zones.Present() && zones.At(i).Number() == 1 {
		find = b.findZone
	}
	src, badSrc := find(batch, i, rows.Src)
	dst, badDst := find(batch, i, rows.Dst)
	amount, badAmount := batch.Amount(i)
	list.add(algorithms.Edge{Src: src, Dst: dst, Capacity: amount})
	return cmp.Or(badSrc, badDst, badAmount)
}

func (b *builder) finishDemands(in *model.Input) error {
	d, n := &b.demands, in.IDs.Len()
	if d.count == 0 {
		return nil
	}
	merge := (*pairs).merge
	if in.Direction.OneWay() {
		merge = (*pairs).mergeArcs
	}
	var total tally
	if d.matrices == nil {
		in.Demands, total = merge(&d.plain, n, b.options.MaxOfDuplicates)
	} else {
		var lists [][]algorithms.Edge
		for _, name := range slices.SortedFunc(maps.Keys(d.matrices), rows.CompareTexts) {
			demands, t := merge(d.matrices[name], n, b.options.MaxOfDuplicates)
			total = tally{total.loops + t.loops, total.repeats + t.repeats, total.bothWays + t.bothWays}
			in.Matrices, lists = append(in.Matrices, model.Matrix{Name: name, Demands: demands}), append(lists, demands)
		}
		in.Demands = sumOf(lists)
	}
	b.noteMerging(total, "demand")
	if again := total.repeats - total.bothWays; len(d.spare) > 0 && 4*again >= len(in.Demands) && again > 0 {
		b.note("the same pairs recur in the demands; if one of the columns %s tells matrices apart, --scenario-col solves each on its own",
			rows.List(d.spare))
	}
	if d.unnamed {
		b.note("the demands name no scenario, so they are one matrix")
	}
	if in.Direction.OneWay() {
		in.OneWayDemands, in.Demands = in.Demands, bothDirections(in.Demands, n)
	}
	return checkSums(in.Demands, in.IDs, "demand")
}

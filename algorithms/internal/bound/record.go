package bound

import (
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/certificate"
	"github.com/cutsql/cutsql/algorithms/internal/graph"
)

// The forms in which a certificate takes mass on from several sinks.
const (
	bySplits = iota
	byShortestPaths
)

// recordSplits writes the split of each link among the flow's nodes, in the input's order.
func (w *worker) recordSplits(arcs []dagArc) {
	sorted := make([]uint64, len(w.order))
	for i, v := range w.order {
		sorted[i], w.place[v] = uint64(w.origin[v])<<32|uint64(v), int32(i+1)
	}
	slices.Sort(sorted)
	for _, a := range w.arcs {
		w.edges[a.edge] = 0
	}
	for _, a := range arcs {
		w.edges[a.edge] = int32(a.split)
	}
	for _, key := range sorted {
		v := graph.Node(uint32(key))
		for _, l := range w.net.At(v) {
			if far := w.place[l.Head]; far > w.place[v] {
				w.fresh.record.Int(0)
			} else if far > 0 {
				w.fresh.record.Int(int(w.edges[l.Edge]))
			}
		}
	}
	for _, v := range w.order {
		w.place[v] = 0
	}
}

// innerFlows collects the records of the flows in a ball.
type innerFlows struct {
	count   int
	weights graph.Sum
	records certificate.Record
}

func (f *innerFlows) add(weight float64, r certificate.Record) {
	f.records.Float(weight)
	f.weights.Add(weight)
	f.count, f.records = f.count+1, append(f.records, r...)
}

func (f *innerFlows) appendTo(r *certificate.Record) {
	r.Int(bySplits)
	r.Float(f.weights.Value() * (1 - slack))
	r.Int(f.count)
	*r = append(*r, f.records...)
}

// journal holds the flows of a mix, up to the one that gave its best bound.
type journal struct {
	section certificate.Section
	pending certificate.Record // the flows since then
	detours certificate.Record // that gave the best bound
	scale   float64            // by which the weights make the best bound's level 1
}

func (j *journal) add(weight float64, r certificate.Record) {
	j.pending.Float(weight)
	j.pending = append(j.pending, r...)
}

func (j *journal) commit(scale float64, d *detours) {
	if j.detours = j.detours[:0]; d != nil {
		j.detours = append(j.detours, d.record...)
	}
	j.section.Add(j.pending)
	j.pending, j.scale = j.pending[:0], scale
}

// sections closes the journal. It is empty if no bound was proven.
func (j *journal) sections() []byte {
	if j.scale == 0 {
		return nil
	}
	var scale, end certificate.Record
	scale.Float(j.scale)
	end.Float(0)
	j.section.Add(end)
	j.section.Add(j.detours)
	j.section.Add(end)
	return append(certificate.Pack(scale), j.section.Close()...)
}

// sealTrees joins the sections of journals, which must share no edge.
func sealTrees(sections ...[]byte) []byte {
	var end certificate.Record
	end.Float(0)
	return certificate.Seal(certificate.Trees, append(sections, certificate.Pack(end))...)
}

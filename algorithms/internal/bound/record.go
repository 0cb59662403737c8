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
	w.edges = graph.Resized(w.edges, w.net.Edges())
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

// journal holds the flows of a term, up to the one that gave the best bound.
type journal struct {
	section certificate.Section
	pending certificate.Record // the flows since then
	scale   float64            // by which the weights make the best bound's level 1
}

func (j *journal) add(weight float64, r certificate.Record) {
	j.pending.Float(weight)
	j.pending = append(j.pending, r...)
}

// commit notes that the mix, at this scale and after any detours, gives the best bound.
func (p *prover) commit(scale float64, d *detours) {
	for _, t := range p.terms {
		if t.scale = scale * t.factor; len(t.pending) > 0 {
			t.section.Add(t.pending)
			t.pending = nil
		}
	}
	if p.detours = nil; d != nil {
		p.detours.Float(scale)
		p.detours.Float(0)
		p.detours = append(p.detours, d.record...)
		p.detours.Float(0)
	}
}

// sections closes the journals: a section for each term, and one for the detours. It is
// empty if no bound was proven.
func (p *prover) sections() (packed []byte) {
	var end certificate.Record
	end.Float(0)
	end.Float(0)
	for _, t := range p.terms {
		if t.scale > 0 {
			var scale certificate.Record
			scale.Float(t.scale)
			t.section.Add(end)
			packed = append(append(packed, certificate.Pack(scale)...), t.section.Close()...)
		}
	}
	if p.detours != nil {
		packed = append(packed, certificate.Pack(p.detours)...)
	}
	return packed
}

// sealTrees joins the sections of provers, which must share no edge.
func sealTrees(sections ...[]byte) []byte {
	var end certificate.Record
	end.Float(0)
	return certificate.Seal(certificate.Trees, append(sections, certificate.Pack(end))...)
}

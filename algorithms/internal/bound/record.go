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

// recordBush writes a bush's nodes and what drains them. Its splits must have been rounded last.
func (r *region) recordBush(b *bush) (to certificate.Record) {
	to.Nodes(slices.Sorted(slices.Values(pick(r.origin, b.order))))
	r.places.With(func(place *[]int32) { r.recordDrain(&to, b, b.order, *place) })
	return to
}

// recordDrain writes the split of each link among a bush's nodes, in the input's order, and
// then its inner bushes. place has an entry for each node, and is all 0 before and after.
func (r *region) recordDrain(to *certificate.Record, b *bush, nodes []graph.Node, place []int32) {
	sorted, first := make([]uint64, len(nodes)), make([]int32, len(nodes)+1)
	for i, v := range nodes {
		sorted[i], place[v] = uint64(r.origin[v])<<32|uint64(i), int32(i+1)
	}
	slices.Sort(sorted)
	for _, a := range b.arcs {
		first[a.from+1]++
	}
	for i := range nodes {
		first[i+1] += first[i]
	}
	for _, key := range sorted {
		i := uint32(key)
		own := b.arcs[first[i]:first[i+1]] // in the order of the links
		greatest := 0.0
		for _, a := range own {
			greatest = greater(greatest, float64(a.split))
		}
		for _, l := range r.net.At(nodes[i]) {
			if len(own) > 0 && own[0].edge == l.Edge {
				to.Int(int(wholeSplit(own[0].split, greatest)))
				own = own[1:]
			} else if place[l.Head] > 0 {
				to.Int(0)
			}
		}
	}
	for _, v := range nodes {
		place[v] = 0
	}
	if b.inner == nil {
		return
	}
	var weights graph.Sum
	for _, c := range b.inner {
		weights.Add(c.weight)
	}
	to.Int(bySplits)
	to.Float(weights.Value() * (1 - slack))
	to.Int(len(b.inner))
	for _, c := range b.inner {
		to.Float(c.weight)
		r.recordDrain(to, c, pick(nodes, c.order), place)
	}
}

// journal holds the flows of a term, up to the one that gave the best bound.
type journal struct {
	section certificate.Section
	pending certificate.Record // the flows since then
	scale   float64            // by which the weights make the best bound's level 1
}

// weighted puts a weight before the record of a flow.
func weighted(weight float64, flow certificate.Record) (r certificate.Record) {
	r.Float(weight)
	return append(r, flow...)
}

// tail is what gave the best bound beside the terms.
type tail struct {
	scale   float64
	flows   []certificate.Record // that were unsettled
	detours certificate.Record
}

// commit notes that the mix, at this scale and after any detours, gives the best bound.
func (p *prover) commit(scale float64, d *detours) {
	for _, t := range p.terms {
		if t.scale = scale * t.factor; len(t.pending) > 0 {
			t.section.Add(t.pending)
			t.pending = nil
		}
	}
	if p.tail = (tail{scale: scale, flows: p.unsettled}); d != nil {
		p.tail.detours = d.record
	}
}

// settle moves the unsettled flows to a term.
func (p *prover) settle() {
	if p.terms == nil {
		p.terms = []*term{{factor: 1}}
	}
	p.terms[0].pending, p.unsettled = append(p.terms[0].pending, slices.Concat(p.unsettled...)...), nil
}

// sections closes the journals: a section for each term, and one for the rest. It is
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
	if p.tail.scale > 0 {
		var head, zero certificate.Record
		head.Float(p.tail.scale)
		zero.Float(0)
		var s certificate.Section
		for _, r := range slices.Concat([]certificate.Record{head}, p.tail.flows, []certificate.Record{zero, p.tail.detours, zero}) {
			s.Add(r)
		}
		packed = append(packed, s.Close()...)
	}
	return packed
}

// sealTrees joins the sections of provers, which must share no edge.
func sealTrees(sections ...[]byte) []byte {
	var end certificate.Record
	end.Float(0)
	return certificate.Seal(certificate.Trees, append(sections, certificate.Pack(end))...)
}

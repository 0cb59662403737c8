package multicut

import "github.com/cutsql/cutsql/algorithms/internal/certificate"

// certify writes the flow that proved the best bound.
func (p *packing) certify() []byte {
	var r certificate.Record
	r.Int(len(p.proof))
	for _, q := range p.proof {
		r.Float(q.flow)
		r.Step(q.start)
		r.Int(len(q.edges))
		v := q.start
		for _, e := range q.edges {
			next := p.edges[e].Src ^ p.edges[e].Dst ^ v
			r.Step(next - v)
			v = next
		}
	}
	return certificate.Seal(certificate.Paths, certificate.Pack(r))
}

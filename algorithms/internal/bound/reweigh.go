package bound

import (
	"github.com/cutsql/cutsql/algorithms/internal/route"
)

const (
	mostTerms   = 32
	fewestEdges = 1000    // on fewer, a mix has so many flows that their weights hardly matter
	mostEntries = 1 << 24 // in all terms, which limits their memory
	fewestTerms = 4
	blockEdges  = 4096 // that are summed at a time

	reweighings = 20
	firstStep   = 0.1
	mostFactor  = 2   // so that edges that are not probed stay below the level
	halfFull    = 0.5 // in levels: the congestion from which an edge may be probed
)

// term is a run of the flows in a mix. Its weight may change once they are all known.
type term struct {
	congestion []float64 // for each edge; nil if it is the only term
	gain       float64
	factor     float64 // on the weights that its flows were given
	journal
}

// termsFor is how many terms a mix on so many edges may have.
func termsFor(edges int) int {
	if edges < fewestEdges || mostEntries/edges < fewestTerms {
		return 1
	}
	return min(mostTerms, mostEntries/edges)
}

// note adds a flow that has joined the mix to a term. The terms share the budget evenly.
func (p *prover) note(f *flow, weight float64) {
	if count := len(p.terms); count == 0 || count < p.mostTerms && float64(p.work)*float64(p.mostTerms) >= float64(count)*p.budget {
		if p.terms = append(p.terms, &term{factor: 1}); p.mostTerms > 1 {
			p.terms[count].congestion = make([]float64, len(p.congestion))
		}
	}
	t := p.terms[len(p.terms)-1]
	if t.gain += weight * f.gain; t.congestion != nil {
		f.addTo(t.congestion, weight, p.pool)
	}
	if p.keep {
		t.pending = append(t.pending, weighted(weight, f.record)...)
	}
}

// reweigh gives the terms new weights, if that proves more capacity. A flow got its share
// before the later ones were known, so this is the corrective step of Frank and Wolfe's
// method. It takes O(m) for each term. No flow may be added after it.
func (p *prover) reweigh() {
	if len(p.terms) < 2 {
		return
	}
	level, _ := bestLevel(p.congestion, p.net.Cap, p.gain, p.pool)
	factors := p.bestFactors(level)
	congestion, gain, before := make([]float64, len(p.congestion)), 0.0, p.lower
	for i, t := range p.terms {
		t.factor, gain = factors[i], gain+factors[i]*t.gain
	}
	p.pool.Each((len(congestion)+blockEdges-1)/blockEdges, func(i int) {
		block := congestion[i*blockEdges : min(len(congestion), (i+1)*blockEdges)]
		for _, t := range p.terms {
			for e, x := range t.congestion[i*blockEdges:][:len(block)] {
				block[e] += t.factor * x
			}
		}
	})
	p.gain, gain = gain, p.gain
	if p.prove(congestion, nil); p.lower > before {
		p.congestion = congestion
		return
	}
	p.gain = gain
	for _, t := range p.terms {
		t.factor = 1
	}
}

// bestFactors about maximises the gain less a smoothed load above the level. Each factor
// moves against its gradient, by a step that grows until the sign turns, as in Rprop.
func (p *prover) bestFactors(level float64) []float64 {
	count := len(p.terms)
	rows, capacities := p.fullEdges(level)
	factors, steps, costs := make([]float64, count), make([]float64, count), make([]float64, count)
	for i := range factors {
		factors[i], steps[i] = 1, firstStep
	}
	scale := 1.0 // on all factors, which moves the level
	for range reweighings {
		clear(costs)
		for r, capacity := range capacities {
			row, x := rows[r*count:][:count], 0.0
			for i, own := range row {
				x += factors[i] * float64(own)
			}
			odds := route.Power(min(x*scale, mostLevels), 4)
			price := capacity * odds / (1 + odds)
			for i, own := range row {
				costs[i] += price * float64(own)
			}
		}
		cost, gain := 0.0, 0.0
		for i, t := range p.terms {
			cost, gain = cost+factors[i]*costs[i], gain+factors[i]*t.gain
		}
		for i, t := range p.terms {
			if cheap := costs[i]*gain < cost*t.gain; cheap == (steps[i] > 0) {
				steps[i] = min(max(steps[i]*1.2, -3*firstStep), 3*firstStep)
			} else {
				steps[i] *= -0.6
			}
			factors[i] = min(factors[i]*(1+steps[i]), mostFactor)
		}
		scale *= 1 + 0.15*(gain-cost*level)/(gain+cost*level)
	}
	return factors
}

// fullEdges samples the edges that are half full or more. For each, it returns the terms'
// congestions in levels, and the capacity that it stands for.
func (p *prover) fullEdges(level float64) (rows []float32, capacities []float64) {
	class := func(x float64) int { // 2 if nearly full
		if x >= nearlyFull*level {
			return 2
		} else if x >= halfFull*level {
			return 1
		}
		return 0
	}
	var sizes, skipped [3]int
	for _, x := range p.congestion {
		sizes[class(x)]++
	}
	most := 1 + p.work/(len(p.terms)*reweighings) // of a class, which takes a few percent of the work
	for e, x := range p.congestion {
		if c := class(x); c > 0 {
			if skipped[c]++; skipped[c] > sizes[c]/most {
				for _, t := range p.terms {
					rows = append(rows, float32(t.congestion[e]/level))
				}
				capacities, skipped[c] = append(capacities, p.net.Cap.At(int32(e))*float64(skipped[c])), 0
			}
		}
	}
	return rows, capacities
}

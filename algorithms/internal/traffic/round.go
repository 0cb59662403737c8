package traffic

import (
	"math"
	"slices"
)

const (
	// From parallelLinks on, several sources search under the same lengths. Their
	// number is fixed, so that results do not depend on the number of threads.
	parallelLinks = 4000
	batch         = 4
)

// Limits bound what a flow may spend.
type Limits struct {
	Work int // links scanned
	Room int // links stored in all paths
}

// finder looks for better paths for the pairs of one source.
type finder struct {
	forward, backward *search

	pairs []int32 // those for which it found a path
	ends  []int32 // of their paths in links
	links []int32
	work  int
	gain  float64 // Σ demand · what its paths save
}

// find looks for paths that beat a pair's shortest by more than slack. It
// reports false if they hold more than room links.
func (d *finder) find(f *Flow, s source, slack float64, room int) bool {
	d.pairs, d.ends, d.links, d.work, d.gain = d.pairs[:0], d.ends[:0], d.links[:0], 0, 0
	d.forward.reset(f.Length, s.node)
	for i := s.from; i < s.to && len(d.links) <= room; i++ {
		p, bar, before := &f.pairs[i], math.Inf(1), len(d.links)
		if len(p.paths) > 0 && math.IsInf(slack, 1) {
			continue
		}
		for _, q := range p.paths {
			bar, d.work = min(bar, f.lengthOf(q.links)*(1-minGain)-slack), d.work+len(q.links)/4
		}
		switch {
		case p.demand == 0 || bar <= 0:
		case s.to-s.from == 1:
			if d.backward == nil {
				d.backward = f.net.newSearch(true)
			}
			d.backward.reset(f.Length, p.target)
			d.links = meet(d.links, d.forward, d.backward, bar)
			d.work += d.backward.work
		default:
			if d.forward.reach(p.target, bar); d.forward.Distance[p.target] < bar {
				d.links = d.forward.trace(d.links, p.target)
			}
		}
		if len(d.links) > before {
			d.pairs, d.ends = append(d.pairs, i), append(d.ends, int32(len(d.links)))
			d.gain += p.demand * max(0, bar+slack-f.lengthOf(d.links[before:]))
		}
	}
	d.work += d.forward.work + len(d.links)
	return len(d.links) <= room
}

// minGain is the share by which a path must be shorter for flow to move to it. It
// is above the error of a search's distances on any network that paths can serve.
const minGain = 1e-6

// round searches from every source, and moves flow to the paths that it finds. A
// pair without a path gets one, if it has a route. The round reports false if it
// ends early, because the pool stops or because it looks set to pass a limit.
func (f *Flow) round(slack float64, limits Limits) bool {
	f.gain = 0
	width, start := 1, Limits{f.Work, f.stored}
	if len(f.links) >= parallelLinks {
		width = batch
	}
	for len(f.finders) < min(width, len(f.sources)) {
		f.finders = append(f.finders, finder{forward: f.net.newSearch(false)})
	}
	for first := 0; first < len(f.sources); first += width {
		sources := f.sources[first:min(first+width, len(f.sources))]
		var complete [batch]bool
		if width == 1 {
			complete[0] = f.finders[0].find(f, sources[0], slack, limits.Room)
		} else {
			f.pool.Each(len(sources), func(i int) { complete[i] = f.finders[i].find(f, sources[i], slack, limits.Room) })
		}
		for i := range sources {
			if f.adopt(&f.finders[i], slack); !complete[i] {
				return false
			}
		}
		allowed := min(1, 1.25*float64(first+width)/float64(len(f.sources))+0.05)
		if float64(f.Work-start.Work) > allowed*float64(limits.Work-start.Work) || float64(f.stored-start.Room) > allowed*float64(limits.Room-start.Room) || f.pool.Stopped() {
			return false
		}
	}
	f.RoundWork = max(f.RoundWork, f.Work-start.Work)
	return true
}

// adopt moves flow to the paths that a finder has found.
func (f *Flow) adopt(d *finder, slack float64) {
	f.Work, f.gain = f.Work+d.work, f.gain+d.gain
	from := int32(0)
	for k, i := range d.pairs {
		p, fresh := &f.pairs[i], path{links: d.links[from:d.ends[k]]}
		from = d.ends[k]
		if len(p.paths) == 0 {
			p.paths, fresh.flow = f.room(p.paths, 1), p.demand
			f.addLoad(fresh.links, fresh.flow)
		} else {
			f.gather(p.paths, &fresh, slack)
			p.dropEmpty()
		}
		if fresh.flow > 0 {
			fresh.links = f.keep(fresh.links)
			p.paths = append(p.paths, fresh)
		}
	}
}

func (p *pair) dropEmpty() {
	p.paths = slices.DeleteFunc(p.paths, func(q path) bool { return q.flow == 0 })
}

package evolve

import (
	"sync/atomic"
	"time"

	"github.com/cutsql/cutsql/algorithms/internal/jtree"
	"github.com/cutsql/cutsql/algorithms/internal/multilevel/refine"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
)

// Memo keeps the last search for balanced cuts among tasks that differ only in their
// problem. Sparsest and balanced, at its default share, make the very same one,
// so it saves time and changes no result. It is safe for concurrent use.
type Memo struct{ last atomic.Pointer[searched] }

type searched struct {
	limit     float64
	seed      rng.Seed
	members   []refine.Cut
	unrefined float64
	took      time.Duration
}

// searchBalanced is the balanced population's search, taken from the memo if it can be.
func (r *Ratio) searchBalanced(visit func(i int, sample *jtree.Sample)) {
	p, start := r.balanced, time.Now()
	ownWeights := p.g == p.task.Graph
	if s := r.memo.last.Load(); s != nil && ownWeights && s.limit == p.goal.Max[0] && s.seed == p.task.Seed && visit == nil {
		p.members, p.unrefined, p.task.Shared = s.members, s.unrefined, s.took
		p.rankMembers()
		return
	}
	if p.search(visit); ownWeights && !p.task.Pool.Stopped() {
		r.memo.last.Store(&searched{p.goal.Max[0], p.task.Seed, p.members, p.unrefined, time.Since(start)})
	}
}

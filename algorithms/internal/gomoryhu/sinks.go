package gomoryhu

import (
	"math"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
)

// sinks says where a flow from s to t may end. No cut below c parts t from a node whose
// minimum cut from t is c or more. So a flow of value c that ends at such nodes proves as
// much as one that ends at t, and need not go as far. Two kinds of them are known.
type sinks struct {
	// The nodes of a class have minimum cuts between them of the capacity at s, or more.
	class graph.Sets
	ring  []graph.Node // the next member of each node's class

	// toFirst is each finished node's minimum cut from the first one, and 0 for the others.
	// The minimum cut between two nodes is at least the lesser of theirs.
	toFirst table

	t, leader graph.Node // leader stands for the class of t
	floor     wide       // the least strength of a sink outside the class
	weakest   wide       // the least strength of those that took flow; nil if none did
}

func newSinks(n int, first graph.Node, s scale) *sinks {
	k := &sinks{class: graph.NewSets(n), ring: graph.NewSets(n), toFirst: s.table(n), floor: make(wide, s.words)}
	k.toFirst.at(first)[s.words-1] = math.MaxUint64
	return k
}

// merge makes one class of those of a and b, which differ.
func (k *sinks) merge(a, b graph.Node) {
	k.class.Union(a, b)
	k.ring[a], k.ring[b] = k.ring[b], k.ring[a]
}

// finish records the minimum cut between s and the finished node t.
func (k *sinks) finish(s, t graph.Node, cut wide) {
	copy(k.toFirst.at(s), lesser(cut, k.toFirst.at(t)))
}

// aim starts with every finished node as a sink.
func (k *sinks) aim(t graph.Node) {
	clear(k.floor)
	k.t, k.leader, k.floor[0], k.weakest = t, k.class.Find(t), 1, nil
}

// strength is at most the minimum cut between v and t.
func (k *sinks) strength(v graph.Node) wide { return lesser(k.toFirst.at(v), k.toFirst.at(k.t)) }

func (k *sinks) has(v graph.Node) bool {
	return k.class.Find(v) == k.leader || k.strength(v).compare(k.floor) >= 0
}

// take notes that flow has ended at v.
func (k *sinks) take(v graph.Node) {
	if k.class.Find(v) != k.leader && (k.weakest == nil || k.strength(v).compare(k.weakest) < 0) {
		k.weakest = k.strength(v)
	}
}

// accept reports whether a flow of this value ended only where it may. If not, it leaves
// as sinks those where it might have.
func (k *sinks) accept(value wide) bool {
	if k.weakest == nil || k.weakest.compare(value) >= 0 {
		return true
	}
	copy(k.floor, value)
	k.weakest = nil
	return false
}

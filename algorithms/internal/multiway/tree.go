package multiway

import (
	"cmp"
	"math"
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/tree"
)

// labelsKept is how many labels a subtree passes up to its parent.
const labelsKept = 8

// preference is how much less a subtree costs if the node above it has a label.
type preference struct {
	label  int32
	saving float64
}

// onTree solves the problem on a forest whose edges have the given loads, by
// dynamic programming in O(n). It is exact for up to labelsKept labels; with more,
// each subtree forgets all but its strongest preferences.
func onTree(f *tree.Forest, load []float64, labels []int32, parts int) []int32 {
	n := len(labels)
	part := make([]int32, n)   // at first, each subtree's favourite label
	follows := make([]bool, n) // the edge above is never worth cutting
	// The preferences of f.Order[i] are preferences[end[i+1]:end[i]].
	end := make([]int, n+1)
	var preferences, own []preference
	saving := make([]float64, parts)
	for i := n - 1; i >= 0; i-- {
		v := f.Order[i]
		if own = own[:0]; labels[v] != graph.None {
			own = append(own, preference{labels[v], math.Inf(1)})
		} else {
			for child := i + 1; child < i+int(f.Size[v]); child += int(f.Size[f.Order[child]]) {
				own = accumulate(own, preferences[end[child+1]:end[child]], saving)
			}
			own = strongest(own, saving)
		}
		if follows[v] = len(own) == 0 || own[0].saving <= load[v]; len(own) > 0 {
			part[v] = own[0].label
		}
		preferences = passUp(preferences, own, load[v])
		end[i] = len(preferences)
	}
	for i, v := range f.Order {
		p := f.Parent[v]
		if p != graph.None && (follows[v] || slices.ContainsFunc(preferences[end[i+1]:end[i]], func(w preference) bool { return w.label == part[p] })) {
			part[v] = part[p]
		}
	}
	return part
}

// accumulate adds a child's preferences to saving, and lists the new labels in own.
func accumulate(own, child []preference, saving []float64) []preference {
	for _, w := range child {
		if saving[w.label] == 0 {
			own = append(own, w)
		}
		saving[w.label] += w.saving
	}
	return own
}

// strongest moves the sums from saving into own, and keeps the largest, in order.
func strongest(own []preference, saving []float64) []preference {
	for i, w := range own {
		own[i].saving, saving[w.label] = saving[w.label], 0
	}
	slices.SortFunc(own, func(a, b preference) int {
		return cmp.Or(cmp.Compare(b.saving, a.saving), cmp.Compare(a.label, b.label))
	})
	return own[:min(len(own), labelsKept)]
}

// passUp appends what is left of a node's preferences above an edge of this load:
// cutting that edge always allows the strongest.
func passUp(preferences, own []preference, load float64) []preference {
	for i, w := range own {
		if i == 0 {
			w.saving = min(w.saving, load)
		} else if own[0].saving > load {
			w.saving = load - (own[0].saving - w.saving)
		}
		if w.saving > 0 {
			preferences = append(preferences, w)
		}
	}
	return preferences
}

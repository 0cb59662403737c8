// Package checker checks a lower bound against its certificate. It imports only the
// standard library, trusts nothing in a certificate, and rounds against the bound.
// docs/certificates.md gives the format, and the argument for each kind.
package checker

import (
	"errors"
	"fmt"
	"math"
)

// Kind names a problem.
type Kind int

// The problems. A balanced cut is Sparsest with a Balance.
const (
	Sparsest Kind = iota + 1
	Conductance
	Demand
	Partition
	Multiway
	Multicut
	MinCut
	Separator
)

// Edge joins two nodes. In a list of demands, Capacity is the amount.
type Edge struct {
	Src, Dst int32
	Capacity float64
}

// Problem is what a bound is about.
type Problem struct {
	Kind    Kind
	Weights []float64 // one for each node
	Edges   []Edge    // in any order; those of one pair are summed, smallest first

	// Directed makes edges and demands arcs. It is for Demand, and for Multiway with
	// two labels, of which the first is the source.
	Directed bool

	Balance   float64   // Sparsest: the least share of the weight on a side. Separator: 1 less the most
	Parts     int       // Partition
	Limit     float64   // Partition: the most weight that any part may have
	Terminals [][]int32 // Multiway: the nodes of each label. Separator: nil, or those of each side
	Demands   []Edge    // Demand and Multicut

	// Allowed, if not nil, holds any further constraints. Only a bound without a
	// certificate can rest on them.
	Allowed func(part []int32) bool
}

// Tolerance is the share by which an exact method's bound may be above what is proven,
// unless whole numbers rule rounding out. Such a bound is a cut's own rounded objective.
const Tolerance = 1e-9

// Check returns nil if no cut that p allows has an objective below claimed. Without a
// certificate it tries every cut, which it refuses to do unless the graph is tiny.
func Check(p Problem, certificate []byte, claimed float64) error {
	in, err := newInstance(p)
	switch {
	case err != nil:
		return err
	case !(claimed >= 0) || math.IsInf(claimed, 1):
		return fmt.Errorf("%v is not a bound", claimed)
	case claimed == 0 && len(certificate) == 0:
		return nil
	}
	proven, exact, err := in.prove(certificate, claimed)
	if err != nil {
		return err
	}
	if math.IsNaN(proven) || math.IsInf(proven, 0) {
		return errors.New("the certificate's numbers overflow")
	}
	proven, rounds := in.raise(max(0, proven))
	if proven >= claimed || exact && rounds && proven >= claimed*(1-Tolerance) {
		return nil
	}
	return fmt.Errorf("the bound is %v, but only %v is proven", claimed, proven)
}

// prove returns a lower bound, and whether it comes from an exact method.
func (in *instance) prove(certificate []byte, claimed float64) (proven float64, exact bool, err error) {
	if len(certificate) == 0 {
		proven, err = in.enumerate(claimed)
		return proven, true, err
	}
	r, kind, err := open(certificate)
	if err != nil {
		return 0, false, err
	}
	proven, exact = in.follow(r, kind)
	return proven, exact, r.close()
}

// follow reads the body of a certificate.
func (in *instance) follow(r *reader, kind byte) (proven float64, exact bool) {
	switch {
	case kind == 2 && in.Kind == Separator && in.Terminals != nil:
		proven, exact = in.splitFlow(r), true
	case kind == 2 && (in.Kind == Multicut || in.Kind == Multiway && len(in.Terminals) == 2):
		proven, exact = in.flow(r), true
	case in.Directed:
		r.fail("is for an undirected problem")
	case kind == 1 && (in.isRatio() || in.Kind == Partition):
		proven = in.trees(r)
	case kind == 3 && in.Kind == Multiway:
		proven = in.labelFlows(r)
	case kind == 4 && in.Kind == Multicut:
		proven = in.paths(r)
	case kind == 5 && in.Kind == MinCut:
		proven, exact = in.sweep(r), true
	case kind == 6 && (in.isRatio() || in.Kind == Partition && in.Parts == 2):
		proven = in.branches(r)
	case kind == 7 && in.Kind == Separator && in.Terminals == nil:
		proven = in.bisections(r)
	default:
		r.fail("is for another problem")
	}
	return proven, exact
}

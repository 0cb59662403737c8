package shard

import (
	"cmp"
	"errors"
	"slices"

	"github.com/cutsql/cutsql/internal/model"
)

// report is what a task tells the coordinator. Its size does not depend on the graph's.
type report struct {
	Failure string

	Nodes, Edges int
	Isolated     int // nodes without an edge
	Components   int // of the core; in a census, those lost by joining isolated nodes
	Regions      int
	Hash         uint64

	Weight, Volume float64
	Fractions      [2]bool // some weight, or some volume, is no whole number
	Text           bool
	Direction      model.Direction
	Notes          []string

	Cut, Gain float64 // before a step's moves, and what the shard expects of them
	Ratio     float64 // of a pocket

	// By part, after the moves.
	Count            []float64
	Weights, Volumes []float64
	Boundary         []float64 // the capacity by which the shard's free nodes touch the part's border
}

func (t *task) report(r report) { reports.send(t, Coordinator, r) }

// reportsOf returns a step's reports in the order of the shards, and their sum.
func reportsOf(engine Engine, d Dataset) (each []report, sum report, err error) {
	bodies, err := engine.Reports(d)
	for _, r := range reports.all(&task{inbox: joined(bodies)}) {
		each = append(each, r)
		sum.add(r)
	}
	if err == nil && sum.Failure != "" {
		err = errors.New(sum.Failure)
	}
	return each, sum, err
}

func (r *report) add(other report) {
	r.Failure, r.Direction = cmp.Or(r.Failure, other.Failure), cmp.Or(r.Direction, other.Direction)
	r.Nodes, r.Edges, r.Isolated = r.Nodes+other.Nodes, r.Edges+other.Edges, r.Isolated+other.Isolated
	r.Components, r.Regions, r.Hash = r.Components+other.Components, r.Regions+other.Regions, r.Hash+other.Hash
	r.Weight, r.Volume, r.Cut, r.Gain = r.Weight+other.Weight, r.Volume+other.Volume, r.Cut+other.Cut, r.Gain+other.Gain
	r.Text = r.Text || other.Text
	for i, found := range other.Fractions {
		r.Fractions[i] = r.Fractions[i] || found
	}
	for _, note := range other.Notes {
		if !slices.Contains(r.Notes, note) {
			r.Notes = append(r.Notes, note)
		}
	}
	r.Count, r.Weights, r.Volumes = added(r.Count, other.Count), added(r.Weights, other.Weights), added(r.Volumes, other.Volumes)
}

func added(sums, more []float64) []float64 {
	if sums == nil {
		return slices.Clone(more)
	}
	for i, x := range more {
		sums[i] += x
	}
	return sums
}

package model

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"math"
	"strings"

	"github.com/cutsql/cutsql/algorithms"
)

// Describe returns the row of cut_graphs for a graph. Fingerprints are compared
// across releases, so what they hash must never change.
func Describe(in *Input, runID int64) Graph {
	return Graph{
		RunID: runID, Name: in.Name, Nodes: in.IDs.Len(), Edges: len(in.Edges), Components: in.Components,
		Fingerprint: in.Fingerprint, Notes: strings.Join(in.Notes, "\n"),
		DemandsFingerprint: in.DemandsFingerprint(), TerminalsFingerprint: in.TerminalsFingerprint(),
		DirectionFingerprint: in.DirectionFingerprint(), ConstraintsFingerprint: in.ConstraintsFingerprint(),
	}
}

// DemandsFingerprint covers the scenarios too. It is nil without demands.
func (in *Input) DemandsFingerprint() *string {
	if in.Demands == nil {
		return nil
	}
	p := packed(nil).edges(in.Traffic())
	for _, m := range in.Matrices {
		p = p.named(m.Name, len(m.Demands)).edges(m.Demands)
	}
	for _, f := range in.Failures {
		p = p.named(f.Name, len(f.Links))
		for _, ends := range f.Links {
			p = p.pair(ends[0], ends[1])
		}
	}
	return p.digest()
}

// TerminalsFingerprint is nil without terminals.
func (in *Input) TerminalsFingerprint() *string {
	if in.Terminals == nil {
		return nil
	}
	var p packed
	for label, nodes := range in.Terminals {
		for _, v := range nodes {
			p = p.pair(int32(label), v)
		}
	}
	return p.digest()
}

// DirectionFingerprint covers the arcs, the nodes without transit and the costs.
func (in *Input) DirectionFingerprint() *string {
	return packed(nil).named("arcs", len(in.Arcs)).edges(in.Arcs).nodes("closed", in.NoTransit).numbers("costs", in.Costs).digest()
}

// ConstraintsFingerprint is nil without fixed nodes, a start or further weights.
func (in *Input) ConstraintsFingerprint() *string {
	if in.Fixed == nil && in.Start == nil && in.MoreWeights == nil {
		return nil
	}
	p := packed(nil).nodes("fixed", in.Fixed).nodes("start", in.Start)
	for _, weights := range in.MoreWeights {
		p = p.numbers("weights", weights)
	}
	return p.digest()
}

type packed []byte

func (p packed) pair(a, b int32) packed {
	return binary.LittleEndian.AppendUint64(p, uint64(uint32(a))<<32|uint64(uint32(b)))
}

func (p packed) number(x float64) packed {
	return binary.LittleEndian.AppendUint64(p, math.Float64bits(x))
}

func (p packed) named(name string, count int) packed {
	return append(p.pair(int32(len(name)), int32(count)), name...)
}

func (p packed) edges(list []algorithms.Edge) packed {
	for _, e := range list {
		p = p.pair(e.Src, e.Dst).number(e.Capacity)
	}
	return p
}

func (p packed) nodes(name string, list []int32) packed {
	p = p.named(name, len(list))
	for _, v := range list {
		p = binary.LittleEndian.AppendUint32(p, uint32(v))
	}
	return p
}

func (p packed) numbers(name string, list []float64) packed {
	p = p.named(name, len(list))
	for _, x := range list {
		p = p.number(x)
	}
	return p
}

func (p packed) digest() *string {
	sum := sha256.Sum256(p)
	return new(hex.EncodeToString(sum[:8]))
}

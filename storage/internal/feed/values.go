package feed

import (
	"slices"

	"github.com/cutsql/cutsql/internal/rows"
)

const (
	maxCandidates = 16 // columns that are compared, each with each, by their values
	fewIDs        = 20 // two columns with fewer numbers than this may share them by chance
	fewRows       = 8  // fewer rows than this may count up by chance
)

// endsByValues returns two columns that draw on one set of ids, where the first
// two do not. Two sides of a bipartite graph share none either, and small
// capacities look like ids, so the first two get the benefit of any doubt.
func (c *choice) endsByValues(first [2]int, usable bool) (ends [2]int, found bool) {
	unused := c.unused()
	if len(unused) < 3 || max(c.index[rows.Src], c.index[rows.Dst]) >= 0 {
		return ends, false
	}
	lead, own := c.profile(first[0]), c.kinship(first)
	others := slices.DeleteFunc(unused, func(at int) bool { return at <= first[0] || c.suggestsOtherwise(at) })
	if c.unnamed && c.own == 3 && c.numeric[2] { // nearly always two ends and a capacity
		ends, best := c.closestKin(others)
		return ends, !lead.numeric && lead.key && len(lead.cells) > 2 && best.graph && best.overlap >= 2.0/3
	}
	if len(others) > 1 && others[0] == first[1] && c.leadsRows(first, [2]int(others)) {
		return [2]int(others), true
	}
	if usable && own.overlap > 0 && (!lead.counter || len(lead.cells) < fewRows && (c.unnamed || own.loops == 0)) {
		return ends, false
	}
	if usable && !lead.numeric && own.overlap == 0 { // each end may have its details after it
		if at := slices.IndexFunc(others, func(at int) bool { return c.kinship([2]int{first[0], at}).shows(0.2) }); at >= 0 {
			return [2]int{first[0], others[at]}, true
		}
	}
	ends, best := c.closestKin(others)
	numeric := c.profile(ends[0]).numeric
	small := numeric && best.ids < fewIDs
	switch {
	case !usable:
		return ends, best.shows(0.5)
	case ends[0] != first[1] && numeric && (small || c.unnamed || own.connected): // such as two capacities
		return ends, !lead.numeric && lead.key && c.profile(first[1]).numeric && !own.connected && best.shows(2.0/3)
	case own.overlap > 0: // a tree's nodes may count up as well, but are never their own parents
		return ends, best.graph && best.overlap >= 0.6 && (!small || own.loops > 0) && (!own.graph || best.overlap > own.overlap && len(lead.cells) > best.ids)
	case small && lead.numeric:
		return ends, lead.key && best.shows(2.0/3)
	case lead.key:
		return ends, best.shows(0.2)
	}
	return ends, best.graph && best.overlap >= 0.5 && ends[0] == first[1] && (!numeric || 8*own.repeats > len(lead.cells))
}

// leadsRows reports whether the first column names, numbers or groups the rows,
// and the next two are their ends. Those may overlap little, as in a radial
// network or a list that puts the lower id first, so their shape counts too.
func (c *choice) leadsRows(first, next [2]int) bool {
	lead, a, b := c.profile(first[0]), c.profile(next[0]), c.profile(next[1])
	own, k, n := c.kinship(first), c.kinship(next), len(lead.cells)
	if !k.shows(0) || 100*k.loops > n {
		return false
	}
	if lead.key && slices.Contains(linkNames, c.plain[first[0]]) && (own.loops > 0 || !own.connected || k.unbroken) {
		return true
	}
	// Amounts take fewer values than ids do, and leave gaps among them.
	alike := 3*len(b.distinct) >= 2*len(a.distinct) && 3*len(b.distinct) > k.ids
	likely := alike && (k.unbroken || k.shows(0.2) && (!a.numeric || k.ids >= fewIDs))
	switch {
	case own.overlap == 0 && lead.key: // the first two would make nothing but stars
		return likely
	case own.repeats > 0 && 3*len(lead.distinct) <= k.ids: // a year, or a voltage
		return likely && k.repeats < own.repeats && (own.overlap == 0 || len(lead.distinct) <= 3 && k.ids >= fewIDs)
	case lead.rising && own.loops > 0:
		return likely
	case lead.rising: // or else a path, or the nodes of a tree and their parents
		tree := own.connected && own.ids > n
		return alike && k.unbroken && !a.key && (!tree || k.ids >= 2*fewIDs)
	}
	return false
}

// closestKin returns the first two columns that make a graph, unless later ones overlap much more.
func (c *choice) closestKin(columns []int) (ends [2]int, best kinship) {
	columns = columns[:min(len(columns), maxCandidates)]
	for i, a := range columns {
		for _, b := range columns[i+1:] {
			if k := c.kinship([2]int{a, b}); k.graph && k.overlap > 1.25*best.overlap && (!best.wide || b == ends[1] || a == ends[1]) {
				ends, best = [2]int{a, b}, k
			}
		}
	}
	return ends, best
}

// isMatrix knows a square of entries, with up to two columns beside it, by its empty diagonal.
func (c *choice) isMatrix() bool {
	const smallest = 4
	if c.own < smallest {
		return false
	}
	n := len(c.profile(0).cells)
	for from := 0; n >= smallest && c.own-n <= 2 && from <= c.own-n; from++ {
		hollow := true
		for i := 0; i < n && hollow; i++ {
			cells := c.profile(from + i).cells // Parquet's later columns have no sample
			hollow = i >= len(cells) || cells[i] == "" || cells[i] == "0"
		}
		if hollow {
			return true
		}
	}
	return false
}

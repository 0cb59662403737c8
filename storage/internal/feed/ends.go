package feed

import (
	"slices"

	"github.com/cutsql/cutsql/internal/rows"
)

const (
	maxCandidates = 16 // columns that are compared, each with each, by their values
	fewIDs        = 20 // two columns with fewer numbers than this may share them by chance
)

// chooseEnds finds the ends that neither the user nor the usual names have
// given: by a pair of names, then by values, then as the first two columns.
func (c *choice) chooseEnds() error {
	if c.index[rows.Src] >= 0 && c.index[rows.Dst] >= 0 {
		return nil
	}
	first, usable := c.firstTwo()
	ends, found := c.endsByNames(first, usable)
	why := ""
	if !found && c.index[rows.Src] < 0 && c.index[rows.Dst] < 0 {
		if ends, found = c.endsByValues(first, usable); found {
			why = ", since they draw on one set of ids, and the first two columns do not"
		}
	}
	if !found && !usable {
		return c.refuse("does not show which two columns hold the nodes of its %s: name them src and dst, or pass --src-col and --dst-col", c.Kind)
	} else if !found {
		ends = first
	}
	c.index[rows.Src], c.index[rows.Dst], c.guessed = ends[0], ends[1], !c.unnamed || c.own > 2
	c.Note("took columns %s and %s for the nodes%s; --src-col and --dst-col choose others", rows.Quote(c.names[ends[0]]), rows.Quote(c.names[ends[1]]), why)
	return nil
}

// suggestsOtherwise reports whether a column's name speaks against node ids.
func (c *choice) suggestsOtherwise(at int) bool {
	others := slices.Concat(rowIDNames, lengthNames, graphNames, capacityNames, demandNames, xNames[1:], yNames[1:])
	return c.plain[at] == "" || slices.Contains(others, c.plain[at])
}

// firstTwo returns the ends by position, unless names speak against them.
func (c *choice) firstTwo() (ends [2]int, usable bool) {
	if named := max(c.index[rows.Src], c.index[rows.Dst]); named >= 0 { // the other end must be the other of the first two
		if ends = [2]int{0, 1}; c.index[rows.Src] == 1 || c.index[rows.Dst] == 0 {
			ends = [2]int{1, 0}
		}
		return ends, named <= 1 && c.own >= 2 && c.free(1-named) && !c.suggestsOtherwise(1-named)
	}
	unused := c.unused()
	if len(unused) > 2 && slices.Contains(indexNames, c.plain[unused[0]]) && c.profile(unused[0]).counter {
		unused = unused[1:]
	}
	if len(unused) < 2 {
		return ends, false
	}
	return [2]int(unused), !c.suggestsOtherwise(unused[0]) && !c.suggestsOtherwise(unused[1])
}

func (c *choice) endsByNames(first [2]int, usable bool) (ends [2]int, found bool) {
	if c.unnamed {
		return ends, false
	}
	pairs := slices.DeleteFunc(namePairs(c.plain[:c.own]), func(pair namePair) bool {
		return !c.mayBe(rows.Src, pair.ends[0], pair.firm) || !c.mayBe(rows.Dst, pair.ends[1], pair.firm)
	})
	for _, pair := range pairs {
		if usable && slices.Contains(first[:], pair.ends[0]) && slices.Contains(first[:], pair.ends[1]) {
			return pair.ends, true
		}
	}
	for _, pair := range pairs[:min(len(pairs), maxCandidates)] {
		k := c.kinship(pair.ends)
		switch {
		case c.sample != nil && k.ids == 0 && len(c.profile(pair.ends[0]).cells) > 0: // they hold no ids
		case !usable:
			return pair.ends, true
		case c.outweighs(first, k):
		case pair.firm || k.shows(0) || slices.Contains(pair.ends[:], first[1]) || k.ids > 0 && c.kinship(first).ids == 0:
			return pair.ends, true
		}
	}
	return ends, false
}

// mayBe reports whether a column can take a role. Only a firm pair displaces
// an end with a usual name, and nothing one that the user named.
func (c *choice) mayBe(role rows.Role, at int, firm bool) bool {
	return c.index[role] == at || c.free(at) && (c.index[role] < 0 || firm && c.Named[role] == "")
}

// outweighs reports whether the values of the first two columns show them to be
// the ends, whatever the names of others. Numbers of rows overlap with any ids.
func (c *choice) outweighs(first [2]int, named kinship) bool {
	k, lead := c.kinship(first), c.profile(first[0])
	return k.shows(0) && (!lead.numeric || !lead.key && k.overlap > named.overlap)
}

// endsByValues returns two columns that draw on one set of ids, where the first
// two do not. Two sides of a bipartite graph share none either, and small
// capacities look like ids, so the first two get the benefit of any doubt.
func (c *choice) endsByValues(first [2]int, usable bool) (ends [2]int, found bool) {
	unused := c.unused()
	if len(unused) < 3 {
		return ends, false
	}
	lead, own := c.profile(first[0]), c.kinship(first)
	numbered := lead.counter && (len(lead.cells) >= 8 || !c.unnamed && own.loops > 0)
	if usable && own.overlap > 0 && !numbered {
		return ends, false
	}
	ends, best := c.closestKin(slices.DeleteFunc(unused, func(at int) bool { return at == first[0] || c.suggestsOtherwise(at) }))
	small := c.profile(ends[0]).numeric && best.ids < fewIDs
	switch {
	case c.unnamed && c.own == 3 && c.numeric[2]: // nearly always two ends and a capacity
		return ends, !lead.numeric && lead.key && len(lead.cells) > 2 && best.graph && best.overlap >= 2.0/3
	case !usable:
		return ends, best.shows(0.5)
	case small && ends[0] != first[1]:
		return ends, !lead.numeric && lead.key && c.profile(first[1]).numeric && best.shows(2.0/3)
	case own.overlap > 0: // a tree's nodes may count up as well, but are never their own parents
		return ends, best.graph && best.overlap >= 0.6 && (!small || own.loops > 0) && (!own.graph || best.overlap > own.overlap && len(lead.cells) > best.ids)
	case small && lead.numeric:
		return ends, lead.key && best.shows(2.0/3)
	case lead.key:
		return ends, best.shows(0.2)
	}
	return ends, best.graph && best.overlap >= 0.5 && ends[0] == first[1]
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

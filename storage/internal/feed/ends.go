package feed

import (
	"fmt"
	"slices"

	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/internal/rows"
)

// chooseEnds finds the ends that neither the user nor the usual names have
// given: by a pair of names, then by values, then as the first two columns.
func (c *choice) chooseEnds() error {
	if c.index[rows.Src] >= 0 && c.index[rows.Dst] >= 0 {
		c.preferPair()
		return nil
	}
	first, usable := c.firstTwo()
	ends, found := c.endsByNames(first, usable)
	why := ""
	if !found && c.index[rows.Src] < 0 && c.index[rows.Dst] < 0 {
		if c.Layout != model.List && c.isMatrix() {
			return fmt.Errorf("%s looks like a matrix; save it as CSV, with nothing but its labels and entries, or pass --layout list", c.Source)
		}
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

// preferPair replaces two usual names by a pair of names where the two do not
// go together, as source and to beside from, or may be times, as start and end may.
func (c *choice) preferPair() {
	if c.own < 3 || c.Named[rows.Src]+c.Named[rows.Dst] != "" || max(c.index[rows.Src], c.index[rows.Dst]) >= c.own {
		return
	}
	usual, times := [2]int{c.index[rows.Src], c.index[rows.Dst]}, c.is(rows.Src, "start") && c.is(rows.Dst, "end")
	pairs := namePairs(c.plain[:c.own])
	if !times && slices.ContainsFunc(pairs, func(pair namePair) bool { return pair.ends == usual }) {
		return
	}
	for _, pair := range pairs {
		if pair.ends == usual || !c.mayBe(rows.Src, pair.ends[0], true) || !c.mayBe(rows.Dst, pair.ends[1], true) {
			continue
		}
		ofNodes := namesNodes(pair.stem) || slices.Contains(srcNames, c.plain[pair.ends[0]])
		if ofNodes && (times && pair.ends[0] < usual[0] || !c.kinship(usual).shows(0) && c.kinship(pair.ends).shows(0)) ||
			pair.firm && (pair.ends[0] == usual[0] || pair.ends[1] == usual[1]) {
			c.index[rows.Src], c.index[rows.Dst], c.guessed = pair.ends[0], pair.ends[1], true
			c.Note("took columns %s and %s for the nodes, not %s and %s; --src-col and --dst-col choose others",
				rows.Quote(c.names[pair.ends[0]]), rows.Quote(c.names[pair.ends[1]]), rows.Quote(c.names[usual[0]]), rows.Quote(c.names[usual[1]]))
			return
		}
	}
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
	if len(unused) > 2 && slices.Contains(indexNames, c.plain[unused[0]]) && c.profile(unused[0]).rising {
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
		case !k.shows(0) && pair.stem != "" && !namesNodes(pair.stem) && c.valuesShowEnds(first, usable): // as beside temp_a, temp_b
		case !usable:
			return pair.ends, true
		case c.outweighs(first, k):
		case pair.firm || k.shows(0) || slices.Contains(pair.ends[:], first[1]) || k.ids > 0 && c.kinship(first).ids == 0:
			return pair.ends, true
		}
	}
	return ends, false
}

func (c *choice) valuesShowEnds(first [2]int, usable bool) bool {
	_, found := c.endsByValues(first, usable)
	return found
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

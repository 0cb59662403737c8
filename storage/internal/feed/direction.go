package feed

import (
	"slices"
	"strings"

	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/internal/rows"
)

// overruleDirection drops the columns of direction where the user's word leaves no room for them.
func (c *choice) overruleDirection() {
	if c.Direction != model.Undirected && c.Direction != model.Duplex {
		return
	}
	for _, role := range []rows.Role{rows.Directed, rows.Reverse} {
		at := c.index[role]
		if at < 0 {
			continue
		}
		c.index[role], c.ignored = -1, append(c.ignored, at)
		if role == rows.Reverse {
			c.Note("did not use %s, because of --direction %s", rows.Quote(c.names[at]), c.Direction)
		} else if c.Direction == model.Duplex {
			c.Note("gave every row's capacity to both directions, whatever direction the source declares")
		}
	}
}

// dropNamesake leaves out a column that has the name of a yes or a no, and other
// values: the director of a film, or the riders of public transit.
func (c *choice) dropNamesake(role rows.Role) {
	at := c.index[role]
	if at < 0 || at >= c.own || c.Costly || c.declared {
		return
	}
	filled, others := 0, 0
	for _, cell := range c.profile(at).cells {
		if cell == "" {
			continue
		}
		if filled++; !rows.Text([]byte(cell)).IsFlag() {
			others++
		}
	}
	if 2*others > filled {
		c.index[role], c.ignored = -1, append(c.ignored, at)
		c.Reading("did not use %s, since most of its values are neither true nor false", rows.Quote(c.names[at]))
	}
}

// chooseDirection knows what other tools write in place of the column directed:
// the Type of Gephi, and the dir_flag of GMNS before it had that column.
func (c *choice) chooseDirection() {
	if c.index[rows.Directed] >= 0 || c.Direction == model.Undirected || c.Direction == model.Duplex {
		return
	}
	if at := c.unusedNamed("dirflag"); at >= 0 && c.isGMNS() {
		c.index[rows.Directed], c.flagged = at, true
		c.Note("took the direction from %s: 1 is from the first node to the second, -1 the other way, and 0 or 2 both", rows.Quote(c.names[at]))
	}
	at := c.unusedNamed("type")
	if at < 0 || c.Costly || !c.is(rows.Src, "source") || !c.is(rows.Dst, "target") {
		return
	}
	cells := c.profile(at).cells
	isArc := func(cell string) bool { return strings.EqualFold(cell, "directed") }
	switch {
	case !slices.ContainsFunc(cells, isArc):
	case slices.ContainsFunc(cells, func(cell string) bool { return !isArc(cell) }):
		c.Note("did not take the direction from %s, since only some of its rows say Directed", rows.Quote(c.names[at]))
	default:
		c.index[rows.Directed] = at
	}
}

// byDirFlag returns a batch whose rows of -1 are turned round, and whose rows of 2 lead both ways.
func byDirFlag(batch rows.Batch) *rows.Batch {
	given := batch.Columns
	src, dst, directed := &batch.Columns[rows.Src], &batch.Columns[rows.Dst], &batch.Columns[rows.Directed]
	for _, column := range []*rows.Column{src, dst, directed} {
		*column = rows.Column{Name: column.Name}
	}
	for i := range given[rows.Src].Types {
		u, v, flag := given[rows.Src].At(i), given[rows.Dst].At(i), given[rows.Directed].At(i)
		switch flag.Number() {
		case -1:
			u, v = v, u
		case 2:
			flag = rows.Int(0)
		}
		src.Append(u)
		dst.Append(v)
		directed.Append(flag)
	}
	return &batch
}

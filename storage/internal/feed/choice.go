package feed

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/internal/rows"
)

// choice gives roles to columns.
type choice struct {
	*Request
	names   []string // the source's own, then the constants'
	plain   []string
	own     int
	unnamed bool
	numeric []bool          // whether each unnamed column has numbers
	index   [rows.Roles]int // -1 for none
	ignored []int           // columns of direction that the user overruled
	spare   []string        // see rows.Batch
	guessed bool            // more than a usual name decided the ends or the amount
	flagged bool            // the direction is a dir_flag

	sample   [][]string // nil if there is none, or none yet
	profiles []*profile
}

func newChoice(r *Request, names []string, numeric []bool) *choice {
	own := *r
	if r.Kind == rows.Nodes && len(r.Weights) > 0 {
		for i := range rows.MaxWeights {
			if own.Named[rows.WeightRole(i)] = None; i < len(r.Weights) {
				own.Named[rows.WeightRole(i)] = r.Weights[i]
			}
		}
	}
	c := &choice{Request: &own, names: slices.Clone(names), own: len(names), unnamed: numeric != nil, numeric: numeric}
	for _, constant := range r.Constants {
		c.names = append(c.names, constant.Name)
	}
	for _, name := range c.names {
		c.plain = append(c.plain, plain(name))
	}
	for role := range c.index {
		c.index[role] = -1
	}
	return c
}

func (c *choice) free(index int) bool {
	return !slices.Contains(c.index[:], index) && !slices.Contains(c.ignored, index)
}

func (c *choice) flag(role rows.Role) string {
	if role >= rows.ExtraWeight {
		role = rows.Amount
	}
	return "--" + c.Kind.Columns()[role] + "-col"
}

func (c *choice) refuse(format string, args ...any) error {
	has := "its columns are " + rows.List(c.names)
	if c.unnamed {
		has = "it has no header, so " + has
	}
	return fmt.Errorf("%s %s; %s", c.Source, fmt.Sprintf(format, args...), has)
}

func (c *choice) choose() error {
	for role := range rows.Roles {
		if err := c.byUsersName(role); err != nil {
			return err
		}
	}
	for role, names := range usualNames(c.Kind) {
		if err := c.byUsualName(rows.Role(role), names); err != nil {
			return err
		}
	}
	c.overruleDirection()
	c.dropNamesake(rows.Directed)
	c.dropNamesake(rows.Transit)
	switch c.Kind {
	case rows.Edges, rows.Demands:
		return c.choosePairs()
	case rows.Failures:
		return cmp.Or(c.byPosition(rows.Scenario), c.chooseEnds())
	case rows.Fixed, rows.Start:
		return cmp.Or(c.nodeByPosition(), c.byPosition(rows.Part))
	}
	if err := c.nodeByPosition(); err != nil || c.Kind != rows.Nodes {
		return err
	}
	return c.byUsualName(rows.Zone, zoneNames) // after the node, since the nodes may be zones
}

func (c *choice) choosePairs() error {
	if c.Layout != "" && c.Layout != model.List && c.Kind == rows.Edges && (c.index[rows.Src] < 0 || c.index[rows.Dst] < 0) {
		return fmt.Errorf("%s is not delimited text, as --layout %s needs; save it as CSV", c.Source, c.Layout)
	}
	if err := c.chooseEnds(); err != nil {
		return err
	}
	if c.chooseAmount(); c.Kind == rows.Edges {
		c.chooseLanes()
		c.chooseDirection()
	} else {
		c.chooseZones()
	}
	return nil
}

// byPosition finds a column that the kind cannot do without: the only one left,
// or the first of a failure's three.
func (c *choice) byPosition(role rows.Role) error {
	if c.index[role] >= 0 {
		return nil
	}
	noun, unused := c.Kind.Columns()[role], c.unused()
	if len(unused) != 1 && (role != rows.Scenario || len(unused) != 3 || c.index[rows.Src] >= 0) {
		return c.refuse("does not show which column holds the %s: name it %[1]s", noun)
	}
	c.index[role] = unused[0]
	c.Note("took column %s for the %s", rows.Quote(c.names[unused[0]]), noun)
	return nil
}

func (c *choice) declined(role rows.Role) bool {
	return role != rows.Src && role != rows.Dst && c.Named[role] == None
}

// byUsersName finds a column that the user named, or numbered from 1. The names
// of the edges' ends and graph hold for the other kinds only where they exist.
func (c *choice) byUsersName(role rows.Role) error {
	name := c.Named[role]
	if name == "" || c.declined(role) {
		return nil
	}
	binding := !c.declared && (c.Alone || c.Kind == rows.Edges || role > rows.Dst)
	at := slices.Index(c.names, name)
	if at < 0 {
		at = slices.IndexFunc(c.names, func(other string) bool { return strings.EqualFold(other, name) })
	}
	if at < 0 {
		at = slices.IndexFunc(c.names, func(other string) bool { return strings.HasPrefix(other, name+":") })
	}
	if position, ok := rows.ParseNumeral([]byte(name)); at < 0 && binding && ok && 0 < position && position <= int64(c.own) {
		at = int(position) - 1
	}
	switch {
	case at < 0 && binding:
		return c.refuse("has no column %s, which %s names", rows.Quote(name), c.flag(role))
	case at >= 0 && !c.free(at):
		return c.refuse("cannot give column %s a second use with %s", rows.Quote(name), c.flag(role))
	}
	c.index[role] = at
	return nil
}

func (c *choice) byUsualName(role rows.Role, usual []string) error {
	if c.index[role] >= 0 || role > rows.Dst && c.Named[role] != "" || c.declined(role) {
		return nil
	}
	for _, name := range usual {
		for at, candidate := range c.plain[:c.own] {
			switch {
			case candidate != name || !c.free(at):
			case c.index[role] < 0:
				c.index[role] = at
			case c.Kind.Paired() && role <= rows.Amount:
				return c.refuse("has two columns that could be %s; pass %s with the name or the number of one",
					c.Kind.Columns()[role], c.flag(role))
			}
		}
		if c.index[role] >= 0 {
			return nil
		}
	}
	// A folder such as source=web/ says nothing of the nodes, so only our own names count.
	if at := slices.Index(c.plain[c.own:], plain(c.Kind.Columns()[role])); at >= 0 && usual != nil && c.free(c.own+at) {
		c.index[role] = c.own + at
	}
	return nil
}

// unused returns the source's own columns that have no role.
func (c *choice) unused() (indices []int) {
	for at := range c.own {
		if c.free(at) {
			indices = append(indices, at)
		}
	}
	return indices
}

// unusedNamed returns the first such column of a plain name, or -1.
func (c *choice) unusedNamed(names ...string) int {
	for _, at := range c.unused() {
		if slices.Contains(names, c.plain[at]) {
			return at
		}
	}
	return -1
}

func (c *choice) nodeByPosition() error {
	if c.index[rows.Node] >= 0 {
		return nil
	}
	unused := c.unused()
	if len(unused) == 0 || c.suggestsOtherwise(unused[0]) || c.unnamed && len(unused) > 2 {
		return c.refuse("does not show which column holds the nodes: name it node")
	}
	c.index[rows.Node] = unused[0]
	c.Note("took column %s for the node", rows.Quote(c.names[unused[0]]))
	if c.unnamed && len(unused) == 2 && c.Kind.Implied() && c.Named[rows.Amount] == "" {
		role := rows.Amount
		if c.Kind == rows.Terminals {
			role = rows.Label
		}
		c.index[role] = unused[1]
		c.Note("took column %s for the %s", rows.Quote(c.names[unused[1]]), c.Kind.Columns()[role])
	}
	return nil
}

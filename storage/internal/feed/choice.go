package feed

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/internal/rows"
	"github.com/cutsql/cutsql/internal/words"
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
	switch c.Kind {
	case rows.Edges, rows.Demands:
		return c.endsByPosition()
	case rows.Failures:
		return cmp.Or(c.byPosition(rows.Scenario), c.endsByPosition())
	case rows.Fixed, rows.Start:
		return cmp.Or(c.nodeByPosition(), c.byPosition(rows.Part))
	}
	return c.nodeByPosition()
}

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

// suggestsOtherwise reports whether a column's name speaks against node ids.
func (c *choice) suggestsOtherwise(at int) bool {
	others := slices.Concat(rowIDNames, lengthNames, graphNames, capacityNames, demandNames, xNames[1:], yNames[1:])
	return c.plain[at] == "" || slices.Contains(others, c.plain[at])
}

func (c *choice) endsByPosition() error {
	if c.index[rows.Src] < 0 || c.index[rows.Dst] < 0 {
		unused := c.unused()
		if c.index[rows.Src] >= 0 || c.index[rows.Dst] >= 0 { // one end has a name: the other must be the other of the first two
			named := max(c.index[rows.Src], c.index[rows.Dst])
			if unused = []int{0, 1}; named > 1 || c.own < 2 || !c.free(1-named) || c.suggestsOtherwise(1-named) {
				unused = nil
			} else if c.index[rows.Src] == 1 || c.index[rows.Dst] == 0 {
				unused = []int{1, 0}
			}
		} else if len(unused) >= 2 && (c.suggestsOtherwise(unused[0]) || c.suggestsOtherwise(unused[1])) {
			unused = nil
		}
		if len(unused) < 2 {
			return c.refuse("does not show which two columns hold the nodes of its %s: name them src and dst, or pass --src-col and --dst-col", c.Kind)
		}
		c.index[rows.Src], c.index[rows.Dst] = unused[0], unused[1]
		c.Note("took columns %s and %s for the nodes; --src-col and --dst-col choose others",
			rows.Quote(c.names[unused[0]]), rows.Quote(c.names[unused[1]]))
	}
	if unused := c.unused(); c.unnamed && c.own == 3 && c.Kind != rows.Failures && len(unused) == 1 && c.numeric[unused[0]] && c.Named[rows.Amount] == "" {
		c.index[rows.Amount] = unused[0]
		c.Note("took column %s for the %s; %s none ignores it",
			rows.Quote(c.names[unused[0]]), c.Kind.Columns()[rows.Amount], c.flag(rows.Amount))
	}
	return nil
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

// explain notes the columns that a user might expect to count, and that do not.
func (c *choice) explain() {
	var others, lengths, rivals []string
	for _, at := range c.unused() {
		if !slices.Contains(rowIDNames, c.plain[at]) {
			others = append(others, c.names[at])
		}
		if slices.Contains(lengthNames, c.plain[at]) {
			lengths = append(lengths, c.names[at])
		} else if slices.Contains(usualNames(c.Kind)[rows.Amount], c.plain[at]) {
			rivals = append(rivals, c.names[at])
		}
	}
	if c.Kind == rows.Demands && c.index[rows.Scenario] < 0 && !c.declined(rows.Scenario) {
		c.suggestScenarios(others)
	}
	noun, flag := c.Kind.Columns()[rows.Amount], c.flag(rows.Amount)
	switch chosen := c.index[rows.Amount]; {
	case c.Kind == rows.Terminals && c.index[rows.Label] < 0 && len(others) > 0:
		c.Note("no column is named label, so each node has its own; not used: %s", rows.List(others))
	case c.Kind == rows.Nodes && chosen < 0 && c.Named[rows.Amount] == "" && c.index[rows.X] < 0 && len(others) > 0:
		c.Note("no column is named weight, so every node weighs 1; not used: %s", rows.List(others))
	case c.Kind != rows.Edges && c.Kind != rows.Demands || c.Named[rows.Amount] != "":
	case chosen >= 0 && len(rivals) > 0:
		c.Note("took column %s for the %s, not %s; %s chooses", rows.Quote(c.names[chosen]), noun, rows.List(rivals), flag)
	case chosen < 0 && len(lengths) > 0:
		c.Note("did not use %s, since a cost or a length is no %s; every row counts as 1 unless %s names a column",
			rows.List(lengths), noun, flag)
	case chosen < 0 && len(others) > 0:
		c.Note("found no %s column, so every row counts as 1; %s can name one of %s", noun, flag, rows.List(others))
	}
	for i, constant := range c.Constants {
		if constant.Varies && c.free(c.own+i) && !slices.Contains(c.names[:c.own], constant.Name) && !c.declined(rows.Graph) {
			c.Note("read the folders of every %s together; --graph-col %[1]s makes a graph of each", rows.Quote(constant.Name))
		}
	}
}

// suggestScenarios names a column that is likely to tell matrices apart. Failing
// that, it leaves the unused ones to be named if pairs turn out to recur.
func (c *choice) suggestScenarios(unused []string) {
	at := slices.IndexFunc(unused, func(name string) bool { return slices.Contains(scenarioNames, strings.TrimSuffix(plain(name), "id")) })
	if at < 0 {
		c.spare = unused
		return
	}
	c.Note("took the rows of every %s together; --scenario-col %s keeps a matrix for each", rows.Quote(unused[at]), words.Shell(unused[at]))
}

package feed

import (
	"slices"
	"strings"
	"unicode"

	"github.com/cutsql/cutsql/internal/rows"
)

// The usual names of columns, as plain spells them, the most telling first.
var (
	graphNames = strings.Fields("graph")
	srcNames   = withIDs("src source from start origin init tail u", "id1 node1 nodea n1 v1 orig o")
	dstNames   = withIDs("dst target to end destination dest term head v", "id2 node2 nodeb n2 v2 sink d")
	nodeNames  = strings.Fields("node nodeid id vertex vertexid terminal name")

	capacityNames = strings.Fields("capacity cap weight edgeweight bandwidth w")
	demandNames   = strings.Fields("demand volume trips flow traffic amount weight total")
	weightNames   = strings.Fields("weight nodeweight w")
	xNames        = strings.Fields("x xcoord lon lng long longitude")
	yNames        = strings.Fields("y ycoord lat latitude")
	labelNames    = strings.Fields("label group part side")
	partNames     = strings.Fields("part partition block shard district cluster label group side")
	failureNames  = strings.Fields("scenario failure srlg group name")
	scenarioNames = strings.Fields("scenario matrix tm time timestamp datetime date hour day week month year period timeperiod interval slot snapshot step timestep epoch")
	zoneNames     = strings.Fields("zoneid zone taz tazid")

	// Words that name an amount beside others, unless one of those says that it is something else.
	capacityWords   = strings.Fields("capacity cap bandwidth")
	demandWords     = strings.Fields("demand volume trips traffic flow")
	otherThanAmount = strings.Fields("reverse id unit units type class source cost price factor ratio percent pct used usage utilization utilisation loss " +
		"year date time name code status delay")

	indexNames  = []string{"", "unnamed0"} // of the row numbers that pandas and R write
	lengthNames = strings.Fields("cost length distance dist len")
	rowIDNames  = strings.Fields("id index rowid edge edgeid link linkid unnamed0 key type label")
	linkNames   = strings.Fields("name code no nr num number uid fid gid objectid line lineid branch pipe arc circuit cable segment")
	roleNames   = strings.Fields("node vertex neighbor neighbour peer person friend user follower followee following member partner " +
		"sender recipient caller callee employee manager author coauthor citing cited buyer seller supplier customer exporter importer " +
		"package dependency regulator gene ego alter here there")

	// Columns whose 0 or false says that a link is switched off.
	serviceNames = strings.Fields("inservice status brstatus active enabled")
)

func withIDs(stems, others string) (names []string) {
	for stem := range strings.FieldsSeq(stems) {
		names = append(names, stem, stem+"id", stem+"node", stem+"nodeid", stem+"vertex", stem+"index")
	}
	return append(names, strings.Fields(others)...)
}

// usualNames lists the columns that are read without being named by the user.
func usualNames(kind rows.Kind) *[rows.Roles][]string { return &usual[kind] }

var usual = func() [rows.Kinds][rows.Roles][]string {
	names := [rows.Kinds][rows.Roles][]string{
		rows.Edges: {
			rows.Graph: graphNames, rows.Src: srcNames, rows.Dst: dstNames, rows.Amount: capacityNames,
			rows.Directed: {"directed"}, rows.Reverse: {"reversecapacity"},
		},
		rows.Nodes: {
			rows.Graph: graphNames, rows.Node: nodeNames, rows.Amount: weightNames, rows.X: xNames, rows.Y: yNames,
			rows.Transit: {"transit"}, rows.FromEdges: {"fromedges"},
		},
		rows.Demands:   {rows.Graph: graphNames, rows.Src: srcNames, rows.Dst: dstNames, rows.Amount: demandNames, rows.Zone: {"byzone"}},
		rows.Terminals: {rows.Graph: graphNames, rows.Node: nodeNames, rows.Label: labelNames},
		rows.Failures:  {rows.Graph: graphNames, rows.Src: srcNames, rows.Dst: dstNames, rows.Scenario: failureNames},
		rows.Fixed:     {rows.Graph: graphNames, rows.Node: nodeNames, rows.Part: partNames},
		rows.Start:     {rows.Graph: graphNames, rows.Node: nodeNames, rows.Part: partNames},
	}
	for role := rows.ExtraWeight; role < rows.Roles; role++ {
		names[rows.Nodes][role] = []string{plain(rows.Nodes.Columns()[role])}
	}
	return names
}()

// plain reduces a name to its lower-case letters and digits, without a type
// after a colon or a remark in brackets. Neo4j's marks stand for the whole name.
func plain(name string) string {
	name = strings.ToLower(name)
	if at := strings.IndexAny(name, "(["); at > 0 {
		name = name[:at]
	}
	if before, mark, found := strings.Cut(name, ":"); found {
		if name = before; before == "" || mark == "start_id" || mark == "end_id" || mark == "id" {
			name = mark
		}
	}
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return r
		}
		return -1
	}, name)
}

// Recognizes reports whether cells name the columns of ids, by the usual names
// or by the user's. Single letters, which may well be ids, are not firm.
func (r *Request) Recognizes(cells []string) (header, firm bool) {
	known := usualNames(r.Kind)
	firm = true
	for _, role := range []rows.Role{rows.Src, rows.Dst} {
		at := slices.IndexFunc(cells, func(cell string) bool {
			_, position := rows.ParseNumeral([]byte(cell))
			return !position && cell != "" && strings.EqualFold(cell, r.Named[role]) || slices.Contains(known[role], plain(cell))
		})
		if at < 0 && known[role] != nil {
			return false, false
		}
		firm = firm && (at < 0 || len(cells[at]) > 2)
	}
	return true, firm
}

// NamesColumn reports whether cell is the usual name of a column other than the
// ids', or the name that the user gave one.
func (r *Request) NamesColumn(cell string) bool {
	_, position := rows.ParseNumeral([]byte(cell))
	if cell == "" || position {
		return false
	}
	return slices.ContainsFunc(r.Named[:], func(name string) bool { return strings.EqualFold(name, cell) }) ||
		len(cell) > 1 && slices.Contains(slices.Concat(graphNames, usualNames(r.Kind)[rows.Amount], usualNames(r.Kind)[rows.Part], lengthNames), plain(cell))
}

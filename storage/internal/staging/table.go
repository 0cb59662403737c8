package staging

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/jmoiron/sqlx"

	"github.com/cutsql/cutsql/internal/rows"
	"github.com/cutsql/cutsql/storage/internal/feed"
	"github.com/cutsql/cutsql/storage/internal/sqlitedb"
)

// definitions are the tables that an import creates. Ids have no declared type,
// so that 7 stays an integer and '007' stays text.
var definitions = [rows.Kinds]string{
	rows.Edges:     "src NOT NULL, dst NOT NULL, capacity REAL NOT NULL DEFAULT 1",
	rows.Demands:   "src NOT NULL, dst NOT NULL, demand REAL NOT NULL DEFAULT 1",
	rows.Nodes:     "node NOT NULL, weight REAL NOT NULL DEFAULT 1, x REAL, y REAL",
	rows.Terminals: "node NOT NULL, label TEXT",
	rows.Failures:  "scenario NOT NULL, src NOT NULL, dst NOT NULL",
	rows.Fixed:     "node NOT NULL, part INTEGER NOT NULL",
	rows.Start:     "node NOT NULL, part INTEGER NOT NULL",
}

// table is an input table, with the columns that a run would read.
type table struct {
	conn    *sqlx.Conn
	kind    rows.Kind
	columns []column
	strict  bool
	scope   string // the SQL condition on the rows that an import may replace
}

type column struct {
	Name, Type string
	role       rows.Role
	affinity   affinity
}

// affinity says how SQLite converts what is stored in a column.
type affinity int

const (
	keepsIDs  affinity = iota // TEXT or none
	toNumbers                 // INTEGER or NUMERIC: '007' becomes 7
	toReals                   // and a long integer is rounded too
)

func affinityOf(declared string, strict bool) affinity {
	has := func(parts ...string) bool {
		return slices.ContainsFunc(parts, func(part string) bool { return strings.Contains(strings.ToUpper(declared), part) })
	}
	switch {
	case has("INT"):
		return toNumbers
	case declared == "" || strict && has("ANY") || has("CHAR", "CLOB", "TEXT", "BLOB"):
		return keepsIDs
	case has("REAL", "FLOA", "DOUB"):
		return toReals
	}
	return toNumbers
}

var looksNumeric = regexp.MustCompile(`^\s*[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?\s*$`)

// changes reports whether the column would make another id of this one.
func (c *column) changes(id any) bool {
	if c.affinity == keepsIDs {
		return false
	}
	value := rows.FromDriver(id)
	if x, whole := value.Integer(); whole {
		return c.affinity == toReals && (x <= -1<<53 || x >= 1<<53)
	}
	return looksNumeric.Match(value.Bytes)
}

// findTable returns nil if the database has no table of that kind.
func findTable(ctx context.Context, conn *sqlx.Conn, kind rows.Kind) (*table, error) {
	var found struct {
		Type   string
		Strict bool
	}
	err := conn.GetContext(ctx, &found, "SELECT type, strict FROM pragma_table_list WHERE schema = 'main' AND name = ? COLLATE NOCASE", kind.String())
	if errors.Is(err, sql.ErrNoRows) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	var all []column
	if err := conn.SelectContext(ctx, &all, "SELECT name, type FROM pragma_table_info(?, 'main')", kind.String()); err != nil {
		return nil, err
	}
	var names []string
	for _, c := range all {
		names = append(names, c.Name)
	}
	t := &table{conn: conn, kind: kind, strict: found.Strict, scope: "true"}
	request := feed.Request{Kind: kind, Source: t.String(), Sink: New("", "")}
	for _, role := range []rows.Role{rows.Cost, rows.Scenario, rows.Zone} { // a run reads some of these only when told to
		if name := kind.Columns()[role]; name != "" && slices.ContainsFunc(names, func(other string) bool { return strings.EqualFold(other, name) }) {
			request.Named[role] = name
		}
	}
	if named, _ := request.Recognizes(names); found.Type != "table" || !named {
		return nil, fmt.Errorf("the database's %s %q, with the columns %s, cannot take these rows; rename it, or import into another database",
			found.Type, kind, rows.List(names))
	}
	f, err := request.Open(names)
	if err != nil {
		return nil, err
	}
	for _, use := range f.Used {
		c := all[use.Index]
		if c.role = use.Role; !c.role.IsNumber() && c.role <= rows.Scenario && c.role != rows.Part {
			c.affinity = affinityOf(c.Type, t.strict)
		}
		t.columns = append(t.columns, c)
	}
	if t.has(rows.FromEdges) {
		t.scope = "from_edges IS NOT 1"
	}
	return t, nil
}

// openTable finds or creates the table of a kind.
func openTable(ctx context.Context, conn *sqlx.Conn, kind rows.Kind) (*table, error) {
	if t, err := findTable(ctx, conn, kind); t != nil || err != nil {
		return t, err
	}
	create := fmt.Sprintf("CREATE TABLE main.%s (graph TEXT NOT NULL DEFAULT '%s', %s)", kind, rows.DefaultGraph, definitions[kind])
	if _, err := conn.ExecContext(ctx, create); err != nil {
		return nil, err
	}
	return findTable(ctx, conn, kind)
}

func (t *table) String() string { return fmt.Sprintf("table %q", t.kind) }

func (t *table) has(role rows.Role) bool {
	return slices.ContainsFunc(t.columns, func(c column) bool { return c.role == role })
}

// graphName returns the SQL for the name of a row's graph, as a run reads it.
func (t *table) graphName() string {
	if !t.has(rows.Graph) {
		return "'" + rows.DefaultGraph + "'"
	}
	return fmt.Sprintf("CAST(iif(typeof(%s) = 'real' AND %[1]s = CAST(%[1]s AS INTEGER), CAST(%[1]s AS INTEGER), %[1]s) AS TEXT) COLLATE BINARY",
		sqlitedb.Quote(t.columns[0].Name))
}

// holds returns those of graphs that the table has rows of.
func (t *table) holds(ctx context.Context, graphs map[string]*spelling) ([]string, error) {
	var names []string
	query := fmt.Sprintf("SELECT DISTINCT %s AS n FROM main.%s WHERE n IS NOT NULL AND %s ORDER BY n", t.graphName(), t.kind, t.scope)
	err := t.conn.SelectContext(ctx, &names, query)
	return slices.DeleteFunc(names, func(name string) bool { return graphs[name] == nil }), err
}

func (t *table) remove(ctx context.Context, graphs []string) (removed int, err error) {
	for some := range slices.Chunk(graphs, 10_000) {
		query, args, err := sqlx.In("IN (?)", some)
		if err != nil {
			return 0, err
		}
		result, err := t.conn.ExecContext(ctx, fmt.Sprintf("DELETE FROM main.%s WHERE %s AND %s %s", t.kind, t.scope, t.graphName(), query), args...)
		if err != nil {
			return 0, err
		}
		count, err := result.RowsAffected()
		if err != nil {
			return 0, err
		}
		removed += int(count)
	}
	return removed, nil
}

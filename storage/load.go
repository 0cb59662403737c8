package storage

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"github.com/jmoiron/sqlx"

	"github.com/cutsql/cutsql/internal/assemble"
	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/internal/rows"
	"github.com/cutsql/cutsql/internal/words"
	"github.com/cutsql/cutsql/storage/internal/feed"
	"github.com/cutsql/cutsql/storage/internal/filein"
	"github.com/cutsql/cutsql/storage/internal/sqlitedb"
	"github.com/cutsql/cutsql/storage/internal/sqlitein"
)

// Load reads the graphs of sources, in the order of their names. db is nil if
// there is no database; what comes from it is one snapshot, and no lock outlasts
// the call. A bad value spoils only its own graph, and is that graph's Err.
func Load(ctx context.Context, db *sqlx.DB, sources model.Sources) ([]model.Input, error) {
	l := newLoader(db, sources)
	origins, err := l.plan(ctx)
	if err != nil {
		return nil, err
	}
	l.origins = origins
	l.ownTerminals = sources.Terminals == "" && !hasKind(origins, rows.Terminals)
	if err := l.readAll(ctx, origins); err != nil {
		return nil, err
	}
	return l.set.Finish(ctx)
}

// origin is where the rows of one kind come from: a table, a query or a path.
type origin struct {
	kind               rows.Kind
	table, query, path string
	run                int64 // whose partitions the query reads
}

func (o origin) inDatabase() bool { return o.path == "" }

func (o origin) String() string {
	switch {
	case o.table != "":
		return "table " + rows.Quote(o.table)
	case o.kind == rows.Start && o.query != "":
		return fmt.Sprint("run ", o.run)
	case o.query != "":
		return fmt.Sprintf("--%s-sql", o.kind)
	case o.path == filein.Stdin:
		return "standard input"
	}
	return o.path
}

type loader struct {
	db           *sqlx.DB
	sources      model.Sources
	tables       []string
	origins      []origin
	set          *assemble.Set
	sink         rows.Sink // the set, or what stands before it
	alone        bool      // one kind is read, without the edges
	ownTerminals bool      // a file of edges may bring the terminals
}

func newLoader(db *sqlx.DB, sources model.Sources) *loader {
	set := assemble.NewSet(assemble.OptionsOf(sources))
	return &loader{db: db, sources: sources, set: set, sink: set}
}

func (l *loader) findTables(ctx context.Context) error {
	if l.db == nil {
		return nil
	}
	err := sqlitedb.Read(ctx, l.db, func(conn *sqlx.Conn) (err error) {
		l.tables, err = sqlitein.Tables(ctx, conn)
		return err
	})
	if err != nil {
		return fmt.Errorf("read the database: %w", err)
	}
	return nil
}

// plan finds the origin of each kind that has one, edges first.
func (l *loader) plan(ctx context.Context) (origins []origin, err error) {
	if err := l.findTables(ctx); err != nil {
		return nil, err
	}
	s := l.sources
	names := [rows.Kinds]string{
		rows.Edges: s.Edges, rows.Nodes: s.Nodes, rows.Demands: s.Demands, rows.Terminals: s.Terminals,
		rows.Failures: s.Failures, rows.Fixed: s.Fixed, rows.Start: s.Start,
	}
	queries := [rows.Kinds]string{rows.Edges: s.EdgesSQL, rows.Demands: s.DemandsSQL}
	for kind, name := range names {
		o := origin{kind: rows.Kind(kind), query: queries[kind]}
		if run, ok := s.StartRun(); ok && o.kind == rows.Start {
			o, err = l.startOfRun(ctx, run)
			origins = append(origins, o)
			continue
		}
		switch table := findTable(l.tables, cmp.Or(name, o.kind.String())); {
		case o.query != "" && name != "":
			return nil, fmt.Errorf("--%s and %s both say where the %[1]s are; give one", o.kind, o)
		case o.query != "" && l.db == nil:
			return nil, fmt.Errorf("%s needs a database that exists; pass it as --db", o)
		case o.query != "":
		case name == feed.None && o.kind != rows.Edges, name == "" && !o.kind.Implied():
			continue
		case table != "":
			if o.table = table; name == "" && len(origins) > 0 && !origins[0].inDatabase() {
				l.set.Note(fmt.Sprintf("read the database's %s with the edges of the file; --%s none leaves it out", o, o.kind))
			}
		case name == filein.Stdin && slices.Contains(names[:kind], name):
			return nil, errors.New("standard input can be read only once; put the other rows in a file")
		case name != "":
			o.path = name
		case o.kind == rows.Edges:
			return nil, l.noEdges()
		default:
			continue
		}
		origins = append(origins, o)
	}
	return origins, cmp.Or(err, checkDemandColumns(s, origins))
}

func hasKind(origins []origin, kind rows.Kind) bool {
	return slices.ContainsFunc(origins, func(o origin) bool { return o.kind == kind })
}

// findTable returns the table of that name, in any case, or "".
func findTable(tables []string, name string) string {
	if slices.Contains(tables, name) {
		return name
	}
	if at := slices.IndexFunc(tables, func(table string) bool { return strings.EqualFold(table, name) }); at >= 0 {
		return tables[at]
	}
	return ""
}

func (l *loader) noEdges() error {
	if l.db == nil {
		return errors.New("there are no edges to read: pass --db with a database that has them, or --edges with a file")
	}
	return fmt.Errorf("the database has no table \"edges\"; name a table or a file with --edges, or load one with cutsql import%s", l.listTables())
}

func (l *loader) listTables() string {
	if len(l.tables) == 0 {
		return ""
	}
	return "; its tables are " + rows.List(l.tables)
}

// readAll reads in order. The snapshot spans only the origins from the first to
// the last that need it, so that a large file of edges keeps no writer waiting.
func (l *loader) readAll(ctx context.Context, origins []origin) error {
	from, to := len(origins), len(origins)
	for i, o := range origins {
		if o.inDatabase() {
			from, to = min(from, i), i+1
		}
	}
	err := l.readEach(ctx, nil, origins[:from])
	if err == nil && from < to {
		err = sqlitedb.Read(ctx, l.db, func(conn *sqlx.Conn) error { return l.readEach(ctx, conn, origins[from:to]) })
	}
	if err != nil {
		return err
	}
	return l.readEach(ctx, nil, origins[to:])
}

func (l *loader) readEach(ctx context.Context, conn *sqlx.Conn, origins []origin) error {
	for _, o := range origins {
		if err := l.read(ctx, conn, o); err != nil {
			return err
		}
		if nodesFollow := o.kind == rows.Edges && hasKind(l.origins, rows.Nodes); l.set.Empty() && !nodesFollow && l.origins[0].kind == rows.Edges {
			return fmt.Errorf("%s has no rows, so there is no graph to cut", l.origins[0])
		}
	}
	return nil
}

func (l *loader) read(ctx context.Context, conn *sqlx.Conn, o origin) error {
	request := newRequest(o.kind, l.sources, l.sink)
	request.Alone = l.alone
	request.Source, request.Terminals = o.String(), l.ownTerminals
	if o.run > 0 {
		request.Named[rows.Graph] = ""
	}
	switch {
	case o.table != "":
		return sqlitein.Table(ctx, conn, o.table, &request)
	case o.query != "":
		return sqlitein.Query(ctx, conn, o.query, &request)
	}
	counted := &counter{Sink: l.sink}
	request.Sink = counted
	err := filein.Read(ctx, o.path, request)
	if err == nil && counted.rows == 0 {
		request.Note("%s has no rows", o)
	}
	switch {
	case !errors.Is(err, filein.ErrNoFile):
		return err
	case l.db == nil:
		return fmt.Errorf("--%s %q: the %w, and there is no database in which it could be a table", o.kind, o.path, fs.ErrNotExist)
	}
	return fmt.Errorf("--%s %q: the %w, and the database has no such table or view%s",
		o.kind, o.path, fs.ErrNotExist, cmp.Or(words.Suggest(o.path, l.tables), l.listTables()))
}

// counter counts the rows that pass to a sink.
type counter struct {
	rows.Sink
	rows int
}

func (c *counter) Add(batch *rows.Batch) error {
	c.rows += batch.Len()
	return c.Sink.Add(batch)
}

package storage

import (
	"bytes"
	"compress/gzip"
	"encoding/csv"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/jmoiron/sqlx"
	"github.com/parquet-go/parquet-go"

	"github.com/cutsql/cutsql/internal/model"
)

// sheet is a table written as lines with spaces between the cells, the header
// first. A bar also ends a line. NULL is NULL.
type sheet string

func (s sheet) cells() (table [][]string) {
	for _, line := range strings.FieldsFunc(string(s), func(r rune) bool { return r == '|' || r == '\n' }) {
		table = append(table, strings.Fields(line))
	}
	return table
}

// typed returns the rows, each column in the narrowest type that keeps its cells.
func (s sheet) typed() (names []string, table [][]any) {
	cells := s.cells()
	table = make([][]any, len(cells)-1)
	for column, name := range cells[0] {
		ints, floats := true, !strings.Contains("graph src dst node label", name)
		for _, row := range cells[1:] {
			x, err := strconv.ParseInt(row[column], 10, 64)
			ints = ints && (row[column] == "NULL" || err == nil && fmt.Sprint(x) == row[column])
			_, err = strconv.ParseFloat(row[column], 64)
			floats = floats && (row[column] == "NULL" || err == nil)
		}
		for i, row := range cells[1:] {
			var value any = row[column]
			switch {
			case value == "NULL":
				value = nil
			case ints:
				value, _ = strconv.ParseInt(row[column], 10, 64)
			case floats:
				value, _ = strconv.ParseFloat(row[column], 64)
			}
			table[i] = append(table[i], value)
		}
	}
	return cells[0], table
}

func (s sheet) csv() []byte {
	var text bytes.Buffer
	_ = csv.NewWriter(&text).WriteAll(s.cells())
	return bytes.ReplaceAll(text.Bytes(), []byte("NULL"), nil)
}

// orderedGroup keeps its columns in the order of names, where a Group sorts them.
type orderedGroup struct {
	parquet.Group
	names []string
}

func (g orderedGroup) Fields() []parquet.Field {
	return slices.SortedFunc(slices.Values(g.Group.Fields()), func(a, b parquet.Field) int {
		return slices.Index(g.names, a.Name()) - slices.Index(g.names, b.Name())
	})
}

func (s sheet) parquet() []byte {
	names, table := s.typed()
	group := parquet.Group{}
	for column, name := range names {
		group[name] = parquet.Optional(parquet.String())
		for _, row := range table {
			switch row[column].(type) {
			case int64:
				group[name] = parquet.Optional(parquet.Int(64))
			case float64:
				group[name] = parquet.Optional(parquet.Leaf(parquet.DoubleType))
			}
		}
	}
	var file bytes.Buffer
	schema := parquet.NewSchema("rows", orderedGroup{group, names})
	writer := parquet.NewWriter(&file, schema)
	for _, values := range table {
		row := make(parquet.Row, len(names))
		for column, value := range values {
			leaf, _ := schema.Lookup(names[column])
			if row[leaf.ColumnIndex] = parquet.ValueOf(value).Level(0, 1, leaf.ColumnIndex); value == nil {
				row[leaf.ColumnIndex] = parquet.NullValue().Level(0, 0, leaf.ColumnIndex)
			}
		}
		_, _ = writer.WriteRows([]parquet.Row{row})
	}
	_ = writer.Close()
	return file.Bytes()
}

func (s sheet) insertInto(db *sqlx.DB, name string) {
	names, table := s.typed()
	db.MustExec(fmt.Sprintf("CREATE TABLE %s ([%s])", name, strings.Join(names, "],[")))
	for _, row := range table {
		db.MustExec(fmt.Sprintf("INSERT INTO %s VALUES (?%s)", name, strings.Repeat(",?", len(row)-1)), row...)
	}
}

func gzipped(content []byte) []byte {
	var file bytes.Buffer
	writer := gzip.NewWriter(&file)
	_, _ = writer.Write(content)
	_ = writer.Close()
	return file.Bytes()
}

func putFile(t *testing.T, dir, name string, content []byte) string {
	t.Helper()
	path := filepath.Join(dir, name)
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, content, 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

// memoryDB has one connection, as a Go caller's database may.
func memoryDB(t *testing.T, statements string) *sqlx.DB {
	db := sqlx.MustOpen("sqlite3", ":memory:")
	db.SetMaxOpenConns(1)
	t.Cleanup(func() { db.Close() })
	db.MustExec(statements)
	return db
}

func fileDB(t *testing.T, path string) *sqlx.DB {
	t.Helper()
	db, err := Open(t.Context(), model.Database{Path: path, Create: true})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { db.Close() })
	return db
}

// loadAs loads sheets, by the name of their table, in one of the forms. A form
// that starts with "import" goes through a database.
func loadAs(t *testing.T, form string, sheets map[string]sheet, sources model.Sources) ([]model.Input, error) {
	if sheets["failures"] != "" {
		sources.Failures = "failures"
	}
	if sheets["fixed"] != "" {
		sources.Fixed = "fixed"
	}
	if sheets["start"] != "" {
		sources.Start = "start"
	}
	if form == "sqlite" {
		db := memoryDB(t, "")
		for name, s := range sheets {
			s.insertInto(db, name)
		}
		return Load(t.Context(), db, sources)
	}
	dir, paths := t.TempDir(), map[string]string{}
	for name, s := range sheets {
		content := s.csv()
		if strings.HasSuffix(form, "parquet") {
			content = s.parquet()
		}
		paths[name] = putFile(t, dir, name, content)
	}
	if !strings.HasPrefix(form, "import") {
		sources.Edges, sources.Demands, sources.Nodes, sources.Terminals = paths["edges"], paths["demands"], paths["nodes"], paths["terminals"]
		sources.Failures, sources.Fixed, sources.Start = paths["failures"], paths["fixed"], paths["start"]
		return Load(t.Context(), nil, sources)
	}
	sources.DB = filepath.Join(dir, "graphs.db")
	var notes []string
	direction := sources.Direction
	for name, path := range paths {
		request := model.Import{Sources: sources, As: name, Files: []string{path}}
		if name != "nodes" {
			request.Sources.WeightCols = nil
		}
		imported, err := Import(t.Context(), request)
		if err != nil {
			return nil, err
		}
		notes = append(notes, slices.DeleteFunc(imported.Notes, func(note string) bool { return strings.HasPrefix(note, "table ") })...)
	}
	sources.CapacityCol, sources.WeightCols, sources.Direction = "", nil, ""
	if sources.CostCol != "" {
		sources.CostCol = "cost"
	}
	if sources.ScenarioCol != "" {
		sources.ScenarioCol = "scenario"
	}
	inputs, err := Load(t.Context(), fileDB(t, sources.DB), sources)
	for i := range inputs {
		if inputs[i].Notes = slices.Concat(notes, inputs[i].Notes); direction != "" { // the database declares what the flag said
			inputs[i].Notes = slices.DeleteFunc(inputs[i].Notes, func(note string) bool { return strings.Contains(note, "with direction, as") })
		}
	}
	return inputs, err
}

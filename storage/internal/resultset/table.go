// Package resultset lays results out as the tables of schema.sql, in blocks of
// columns, so that every sink writes the same rows.
package resultset

import (
	"encoding/hex"
	"iter"
	"reflect"
	"slices"
	"strconv"

	"github.com/cutsql/cutsql/internal/model"
)

// Kind is the type of a column.
type Kind int

// The kinds.
const (
	Integer Kind = iota
	Real
	Text
	Node // an id: an integer or text
	Blob
)

// Field describes a column.
type Field struct {
	Name     string
	Kind     Kind
	Nullable bool
	Since    int // the schema version that added it; 0 for the first
}

// Table is a result table. Its rows come in the order of their ids and node numbers.
type Table struct {
	Name    string
	Fields  []Field
	TextIDs bool // some node of the results has a text id, so a typed format writes all as text
	Blocks  iter.Seq2[Block, error]

	Key   int // how many of the first columns order the rows; 0 if they stay as they were added
	Since int // as for a Field
	Rows  int // how many an outcome has
}

// At returns the tables as they were at a schema version.
func At(version int, tables []Table) (then []Table) {
	for _, t := range tables {
		if t.Fields = slices.DeleteFunc(slices.Clone(t.Fields), func(f Field) bool { return f.Since > version }); t.Since <= version {
			then = append(then, t)
		}
	}
	return then
}

// Names returns the names of the columns.
func (t Table) Names() []string {
	names := make([]string, len(t.Fields))
	for i, f := range t.Fields {
		names[i] = f.Name
	}
	return names
}

// BlockRows is the most rows in a block of a large table.
const BlockRows = 1 << 14

// Block is some rows of a table, by columns.
type Block struct {
	Rows    int
	Columns []Column
}

// Column holds its values in one of its slices: one for each row of the block,
// or a single one for all of them.
type Column struct {
	Ints  []int64
	Reals []float64
	Texts []string
	Blobs [][]byte
	Null  []bool     // nil if no value is NULL
	IDs   *model.IDs // if not nil, Ints holds node numbers, which stand for these ids
}

// Constant reports whether one value stands for all rows.
func (c *Column) Constant() bool { return len(c.Ints)+len(c.Reals)+len(c.Texts) == 1 }

// IsNull reports whether a row has no value.
func (c *Column) IsNull(row int) bool { return c.Null != nil && c.Null[row] }

// Int returns a row of a column of integers.
func (c *Column) Int(row int) int64 { return c.Ints[min(row, len(c.Ints)-1)] }

// Text returns a row of any column as text, which is empty for NULL.
func (c *Column) Text(row int) string {
	switch {
	case c.IsNull(row):
		return ""
	case c.IDs != nil:
		return c.IDs.Text(int32(c.Ints[row]))
	case c.Ints != nil:
		return strconv.FormatInt(c.Int(row), 10)
	case c.Blobs != nil:
		return hex.EncodeToString(c.Blobs[row])
	case c.Reals != nil:
		return strconv.FormatFloat(c.Reals[row], 'g', -1, 64)
	}
	return c.Texts[min(row, len(c.Texts)-1)]
}

// Value returns a row of any column for a database driver.
func (c *Column) Value(row int) any {
	switch {
	case c.IsNull(row):
		return nil
	case c.IDs != nil && int(c.Ints[row]) < len(c.IDs.Ints):
		return c.IDs.Ints[c.Ints[row]]
	case c.IDs == nil && c.Ints != nil:
		return c.Int(row)
	case c.Reals != nil:
		return c.Reals[row]
	case c.Blobs != nil:
		return c.Blobs[row]
	}
	return c.Text(row)
}

// ofStructs makes a table with a column for each field of Row that has a db tag.
func ofStructs[Row any](name string, key int, rows []Row) Table {
	table := Table{Name: name, Key: key, Rows: len(rows)}
	block := Block{Rows: len(rows)}
	values := reflect.ValueOf(rows)
	for member := range reflect.TypeFor[Row]().Fields() {
		if tag := member.Tag.Get("db"); tag != "-" {
			field := fieldOf(tag, member.Type)
			field.Since, _ = strconv.Atoi(member.Tag.Get("since")) // 0 without the tag
			var column Column
			for i := range rows {
				column.add(field, values.Index(i).FieldByIndex(member.Index))
			}
			table.Fields, block.Columns = append(table.Fields, field), append(block.Columns, column)
		}
	}
	table.Blocks = func(yield func(Block, error) bool) { _ = block.Rows > 0 && yield(block, nil) }
	return table
}

func fieldOf(name string, t reflect.Type) Field {
	field := Field{Name: name, Nullable: t.Kind() == reflect.Pointer}
	if field.Nullable {
		t = t.Elem()
	}
	switch t.Kind() {
	case reflect.Float64:
		field.Kind = Real
	case reflect.String:
		field.Kind = Text
	}
	return field
}

func (c *Column) add(field Field, value reflect.Value) {
	if field.Nullable {
		c.Null = append(c.Null, value.IsNil())
		if value.IsNil() {
			value = reflect.New(value.Type().Elem())
		}
		value = value.Elem()
	}
	switch value.Kind() {
	case reflect.Float64:
		c.Reals = append(c.Reals, value.Float())
	case reflect.String:
		c.Texts = append(c.Texts, value.String())
	case reflect.Bool:
		c.Ints = append(c.Ints, bit(value.Bool()))
	default:
		c.Ints = append(c.Ints, value.Int())
	}
}

func bit(b bool) int64 {
	if b {
		return 1
	}
	return 0
}

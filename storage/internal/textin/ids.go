package textin

import (
	"bytes"

	"github.com/cutsql/cutsql/internal/rows"
	"github.com/cutsql/cutsql/internal/words"
	"github.com/cutsql/cutsql/storage/internal/feed"
)

var (
	spreadsheetError = pattern(`^#(N/A|NAME\?|DIV/0!|NULL!|NUM!|REF!|VALUE!)`)
	// missing is what programs write for NULL. Among words, NA may be Namibia.
	missing = pattern(`(?i)^(na|n/a|<na>|nan|-?inf|null|none|nil|\\N|-|\?)$`)
	// shortened is how a spreadsheet writes a long integer, after losing its last digits.
	shortened = pattern(`^\d[.,]\d+E\+\d\d$`)
)

// ids reads the ids that are not plain integers, by what the sample shows of the rest.
type ids struct {
	floats   [rows.Roles]bool // the column spells integers as 7.0
	integers bool             // most ids are integers
	others   int              // how many were not, even so
	example  string
	blanks   int // words that may stand for a missing id
	blank    string
}

// survey takes the sample of each column of ids.
func (s *ids) survey(columns map[rows.Role][][]byte, request *feed.Request) {
	whole, all, mixed := 0, 0, false
	for role, cells := range columns {
		numerals, floats := 0, 0
		for _, cell := range cells {
			if _, ok := rows.ParseNumeral(cell); ok {
				numerals++
			} else if _, ok := wholeFloat(cell); ok {
				floats++
			} else if len(cell) > 6 && cell[len(cell)-3] == '+' && shortened().Match(cell) {
				request.Note("some ids look like numbers that a spreadsheet has shortened, which may have merged nodes; export them as text")
			}
		}
		s.floats[role] = floats > 0 && floats == len(cells)
		whole, all, mixed = whole+numerals+floats, all+len(cells), mixed || !s.floats[role] && numerals < len(cells)
	}
	// Other kinds of rows keep 7.0, which is then matched to the edges' spelling.
	if s.integers = 3*whole > 2*all; mixed || request.Kind != rows.Edges {
		clear(s.floats[:])
	} else if s.floats[rows.Src] || s.floats[rows.Dst] {
		request.Note("read ids such as 7.0 as integers")
	}
}

// read returns false for a cell that only says that its id is missing.
func (s *ids) read(role rows.Role, cell []byte) (rows.Value, bool) {
	if s.floats[role] {
		if x, ok := wholeFloat(cell); ok {
			return numeral(x), true
		}
	}
	if cell[0] == '#' && spreadsheetError().Match(cell) || s.integers && len(cell) <= 4 && missing().Match(cell) {
		return rows.Value{}, false
	}
	switch string(cell) {
	case `\N`: // PostgreSQL, MySQL and Hive
		return rows.Value{}, false
	case "NULL", "null", "NaN", "nan", "None", "<NA>", "N/A", "n/a":
		s.blanks, s.blank = s.blanks+1, string(cell)
	}
	if s.integers {
		if s.others++; s.others == 1 {
			s.example = string(cell)
		}
	}
	return rows.Text(cell), true
}

func (s *ids) explain(request *feed.Request) {
	if s.blanks > 0 {
		request.Note("took %s such as %s for a node's name; remove those rows if the id is missing", words.Count(s.blanks, "field"), rows.Quote(s.blank))
	}
	if s.others > 0 && request.Kind == rows.Edges {
		request.Note("most ids in the file are plain integers, but took %s such as %s for a node's name; correct them if they are not",
			words.Count(s.others, "field"), rows.Quote(s.example))
	}
}

// wholeFloat reads an integer as pandas ("7.0") or NumPy ("7.000000000000000000e+00") write it.
func wholeFloat(cell []byte) (int64, bool) {
	if len(cell) >= 24 && bytes.Contains(cell, []byte("e+")) {
		return rows.Float(rows.ParseNumber(cell)).Integer()
	}
	return rows.ParseWhole(cell)
}

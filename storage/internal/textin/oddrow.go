package textin

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// standsOut reports whether two words of a first row are spelled unlike all the ids below them.
func standsOut(first record, rest []record) bool {
	const fewest = 3 // rows that make a habit
	odd := 0
	for column, word := range first.cells {
		if len(rest) < fewest || len(word) < 3 {
			continue
		}
		for _, trait := range []func(string) bool{
			func(id string) bool { return strings.ContainsAny(id, "0123456789@") },
			func(id string) bool { r, _ := utf8.DecodeRuneInString(id); return unicode.IsUpper(r) },
			func(id string) bool { return id == strings.ToLower(id) },
			func(id string) bool { return id == strings.ToUpper(id) },
			func(id string) bool { return len(id) < 3 },
		} {
			if !trait(word) && !slices.ContainsFunc(rest, func(r record) bool { return column >= len(r.cells) || !trait(r.cells[column]) }) {
				odd++
				break
			}
		}
	}
	return odd >= 2
}

// isUnits knows a second row of the header, with words such as MW above three or more columns of numbers.
func isUnits(r record, rest []record) bool {
	named := 0
	for column, cell := range r.cells {
		if cell != "" && namesNumbers(r, column, rest) {
			named++
		}
	}
	return named >= 3 && len(rest) > 1 && !slices.ContainsFunc(r.cells, isNumber) && !recurs(r, rest)
}

// numbersColumns knows the 0,1,2 that pandas writes above columns without names.
// It is certain only above ids that are words.
func numbersColumns(first record, rest []record) (likely, certain bool) {
	if len(first.cells) < 2 || len(rest) < 2 || first.cells[0] != "0" || !counts(first.cells, "") {
		return false, false
	}
	certain = !slices.ContainsFunc(rest, func(r record) bool { return slices.ContainsFunc(r.cells[:min(len(r.cells), 2)], isNumber) })
	return len(first.cells) > 2 && !recurs(record{cells: first.cells[:1]}, rest), certain
}

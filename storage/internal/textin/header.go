package textin

import (
	"slices"
	"strconv"
	"strings"

	"github.com/cutsql/cutsql/storage/internal/feed"
)

// findHeader returns the index of the first record that names the columns of
// ids, or -1. Names that could be ids, such as u and v, count only where nothing
// above looks like data and no row below has them.
func findHeader(sample []record, request *feed.Request) int {
	for at, r := range sample[:min(len(sample), maxTitles)] {
		header, firm := request.Recognizes(r.cells)
		below := sample[at+1:]
		if !header || !firm && slices.ContainsFunc(r.cells, isNumber) || isRow(r, below) {
			continue
		}
		if width, _ := usualWidth(below); len(below) > 0 && (width < filled(r) || width > len(r.cells)+1) {
			continue
		}
		like := 0
		for _, above := range sample[:at] {
			if filled(above) == filled(r) {
				like++
			}
		}
		if firm && at == 0 || (like == 0 || firm && like <= 3 && len(r.cells) > 1) && !recurs(r, below) {
			return at
		}
	}
	return -1
}

func filled(r record) int {
	return len(slices.DeleteFunc(slices.Clone(r.cells), func(cell string) bool { return cell == "" }))
}

// recurs reports whether one of the first two cells of r is an id in another row.
func recurs(r record, others []record) bool {
	ids := func(r record) []string { return r.cells[:min(len(r.cells), 2)] }
	return slices.ContainsFunc(others, func(other record) bool {
		return !slices.Equal(other.cells, r.cells) &&
			slices.ContainsFunc(ids(other), func(id string) bool { return id != "" && slices.Contains(ids(r), id) })
	})
}

// isRow reports whether a record is data whatever its words, as "source,sink,3"
// may be: it has a number, shares an id with the rest, and names none of their numbers.
func isRow(r record, rest []record) bool {
	for column := 2; column < len(r.cells); column++ {
		if namesNumbers(r, column, rest) {
			return false
		}
	}
	return slices.ContainsFunc(r.cells, isNumber) && recurs(r, rest)
}

// namesNumbers reports whether a cell of r is a word above a column of numbers.
// After the ids, an empty cell or n/a is a number that is missing.
func namesNumbers(r record, column int, rest []record) bool {
	if cell := r.cells[column]; isNumber(cell) || column >= 2 && (cell == "" || missing().MatchString(cell) || spreadsheetError().MatchString(cell)) {
		return false
	}
	numbers := 0
	for _, below := range rest {
		if column < len(below.cells) && isNumber(below.cells[column]) {
			numbers++
		}
	}
	return 10*numbers > 9*len(rest)
}

// isTitle reports whether a record above the rest cannot be one of its rows.
func isTitle(r record, rest []record, width int) bool {
	spans := filled(r) < width && len(rest) > 1 && !slices.ContainsFunc(r.cells, isNumber) && filled(rest[0]) == width &&
		!slices.ContainsFunc(rest[0].cells, isNumber) && namesNumbers(rest[0], width-1, rest[1:]) // the upper of two rows of names
	return width > 1 && (filled(r) < 2 || spans || len(r.cells) != width && !slices.ContainsFunc(r.cells[:2], isNumber)) && !recurs(r, rest)
}

// startsWithHeader judges a first row that lacks the usual names of the ids. It
// is a header if it has a known name, or a word above a column of numbers.
func (d *dialect) startsWithHeader(sample []record, request *feed.Request) bool {
	first, rest := sample[0], sample[1:]
	if first.cells[0] == "" && filled(first) == len(first.cells)-1 && len(first.cells) > 2 && isNumbered(rest) { // as pandas writes its index
		return true
	}
	if isRow(first, rest) {
		return false
	}
	if header, firm := request.Recognizes(first.cells); header && firm || slices.ContainsFunc(first.cells, request.NamesColumn) {
		return true
	}
	if slices.ContainsFunc(first.cells, isNumber) || recurs(first, rest) {
		return false
	}
	if request.NamesEnds(first.cells, cellsOf(rest)) {
		return true
	}
	for column := range first.cells {
		if namesNumbers(first, column, rest) {
			return true
		}
	}
	d.presumed = request.NamesRoles(first.cells) || request.Kind.Paired() && standsOut(first, rest)
	d.doubtful = !d.presumed
	return d.presumed
}

func cellsOf(sample []record) (cells [][]string) {
	for _, r := range sample {
		cells = append(cells, r.cells)
	}
	return cells
}

// isNumbered reports whether the first cells count the records, from 0 or from 1.
func isNumbered(sample []record) bool {
	var first []string
	for _, r := range sample {
		first = append(first, r.cells[0])
	}
	return counts(first, "")
}

// counts reports whether cells are a prefix and the numbers from 0 or from 1.
func counts(cells []string, prefix string) bool {
	from := 0
	if len(cells) > 0 && cells[0] == prefix+"1" {
		from = 1
	}
	for i, cell := range cells {
		if cell != prefix+strconv.Itoa(from+i) {
			return false
		}
	}
	return len(cells) > 0
}

// hasRowNames knows what R's write.table writes: a header that lacks the first
// column, in which each row has a name of its own. Without quotes, a header that
// lacks its last column, or decimal commas among commas, would look the same.
func (d *dialect) hasRowNames(sample []record, request *feed.Request) bool {
	header, data := sample[0], sample[1:]
	names, quoted, words := map[string]bool{}, header.quoted, false
	for _, r := range data {
		if len(r.cells) != len(header.cells)+1 || names[r.cells[0]] {
			return false
		}
		last := r.cells[len(r.cells)-1]
		names[r.cells[0]], quoted, words = true, quoted && r.quoted, words || !isNumber(last)
	}
	if !slices.ContainsFunc(data, func(r record) bool { return r.cells[len(r.cells)-1] != "" }) || slices.ContainsFunc(header.cells, isNumber) {
		return false
	}
	if len(header.cells) < 2 { // a title
		return false
	}
	named, _ := request.Recognizes(header.cells)
	return quoted || d.delimiter != ',' && isNumbered(data) && data[0].cells[0] == "1" && (len(header.cells) > 2 || words) && named
}

// commentedHeader returns the names in the last comment above the first row, as
// in "# source target weight", if they fit it.
func commentedHeader(all []record, first record, request *feed.Request) []string {
	at := slices.IndexFunc(all, func(r record) bool { return r.line == first.line })
	if at == 0 || !all[at-1].comment {
		return nil
	}
	cells := all[at-1].cells
	if cells[0] = strings.TrimLeft(cells[0], "#% "); cells[0] == "" && len(cells) > len(first.cells) {
		cells = cells[1:]
	}
	if header, _ := request.Recognizes(cells); header && len(cells) == len(first.cells) {
		return cells
	}
	return nil
}

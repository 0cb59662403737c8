package textin

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/internal/rows"
	"github.com/cutsql/cutsql/storage/internal/feed"
)

// A table that is wider than this, and as long as it is wide, is square by design.
const widestList = 6

// matrixGuess tells a matrix from a list by the first records.
type matrixGuess struct {
	request *feed.Request
	sample  []record
	whole   bool // the sample is the whole file
	forced  bool // by --layout
	padded  bool // each line ends with a delimiter
}

// findMatrix returns nil for a list, and an error for what could be either.
func findMatrix(all []record, whole bool, request *feed.Request, layout model.Layout) (*matrix, error) {
	g := matrixGuess{request: request, sample: withoutComments(all), whole: whole, forced: layout == model.Square}
	edges := request.Kind == rows.Edges
	named := request.Named[rows.Amount] != "" && request.Named[rows.Amount] != feed.None || edges && request.Named[rows.Src]+request.Named[rows.Dst] != ""
	if len(g.sample) == 0 || !edges && request.Kind != rows.Demands || edges && layout == model.List || named && !g.forced {
		return nil, nil
	}
	titles := g.trim()
	m, doubtful := g.labelled(), false
	listed, firm := request.Recognizes(g.sample[0].cells)
	listed = listed && (firm || !g.forced) || g.commentedHeader(all)
	if m == nil && !listed && layout != model.List {
		m, doubtful = g.unlabelled()
	}
	switch {
	case doubtful && !g.forced && edges && m.n > 3:
		request.Reading("read each row as an edge, although the rows make a square; --layout matrix reads a matrix")
		return nil, nil
	case doubtful && !g.forced:
		return nil, fmt.Errorf("%s could be a matrix or a list of %s; pass --layout matrix or --layout list", request.Source, request.Kind)
	case m == nil && !listed && layout != model.List && g.isUntidy():
		return nil, fmt.Errorf("%s looks like a matrix with other columns; keep only the labels, first, and the entries, or pass --layout list", request.Source)
	case m == nil && g.forced && edges && !listed:
		return nil, fmt.Errorf("%s is no square of numbers, as --layout matrix needs: it starts with %d rows, the last of %d fields",
			request.Source, len(g.sample), len(g.sample[len(g.sample)-1].cells))
	case m != nil:
		m.request, m.padded, m.titles = request, g.padded, titles
	}
	return m, nil
}

func (g *matrixGuess) commentedHeader(all []record) bool {
	at := slices.IndexFunc(all, func(r record) bool { return r.line == g.sample[0].line })
	if at == 0 || !all[at-1].comment {
		return false
	}
	above := all[at-1]
	above.cells = slices.Clone(above.cells)
	return commentedHeader([]record{above, g.sample[0]}, g.sample[0], g.request) != nil
}

// trim drops the titles, which it counts, and an empty last field of every record.
func (g *matrixGuess) trim() (titles int) {
	for titles < maxTitles && len(g.sample) > 2 && isAboveHeader(g.sample[0]) {
		if header, _ := g.request.Recognizes(g.sample[0].cells); header {
			break
		}
		g.sample, titles = g.sample[1:], titles+1
	}
	if first := g.sample[0].cells; len(first) == 1 && len(g.sample) > 3 && first[0] == strconv.Itoa(len(g.sample[1].cells)) { // its size
		g.sample, titles = g.sample[1:], titles+1
	}
	g.padded = !slices.ContainsFunc(g.sample, func(r record) bool { return len(r.cells) < 2 || r.cells[len(r.cells)-1] != "" })
	for i := 0; g.padded && i < len(g.sample); i++ {
		g.sample[i].cells = g.sample[i].cells[:len(g.sample[i].cells)-1]
	}
	return titles
}

// isAboveHeader knows a title, or words that each span several columns.
func isAboveHeader(r record) bool {
	return (filled(r) == 1 || 2*filled(r) <= len(r.cells)) && !slices.ContainsFunc(r.cells, isNumber)
}

// likely reports whether a square of numbers has the marks of a matrix.
func (g *matrixGuess) likely(b *body) bool {
	return b.square && (g.forced || b.n > 2 && (b.hollow || b.symmetric && b.n > 3) || b.n > widestList)
}

// isUntidy knows a matrix with other columns among its own: most words of the
// header stand above numbers, and recur down one column.
func (g *matrixGuess) isUntidy() bool {
	header, rest := g.sample[0], g.sample[1:]
	if len(rest) < 3 || len(rest) > 2*len(header.cells) {
		return false
	}
	var names, others []string
	for column, name := range header.cells {
		if namesNumbers(header, column, rest) {
			names = append(names, name)
			continue
		}
		for _, r := range rest {
			others = append(others, r.cells[min(column, len(r.cells)-1)])
		}
	}
	known := countAmong(names, others)
	return known >= 3 && 2*known > len(header.cells)
}

// labelled knows a matrix with labels above its columns and before its rows.
func (g *matrixGuess) labelled() *matrix {
	header, b := g.sample[0], g.body(g.sample[1:], 1)
	if b == nil || len(header.cells) != b.n && len(header.cells) != b.n+1 {
		return nil
	}
	cornered, columns, labels := len(header.cells) > b.n, header.cells[len(header.cells)-b.n:], b.labels()
	// A 0 in the corner is an entry, unless the labels count up and the rest is not symmetric, as distances along a path are.
	padding := header.cells[0] == "0" && b.n > 2 && !b.symmetric && counts(columns, "") && counts(labels, "")
	if cornered && isNumber(header.cells[0]) && !padding || !areLabels(columns) || !areLabels(labels) {
		return nil
	}
	m := &matrix{body: *b, start: header.line, columns: columns}
	known := countAmong(labels, columns)
	switch bare := cornered && header.cells[0] == ""; {
	case b.square && b.n > 2 && renamedByR(columns, labels):
		m.columns = nil
	case known == len(labels) && b.square && (b.n > 2 || bare || b.hollow || !isNumber(columns[0])):
	case 2*known > len(labels) && known >= 2 && b.n > 2 && (!isNumber(columns[0]) || b.n > widestList || bare && b.hollow):
	case known == 0 && numbered(columns, labels) && g.likely(b) && (bare || !cornered || g.forced):
		m.columns = nil
	case g.forced && g.request.Kind == rows.Demands && cornered && !slices.ContainsFunc(columns, g.request.NamesColumn) && !isNumber(labels[0]):
	default:
		return nil
	}
	return m
}

// unlabelled knows a matrix with labels on one side, or on none.
func (g *matrixGuess) unlabelled() (m *matrix, doubtful bool) {
	first := g.sample[0]
	if b := g.body(g.sample[1:], 0); b != nil && b.n == len(first.cells) && areLabels(first.cells) &&
		(g.likely(b) || g.request.Kind == rows.Demands && b.square && b.n > 3 && counts(first.cells, "")) {
		words := !slices.ContainsFunc(first.cells, isNumber)
		named := slices.ContainsFunc(first.cells, g.request.NamesColumn) || g.request.NamesEnds(first.cells, nil) && !b.hollow
		if g.forced && (g.whole || words) || words && !named || !words && counts(first.cells, "") && (b.n > 3 || b.symmetric) {
			return &matrix{body: *b, start: first.line, columns: first.cells}, b.n == 3 && (!words || !b.symmetric)
		}
	}
	if b := g.body(g.sample, 1); b != nil && g.likely(b) && areLabels(b.labels()) {
		words := !slices.ContainsFunc(b.labels(), isNumber)
		plain := g.forced || b.hollow && (b.n > 3 || b.symmetric)
		if words || plain && (g.whole || b.hollow && counts(b.labels(), "")) {
			return &matrix{body: *b, start: first.line - 1}, false
		}
	}
	if b := g.body(g.sample, 0); b != nil && b.square && (g.forced || b.n > 3 || b.hollow || b.n == 3 && b.binary) &&
		!slices.ContainsFunc(first.cells[1:], func(cell string) bool { return !isNumber(cell) && !isBlank(cell) }) &&
		(isNumber(first.cells[0]) || isBlank(first.cells[0]) || b.hollow && g.forced) {
		return &matrix{body: *b, start: first.line - 1}, b.n <= 3 || b.couldBeList()
	}
	return nil, false
}

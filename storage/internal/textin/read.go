// Package textin reads delimited text, METIS, Matrix Market, DIMACS and TNTP,
// and tells them apart by their content.
package textin

import (
	"context"
	"fmt"
	"io"
	"regexp"
	"sync"

	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/internal/rows"
	"github.com/cutsql/cutsql/storage/internal/feed"
)

// Read reads a text file in any of the formats.
func Read(ctx context.Context, input io.Reader, request *feed.Request) error {
	text := newLines(ctx, request.Source, decode(input))
	if text.err != nil {
		return text.err
	}
	if err := refuseForeign(text); err != nil {
		return err
	}
	pairs := request.Kind == rows.Edges || request.Kind == rows.Demands
	own := *request
	if own.Layout != model.List { // the others are settled here
		own.Layout = ""
	}
	konect, _ := konectKind(text.sample())
	layout, request := request.Layout, &own
	laidOut := request.Kind == rows.Edges && (layout == model.List || layout == model.Adjacency)
	var read func(*graphFile) error
	switch {
	case isMatrixMarket(text.sample()):
		read = readMatrixMarket
	case isTNTP(text.sample()):
		read = readTNTP
	case isDIMACS(text.sample()):
		read = readDIMACS
	case pairs && !laidOut && konect == "" && isMETIS(text):
		read = readMETIS
	case request.Kind == rows.Nodes && len(request.Weights) == 0 && isNodePositions(text.sample()):
		return readNodePositions(text, request)
	default:
		return readDelimited(text, request, layout)
	}
	if !pairs {
		return fmt.Errorf("%s holds a whole graph, not %s; read it as edges", request.Source, request.Kind)
	}
	return read(&graphFile{lines: text, request: request})
}

// konectStart matches the first line of a file of KONECT: its direction, and what its weights are.
var konectStart = pattern(`^% ?(sym|asym|bip)\s+(\w+)\s*$`)

// konectKind returns the two words of that line, or "".
func konectKind(sample *lines) (kind, weights string) {
	line, _ := sample.next()
	if match := konectStart().FindSubmatch(line); match != nil {
		return string(match[1]), string(match[2])
	}
	return "", ""
}

// pattern compiles a regular expression at its first use, and not at every start of a program.
func pattern(expression string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })
}

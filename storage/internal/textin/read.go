// Package textin reads delimited text, METIS, Matrix Market, DIMACS and TNTP,
// and tells them apart by their content.
package textin

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"regexp"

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
	if format := cmp.Or(foreignFormat(text.rest), foreignFormat(afterComments(text.sample()))); format != "" {
		return fmt.Errorf("%s looks like %s, which cutsql does not read; save its rows as CSV or Parquet", request.Source, format)
	}
	pairs := request.Kind == rows.Edges || request.Kind == rows.Demands
	own := *request
	own.Layout = ""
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
	case pairs && !laidOut && konectKind(text.sample()) == "" && isMETIS(text):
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

// afterComments returns the first line that is neither blank nor a comment, if it starts a section.
func afterComments(sample *lines) []byte {
	for line, ok := sample.next(); ok; line, ok = sample.next() {
		if line = bytes.TrimSpace(line); len(line) == 0 || isComment(line) || bytes.HasPrefix(line, []byte("/*")) {
			continue
		}
		if line[0] == '*' || line[len(line)-1] == '(' {
			return line
		}
		break
	}
	return nil
}

// konectKind returns sym, asym or bip if the first line is that of a file of KONECT.
func konectKind(sample *lines) string {
	line, _ := sample.next()
	if match := konectStart.FindSubmatch(line); match != nil {
		return string(match[1])
	}
	return ""
}

var (
	konectStart   = regexp.MustCompile(`^% ?(sym|asym|bip)\s+\w+\s*$`)
	sndlibSection = regexp.MustCompile(`^(META|NODES|LINKS|DEMANDS) \(\s*$`)
)

// foreignFormat names a text format that would otherwise pass for rows.
func foreignFormat(start []byte) string {
	if sndlibSection.Match(start[:min(len(start), 200)]) {
		return "SNDlib's native format"
	}
	start = bytes.ToLower(bytes.Join(bytes.Fields(start[:min(len(start), 200)]), nil))
	for _, sign := range [][2]string{
		{`{"`, "JSON"}, {"[{", "JSON"}, {"[[", "JSON"}, {"<?xml", "XML"}, {"<graphml", "XML"}, {"<gexf", "XML"},
		{"<!doctype", "HTML"}, {"<html", "HTML"}, {"*vertices", "Pajek"}, {"*network", "Pajek"},
		{"?sndlib", "SNDlib's native format"},
		{"graph[", "GML"}, {`creator"`, "GML"}, {"graph{", "DOT"}, {"digraph", "DOT"}, {"strictgraph", "DOT"},
		{"versionhttps://git-lfs", "a Git LFS pointer"},
	} {
		if bytes.HasPrefix(start, []byte(sign[0])) {
			return sign[1]
		}
	}
	return ""
}

// Package graphin reads the formats that describe a whole graph, with attributes
// on its nodes and edges: GraphML, GEXF, GML and node-link JSON.
//
// A file is parsed as a stream into columns, which are passed on at its end,
// since only then are its attributes, its direction and its nodes' names known.
package graphin

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"regexp"

	"github.com/cutsql/cutsql/internal/rows"
	"github.com/cutsql/cutsql/internal/words"
	"github.com/cutsql/cutsql/storage/internal/feed"
)

// Format is a format that Detect knows. The zero Format is none of them.
type Format struct {
	Name  string
	parse func(*document) error // nil for a format that is known only to be refused
}

var (
	// An object below a comment or a Markdown fence is refused as JSON, not read as rows.
	jsonObject = regexp.MustCompile(`^((//|\x60{3}).*\s+)*\{\s*["}]`)
	jsonList   = regexp.MustCompile(`^\[\s*\{`)
)

// Detect tells a file's format by its first bytes, which should be some kilobytes.
func Detect(start []byte) Format {
	decoder, err := decoderFor(start)
	if err == nil {
		start, _ = decoder.Bytes(start) // the last character may be cut short
	}
	switch start = bytes.TrimLeft(start, "\ufeff \t\r\n"); {
	case bytes.HasPrefix(start, []byte("<")):
		return detectXML(start)
	case jsonObject.Match(start):
		return Format{"node-link JSON", parseNodeLink}
	case jsonList.Match(start):
		return Format{Name: "a JSON list of records"}
	case isGML(start):
		return Format{"GML", parseGML}
	}
	return Format{}
}

// Read reads a file in this format. start is what Detect was given.
func (f Format) Read(ctx context.Context, input io.Reader, start []byte, request *feed.Request) error {
	switch {
	case f.parse == nil:
		return foreign(request.Source, f.Name)
	case request.Kind == rows.Terminals || request.Kind == rows.Failures:
		return fmt.Errorf("%s is %s, which holds a whole graph, not %s; list them in a table or a CSV file", request.Source, f.Name, request.Kind)
	}
	text, err := newSource(ctx, input, start)
	if err != nil {
		return fmt.Errorf("%s %w", request.Source, err)
	}
	d := &document{source: text, request: request, format: f.Name}
	if err := f.parse(d); err != nil {
		return err
	}
	if len(d.graphs) == 0 {
		return fmt.Errorf("%s is %s, but holds no graph", request.Source, f.Name)
	}
	if n := text.fallback.count; n > 0 {
		request.Note("read %s as Windows-1252, for not being UTF-8; save the file as UTF-8 if names look wrong", words.Count(n, "byte"))
	}
	if err := d.identify(); err != nil {
		return err
	}
	if !request.Kind.Paired() {
		return d.passNodes()
	}
	return d.passEdges()
}

func foreign(source, format string) error {
	return fmt.Errorf("%s is %s, which cutsql does not read; save its rows as CSV or Parquet, or its graph as GraphML", source, format)
}

package textin

import (
	"bytes"
	"fmt"
	"regexp"
)

const (
	notRead   = ", which cutsql does not read; save its rows as CSV or Parquet"
	sndlib    = "SNDlib's native format" + notRead
	pajek     = "Pajek" + notRead
	dot       = "DOT" + notRead
	otherJSON = `JSON, but not an object with "nodes" and "links" or "edges"; save its rows as CSV or Parquet`
	badStart  = ", but its start is damaged; correct it, or write it again"
)

// foreignStarts lists the text that would otherwise pass for rows, in lower case
// and without spaces. Whole GML, GraphML, GEXF and JSON do not get this far.
var foreignStarts = [][2]string{
	{`{"`, otherJSON}, {"[{", otherJSON}, {"[[", otherJSON},
	{"<?xml", "XML" + badStart}, {"<graphml", "GraphML" + badStart}, {"<gexf", "GEXF" + badStart},
	{"graph[", "GML" + badStart}, {`creator"`, "GML" + badStart},
	{"<!doctype", "HTML" + notRead}, {"<html", "HTML" + notRead},
	{"*vertices", pajek}, {"*network", pajek}, {"?sndlib", sndlib},
	{"graph{", dot}, {"digraph", dot}, {"strictgraph", dot}, {"strictdigraph", dot},
	{">>graph6<<", "graph6" + notRead}, {">>sparse6<<", "sparse6" + notRead}, {"nodedef>", "GDF" + notRead},
	{"versionhttps://git-lfs", "a Git LFS pointer; fetch the file itself with git lfs pull"},
}

// foreignHeads knows formats by their first two lines after any comments.
var foreignHeads = []struct {
	last   byte // of one of those lines; it spares other files the pattern
	head   string
	wayOut string
}{
	{'(', `^(META|NODES|LINKS|DEMANDS) \(\n`, sndlib},
	{'{', `^(strict )?(di)?graph\b.*\{\n`, dot},
	{'}', `^[^{\n]+ \d+\n(\S+|\(.*\)) \{.*\}\n`, "a multiline adjacency list of NetworkX, which cutsql does not read; write it with write_edgelist or write_graphml"},
}

// refuseForeign returns an error for a text format that is known and not read.
func refuseForeign(text *lines) error {
	head := firstLines(text.sample(), 2)
	starts := [][]byte{text.rest}
	if bytes.HasPrefix(head, []byte("*")) {
		starts = append(starts, head)
	}
	for _, start := range starts {
		start = bytes.ToLower(bytes.Join(bytes.Fields(start[:min(len(start), 200)]), nil))
		for _, format := range foreignStarts {
			if bytes.HasPrefix(start, []byte(format[0])) {
				return fmt.Errorf("%s looks like %s", text.source, format[1])
			}
		}
	}
	for _, format := range foreignHeads {
		if bytes.Contains(head, []byte{format.last, '\n'}) && regexp.MustCompile(format.head).Match(head) {
			return fmt.Errorf("%s looks like %s", text.source, format.wayOut)
		}
	}
	return nil
}

// firstLines returns up to n lines that are neither blank nor comments.
func firstLines(sample *lines, n int) (head []byte) {
	for line, ok := sample.next(); ok && n > 0; line, ok = sample.next() {
		if line = bytes.TrimSpace(line); len(line) > 0 && !isComment(line) && !bytes.HasPrefix(line, []byte("/*")) {
			head, n = append(append(head, line...), '\n'), n-1
		}
	}
	return head
}

package textin

import (
	"bytes"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/cutsql/cutsql/internal/rows"
	"github.com/cutsql/cutsql/internal/words"
)

// linkValues are the columns of a TNTP network after the two nodes.
var linkValues = strings.Fields("capacity length free_flow_time b power speed toll link_type")

var tntpStart = pattern(`(?i)^<(NUMBER OF|TOTAL OD|FIRST THRU|ORIGINAL HEADER|END OF METADATA)`)

func isTNTP(sample *lines) bool {
	tokens, _ := sample.tokens(nil, '~')
	return tntpStart().Match(bytes.Join(tokens, []byte(" ")))
}

// readTNTP reads a network or a trip table of the Transportation Networks collection.
func readTNTP(g *graphFile) error {
	g.request, g.beyond = g.request.Directed(), map[int64]bool{}
	metadata := map[string][]byte{}
	for {
		tokens, ok := g.tokens(nil, '~')
		if !ok {
			return g.ended("<END OF METADATA>")
		}
		key, value, ok := bytes.Cut(bytes.Join(tokens, []byte(" ")), []byte(">"))
		if !ok || len(key) == 0 || key[0] != '<' {
			return g.errorf("expected <END OF METADATA> before the data")
		}
		switch name := strings.ToUpper(string(key[1:])); name {
		case "NUMBER OF NODES", "NUMBER OF LINKS", "NUMBER OF ZONES", "TOTAL OD FLOW", "FIRST THRU NODE":
			metadata[name] = bytes.TrimSpace(value)
		case "END OF METADATA":
			if _, network := metadata["NUMBER OF LINKS"]; network {
				return readLinks(g, metadata)
			}
			return readTrips(g, metadata)
		}
	}
}

func readLinks(g *graphFile, metadata map[string][]byte) error {
	if err := g.declare(metadata["NUMBER OF NODES"], metadata["NUMBER OF LINKS"]); err != nil {
		return err
	}
	var found int64
	width, closed := 0, false
	var tokens [][]byte
	for line, ok := g.next(); ok; line, ok = g.next() {
		if tokens = splitTokens(tokens[:0], line); len(tokens) == 0 || tokens[0][0] == '~' {
			continue
		}
		last, hasEnd := bytes.CutSuffix(tokens[len(tokens)-1], []byte(";"))
		if tokens = tokens[:len(tokens)-1]; len(last) > 0 {
			tokens = append(tokens, last)
		}
		if found++; found == 1 {
			width, closed = max(3, min(len(tokens), 2+len(linkValues))), hasEnd
			if err := g.open(linkValues[:width-2]...); err != nil {
				return err
			}
		}
		if fields, _, _ := bytes.Cut(line, []byte(";")); len(tokens) < width && hasEnd { // only tabs show an empty field
			tokens = bytes.Split(bytes.TrimSuffix(bytes.TrimLeft(fields, " \t"), []byte("\t")), []byte("\t"))
			for i := range tokens {
				tokens[i] = trim(tokens[i])
			}
		}
		if len(tokens) < width || closed && !hasEnd {
			return g.errorf("the link is incomplete; the file is truncated or damaged")
		}
		if err := g.edgeOf(tokens[:width]); err != nil {
			return err
		}
	}
	if found == 0 {
		return g.ended("a link")
	}
	first, _ := rows.ParseNumeral(metadata["FIRST THRU NODE"])
	if err := closeZones(g, first); err != nil {
		return err
	}
	return g.finish(found)
}

// closeZones declares the nodes below the first that traffic may pass through.
func closeZones(g *graphFile, firstThru int64) error {
	if firstThru <= 1 || g.request.Kind != rows.Edges {
		return nil
	}
	zones, err := g.request.Declared(rows.Nodes).Open([]string{"node", "transit"})
	for v := int64(1); v < firstThru && v <= g.nodes && err == nil; v++ {
		if len(g.beyond) == 0 || g.marked(v) {
			g.mark(v)
			err = zones.Row(g.ctx, g.number, numeral(v), numeral(0))
		}
	}
	for _, v := range slices.Sorted(maps.Keys(g.beyond)) {
		if v < firstThru && err == nil {
			err = zones.Row(g.ctx, g.number, numeral(v), numeral(0))
		}
	}
	if err != nil {
		return err
	}
	return zones.Flush(g.ctx)
}

// trips reads "Origin 1" and then entries such as "2 : 100.0;".
type trips struct {
	*graphFile
	origin, zeros int64
	total         float64
}

func readTrips(g *graphFile, metadata map[string][]byte) error {
	if err := g.declare(metadata["NUMBER OF ZONES"], []byte("0")); err != nil {
		return err
	}
	if err := g.open(g.amount()); err != nil {
		return err
	}
	t := trips{graphFile: g}
	for line, ok := g.next(); ok; line, ok = g.next() {
		if err := t.line(line); err != nil {
			return err
		}
	}
	if g.err != nil || t.origin == 0 {
		return g.ended("an origin")
	}
	// Published totals are a little off, since the entries were rounded later.
	stated := rows.ParseNumber(metadata["TOTAL OD FLOW"])
	if off := math.Abs(t.total - stated); off > 1e-4*stated {
		return fmt.Errorf("%s has %.10g trips, but its <TOTAL OD FLOW> is %.10g: it is truncated or damaged, or that line needs correcting",
			g.source, t.total, stated)
	} else if off > 1e-9*stated {
		g.request.Note("the trips sum to %.10g, where <TOTAL OD FLOW> says %.10g", t.total, stated)
	}
	if t.zeros > 0 {
		g.request.Note("left out %s without trips", words.Count(int(t.zeros), "pair"))
	}
	return g.finish(0)
}

func (t *trips) line(line []byte) (err error) {
	token, rest := cutToken(line)
	if len(token) == 0 || token[0] == '~' {
		return nil
	}
	if bytes.EqualFold(token, []byte("Origin")) {
		token, line = cutToken(rest)
		if t.origin, err = t.node(token); err != nil {
			return err
		}
	}
	for line = bytes.TrimSpace(line); len(line) > 0; line = bytes.TrimSpace(line) {
		entry, rest, closed := bytes.Cut(line, []byte(";"))
		zone, value, paired := bytes.Cut(entry, []byte(":"))
		if !closed || !paired || t.origin == 0 {
			return t.errorf("expected entries such as \"2 : 100.0;\" after an Origin, not %s; the file is truncated or damaged", rows.Text(entry))
		}
		if err := t.entry(bytes.TrimSpace(zone), bytes.TrimSpace(value)); err != nil {
			return err
		}
		line = rest
	}
	return nil
}

func (t *trips) entry(zone, value []byte) error {
	v, err := t.node(zone)
	if err != nil {
		return err
	}
	amount := rows.ParseNumber(value)
	if t.total += amount; amount == 0 {
		t.zeros++
		return nil
	}
	return t.edge(t.origin, v, value)
}

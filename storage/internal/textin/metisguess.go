package textin

import (
	"bytes"
	"strconv"

	"github.com/cutsql/cutsql/internal/rows"
)

// isMETIS tells METIS from a list of edges, both of which are lines of integers.
// A list's lines are equally long; in METIS every neighbour names the node back.
// A file that starts like METIS counts as such, so that a truncated one is refused.
func isMETIS(text *lines) bool {
	sample := text.sample()
	cutOff := text.rest[len(sample.rest):]
	header, _ := sample.tokens(nil, '%')
	layout, ok := parseMETISHeader(header)
	if !ok {
		return false
	}
	nodes, _ := strconv.ParseFloat(string(header[0]), 64)
	edges, _ := strconv.ParseFloat(string(header[1]), 64)
	s, ok := surveyMETIS(sample, layout, nodes, len(header))
	switch {
	case !ok || float64(s.lines) > nodes+1:
		return false
	case edges == 0 && s.arcs == 0 && s.unlike == 0 && s.lines >= 2 && (float64(s.lines) >= nodes-1 || text.input != nil): // a blank line for each node
		return true
	case len(cutOff) > sampleSize/4:
		return len(bytes.Trim(cutOff, "0123456789 \t")) == 0
	case float64(s.arcs) == 2*edges && float64(s.lines) == nodes && edges > 0: // so is a cycle below its counts
		return s.sound || s.unlike > 0 || len(header) > 2
	case s.unlike == 0:
		return s.sound && s.mirrored > 0 && float64(s.arcs) < 2*edges
	}
	return s.sound || s.ragged
}

// metisSurvey is what the first lines look like as METIS.
type metisSurvey struct {
	lines    int64 // up to the last that is not blank, or is a node's
	arcs     int
	unlike   int  // lines of another length than the header, blank ones apart
	ragged   bool // lines after the header differ in length
	sound    bool // nothing breaks the format's rules
	mirrored int  // arcs between nodes whose lines were seen
}

func surveyMETIS(sample *lines, layout metisLayout, nodes float64, headerWidth int) (s metisSurvey, ok bool) {
	var tokens [][]byte
	var arcs [][2]int64
	step, width, u := 1, 0, int64(0)
	if s.sound = true; layout.capacities {
		step = 2
	}
	for line, ok := adjacency(sample); ok; line, ok = adjacency(sample) {
		if u, tokens = u+1, splitTokens(tokens[:0], line); len(tokens) > 0 || float64(u) <= nodes {
			s.lines = u
		}
		if len(tokens) == 0 {
			continue
		}
		if len(tokens) != headerWidth {
			s.unlike++
		}
		s.ragged, width = s.ragged || width > 0 && len(tokens) != width, len(tokens)
		for i := layout.skipped(); i < len(tokens); i += step {
			v, whole := rows.ParseNumeral(tokens[i])
			if !whole && len(arcs) < 2 {
				return s, false
			}
			s.sound = s.sound && v >= 1 && float64(v) <= nodes && v != u
			arcs = append(arcs, [2]int64{u, v})
		}
	}
	var balance uint64
	for _, arc := range arcs {
		// The last line may be cut short, and so proves nothing.
		if max(arc[0], arc[1]) < s.lines {
			s.mirrored, balance = s.mirrored+1, balance+mirror(arc[0], arc[1], 1)
		}
	}
	s.arcs, s.sound = len(arcs), s.sound && balance == 0
	return s, true
}

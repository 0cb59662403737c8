package feed

import (
	"slices"
	"strings"
)

// marks are the parts by which the names of two ends differ, the most telling first.
var marks = [][2]string{
	{"from", "to"}, {"src", "dst"}, {"source", "target"}, {"source", "destination"}, {"source", "dest"}, {"src", "dest"}, {"src", "tgt"},
	{"origin", "destination"}, {"origin", "dest"}, {"orig", "dest"}, {"start", "end"}, {"begin", "end"}, {"upstream", "downstream"},
	{"tail", "head"}, {"left", "right"}, {"parent", "child"}, {"sender", "receiver"}, {"sending", "receiving"}, {"inlet", "outlet"},
	{"von", "nach"}, {"origen", "destino"}, {"origine", "destination"},
	{"hv", "lv"}, {"in", "out"}, {"us", "ds"},
	{"0", "1"}, {"1", "2"}, {"a", "b"}, {"o", "d"}, {"f", "t"}, {"i", "j"}, {"u", "v"}, {"a", "z"},
}

var (
	// nodeWords in a stem speak for ids, and measureWords at its end against them.
	nodeWords    = strings.Fields("node bus vertex station site junction router switch host stop zone taz end point city airport device")
	measureWords = strings.Fields("time date timestamp year month day hour at lat latitude lon lng longitude coord kv voltage mw mva " +
		"capacity cap weight cost distance length elevation height depth pressure offset position")
	measureLetters = strings.Fields("x y z t p q")
)

// namePair is two columns whose names differ only in a mark, as bus0 and bus1 do.
type namePair struct {
	ends [2]int
	stem string
	firm bool // the mark is a word, or the stem names nodes
}

// namePairs returns the pairs among plain names, the firm ones first.
func namePairs(names []string) []namePair {
	index := map[string]int{}
	for at, name := range slices.Backward(names) {
		index[name] = at
	}
	var firm, weak []namePair
	for _, mark := range marks {
		for at, name := range names {
			for cut := range min(len(name), maxNameBytes) {
				before := name[:cut]
				after, marked := strings.CutPrefix(name[cut:], mark[0])
				if !marked {
					continue
				}
				other, found := index[before+mark[1]+after]
				pair := namePair{ends: [2]int{at, other}, stem: before + after}
				pair.firm = len(mark[0]) > 2 || namesNodes(pair.stem)
				_, continues := index[before+string(rune(mark[1][0]+1))+after] // as col1, col2, col3 do
				_, follows := index[before+string(rune(mark[0][0]-1))+after]
				switch {
				case !found || isMeasure(pair.stem) || strings.ContainsAny(pair.stem, "0123456789"):
				case pair.firm:
					firm = append(firm, pair)
				case !continues && !follows && len(mark[0]) == 1: // bytes_in and bytes_out are no ends
					weak = append(weak, pair)
				}
			}
		}
	}
	return append(firm, weak...)
}

// maxNameBytes is how far into a name a mark is looked for.
const maxNameBytes = 64

func namesNodes(stem string) bool {
	return slices.ContainsFunc(nodeWords, func(word string) bool { return strings.Contains(stem, word) })
}

func isMeasure(stem string) bool {
	return slices.Contains(measureLetters, stem) || slices.ContainsFunc(measureWords, func(word string) bool {
		return stem == word || len(word) > 3 && strings.HasSuffix(stem, word) || len(word) == 3 && strings.HasPrefix(stem, word) && len(stem) < 7
	})
}

// NamesEnds reports whether two cells of a first row differ only in a mark such
// as from and to. Ids may do so too, as n1 and n2 do, but then others have their stem.
func (r *Request) NamesEnds(cells []string, below [][]string) bool {
	names := make([]string, len(cells))
	for at, cell := range cells {
		names[at] = plain(cell)
	}
	return r.Kind.Paired() && slices.ContainsFunc(namePairs(names), func(pair namePair) bool {
		if pair.stem == "" { // such as sender and receiver
			return pair.firm
		}
		return len(pair.stem) > 2 && !slices.ContainsFunc(below, func(row []string) bool {
			return slices.ContainsFunc(pair.ends[:], func(at int) bool { return at < len(row) && strings.Contains(plain(row[at]), pair.stem) })
		})
	})
}

// NamesRoles reports whether two cells of a first row say what a node is, as person and friend do.
func (r *Request) NamesRoles(cells []string) bool {
	others := slices.DeleteFunc(slices.Clone(cells), func(cell string) bool { return slices.Contains(roleNames, plain(cell)) })
	return r.Kind.Paired() && len(cells)-len(others) >= 2
}

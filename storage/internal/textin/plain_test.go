package textin

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/cutsql/cutsql/internal/rows"
)

func TestPlainLinesAreThoseThatAPatternAccepts(t *testing.T) {
	const number = `(0|[1-9]\d{0,8})`
	patterns := map[byte]*regexp.Regexp{
		',':    regexp.MustCompile(fmt.Sprintf(`^%s,%[1]s\r?\n$`, number)),
		spaces: regexp.MustCompile(fmt.Sprintf(`^[ \t]*%s[ \t]+%[1]s[ \t]*\r?\n$`, number)),
	}
	pieces := []string{"7", "0", "42", "123456789", ",", ",", " ", " ", "\t", "\r", "-", ".", "#"}
	random, accepted := rand.New(rand.NewPCG(1, 1)), 0
	for range 20_000 {
		var line []byte
		for range random.IntN(6) {
			line = append(line, pieces[random.IntN(len(pieces))]...)
		}
		line = append(line, '\n')
		for delimiter, pattern := range patterns {
			var got numerals
			var want []int32
			if match := pattern.FindSubmatch(line); match != nil {
				for _, field := range slices.Concat(match[1:], match[1:]) {
					x, _ := strconv.Atoi(string(field))
					want = append(want, int32(x))
				}
				accepted++
			}
			if got.parse(bytes.Repeat(line, 2), delimiter, 2); !slices.Equal(got.values, want) || got.whole != (want != nil) {
				t.Fatalf("%q twice, split at %q: got %+v, want %v", line, delimiter, got, want)
			}
		}
	}
	if accepted < 100 {
		t.Errorf("only %d lines were plain", accepted)
	}
}

// A file this large is read in blocks, with its odd lines one by one in between.
func TestLargeFilesGiveEveryRowAndTheLineOfAnError(t *testing.T) {
	const nodes = 60_000
	list, ring := []string{"src,dst,capacity"}, []string{fmt.Sprint(nodes, " ", nodes, " 1"), fmt.Sprintf("2 1 %d 5", nodes)}
	var listed []string
	joined := []string{"1 2 1", fmt.Sprintf("1 %d 5", nodes)}
	for v := 2; v <= nodes; v++ {
		row := fmt.Sprintf("%d %d %d", v-1, v, v%7)
		list, listed = append(list, strings.ReplaceAll(row, " ", ",")), append(listed, row)
		if v == nodes {
			ring = append(ring, fmt.Sprintf("1 5 %d %d", v-1, v-1))
			break
		}
		ring, joined = append(ring, fmt.Sprintf("%d %d  %d\t%d ", v-1, v-1, v+1, v)), append(joined, fmt.Sprintf("%d %d %d", v, v+1, v))
	}
	with := func(lines []string, at int, line, end string) string {
		return strings.Join(slices.Replace(slices.Clone(lines), at, at+1, line), end) + end
	}
	check(t, rows.Edges, []example{
		{name: "quoted", text: with(list, 30_000, `"30000", 30001,6`, "\r\n"), want: strings.Join(listed, ", ")},
		{name: "ragged", text: with(list, 50_000, "1,2", "\n"), says: "line 50001: the row"},
		{name: "comment", text: with(ring, 20_000, "% a remark\n"+ring[20_000], "\n"), want: strings.Join(joined, ", ")},
		{name: "stranger", text: with(ring, 50_000, "60001 1", "\n"), says: "line 50001: \"60001\" is not one of the nodes"},
		{name: "one way", text: with(ring, 50_000, "49999 49999 50001 7", "\n"), says: "each edge must stand on the lines of both"},
	})
}

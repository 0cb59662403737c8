package textin

import (
	"fmt"
	"math/rand/v2"
	"runtime"
	"strings"
	"testing"

	"github.com/cutsql/cutsql/internal/rows"
)

const (
	metisPath = "% a path, and node 4 alone\n4 2\n2\n1 3\n% here too\n2\n\n"
	market    = "%%MatrixMarket matrix coordinate real general\n% remark\n4 4 2\n1 2 0.5\n3 2 7\n"
	flow      = "c remark\np max 4 2\nn 1 s\nn 3 t\na 1 2 5\na 2 3 7\n"
	network   = "<NUMBER OF NODES> 4\n<NUMBER OF LINKS> 2\n<END OF METADATA>\n~ a b c\n1 2 5 9 ;\n\t2\t3\t7\t9;\n"
	tripTable = "<NUMBER OF ZONES> 4\n<TOTAL OD FLOW> 12.0\n<END OF METADATA>\nOrigin 1\n1 : 0.0; 2 : 5;\nOrigin 2\n 3 : 7;\n"
)

var formatExamples = []example{
	{"METIS", metisPath, "1 2, 2 3 | 4", ""},
	{"METIS with CRLF", strings.ReplaceAll(metisPath, "\n", "\r\n"), "1 2, 2 3 | 4", ""},
	{"METIS with capacities", "3 2 001\n2 5\n1 5 3 7\n2 7\n", "1 2 5, 2 3 7", ""},
	{"METIS with weights", "3 1 11\n4 2 5\n6 1 5\n8\n", "1 2 5 | 1 4, 2 6, 3 8", ""},
	{"METIS with sizes and two weights", "2 1 110 2\n9 4 1 2\n9 6 1 1\n", "1 2 | 1 4 1, 2 6 1", "sizes"},
	{"METIS of a cycle", "4 4\n2 4\n1 3\n2 4\n1 3\n", "1 2, 1 4, 2 3, 3 4", ""},
	{"METIS of one edge", "2 1\n2\n1\n", "1 2", ""},
	{"a list like METIS", "3 1\n1 2\n2 3\n", "3 1, 1 2, 2 3", ""},
	{"a list of one edge", "3 1\n", "3 1", ""},
	{"a list with capacities", "9 5 1\n2 3 1\n3 4 1\n", "9 5 1, 2 3 1, 3 4 1", ""},
	{"METIS with one-sided edges", "3 2\n2 3\n1\n2\n", "", "both its nodes"},
	{"METIS with two weights for an edge", "2 1 1\n2 5\n1 6\n", "", "with one weight"},
	{"METIS with a wrong count", "3 5\n2\n1 3\n2\n", "", "has 2 edges, but its header declares 5"},
	{"METIS with a wrong node", "3 2\n2\n1 9\n2\n", "", `line 3: "9" is not one of the nodes 1 to 3`},
	{"METIS with a loop", "3 2\n1 2\n1 3\n2\n", "", "own neighbour"},
	{"METIS with a line too many", "2 1\n2\n1\n1 2\n", "", "declares only 2 nodes"},
	{"METIS of a trillion nodes", "1000000000000 1\n2\n1\n", "", "limit is 1000000000"},

	{"Matrix Market", market, "1 2 '0.5', 3 2 7 | 4", ""},
	{"a banner after a remark", "% mine\n" + strings.Replace(market, " ", "\u00a0", 1), "1 2 '0.5', 3 2 7 | 4", ""},
	{"a pattern", "%%matrixmarket MATRIX coordinate pattern symmetric\n2 2 1\n2 1\n", "2 1", ""},
	{"a dense matrix", "%%MatrixMarket matrix array real general\n1 1\n1\n", "", "sparse"},
	{"an oblong matrix", "%%MatrixMarket matrix coordinate pattern general\n2 3 1\n1 3\n", "", "square"},
	{"a matrix of a trillion nodes", strings.Replace(market, "4 4", "1000000000000 1000000000000", 1), "", "limit"},
	{"a matrix of nearly all isolated nodes", strings.Replace(market, "4 4", "900000000 900000000", 1), "", "without an edge"},
	{"a matrix that claims a billion entries", strings.Replace(market, "4 4 2", "1000000000 1000000000 1000000000", 1), "", "truncated"},

	{"DIMACS flow", flow, "1 2 5 1, 2 3 7 1 | 4 | 1 's', 3 't'", ""},
	{"DIMACS colouring", "p edge 3 1\nn 2 5\ne 1 2\n", "1 2 | 2 5, 3", ""},
	{"DIMACS paths", "p sp 2 1\na 1 2 99\n", "1 2", `did not use "length"`},
	{"DIMACS costs", "p min 2 1\nn 1 4\na 1 2 0 5 99\n", "1 2 5 1", "supplies"},
	{"DIMACS with a strange line", flow + "q 1\n", "", "line 7"},

	{"TNTP network", network, "1 2 5 1, 2 3 7 1 | 4", ""},
	{"TNTP trips", tripTable, "1 2 5 1, 2 3 7 1 | 4", "1 pair without trips"},
	{"TNTP without its end of metadata", "<NUMBER OF NODES> 4\n1 2 5 ;\n", "", "END OF METADATA"},
}

func TestGraphFormats(t *testing.T) {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	check(t, rows.Edges, formatExamples)
	if runtime.ReadMemStats(&after); after.TotalAlloc-before.TotalAlloc > 16<<20 {
		t.Errorf("headers made the readers allocate %d bytes", after.TotalAlloc-before.TotalAlloc)
	}
}

func TestDemandsDeclareNoNodes(t *testing.T) {
	check(t, rows.Demands, []example{{"TNTP trips", tripTable, "1 2 5, 2 3 7", ""}})
}

// Once enough of a file is there to tell its format, no part passes for the whole.
func TestTruncatedGraphFilesAreRefused(t *testing.T) {
	for text, telling := range map[string]string{
		"5 5 1\n2 1 3 1\n1 1 3 1\n1 1 2 1 4 12\n3 12 5 34\n4 34\n": "5 5 1\n2 1 3 1",
		"5 5\n2 5\n1 3\n2 4\n3 5\n1 4\n":                           "5 5\n2 5\n1 3\n2",
		market:                                                     "%%MatrixMarket", flow: "c remark\np max 4 2", network: "<NUMBER OF", tripTable: "<NUMBER OF",
	} {
		for end := len(telling); end < len(text)-1; end++ {
			if got, err := read(t, rows.Edges, strings.NewReader(text[:end])); err == nil {
				t.Errorf("%q gave %s", text[:end], got)
			}
		}
	}
}

func TestLargeMETISAndListsAreToldApart(t *testing.T) {
	const n = 60_000
	order := rand.New(rand.NewPCG(1, 1)).Perm(n)
	around := make([]string, n)
	var list, leaves strings.Builder
	for i, v := range order {
		around[v] = fmt.Sprintln(order[(i+1)%n]+1, order[(i+n-1)%n]+1)
		fmt.Fprintln(&list, v+1, order[(i+1)%n]+1)
		fmt.Fprint(&leaves, i+2, " ")
	}
	for name, c := range map[string]struct {
		text  string
		edges int
	}{
		"a cycle":                         {fmt.Sprintln(n, n) + strings.Join(around, ""), n},
		"a star":                          {fmt.Sprintln(n+1, n) + leaves.String() + strings.Repeat("\n1", n), n},
		"a list that starts like a cycle": {fmt.Sprintln(n, n) + list.String(), n},
	} {
		if got, err := read(t, rows.Edges, strings.NewReader(c.text)); err != nil || len(got.Rows[rows.Edges]) != c.edges {
			t.Errorf("%s: %d edges, %v", name, len(got.Rows[rows.Edges]), err)
		}
	}
}

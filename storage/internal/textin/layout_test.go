package textin

import (
	"fmt"
	"strings"
	"testing"

	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/internal/rows"
	"github.com/cutsql/cutsql/storage/internal/feed"
	"github.com/cutsql/cutsql/storage/internal/feed/feedtest"
)

const (
	triangle       = "'P' 'Q' 4, 'P' 'R' 2, 'Q' 'R' 7"
	labelledSquare = ";P;Q;R\nP;0;4;2\nQ;4;0;7\nR;2;7;0\n"
)

var exportExamples = []example{
	{"a matrix", labelledSquare, triangle, "symmetric"},
	{"a word in the corner", "from/to" + labelledSquare, triangle, "3 × 3 matrix"},
	{"a title and padding", "Links\n" + strings.ReplaceAll(labelledSquare, "\n", ";\n"), triangle, "1 line above"},
	{"no corner", "  P Q R\nP 0 4 2\nQ 4 0 7\nR 2 7 0\n", triangle, "matrix"},
	{"no row labels", "P;Q;R\n0;4;2\n4;0;7\n2;7;0\n", triangle, "matrix"},
	{"no column labels", "P,0,4,2\nQ,4,0,7\nR,2,7,0\n", triangle, "matrix"},
	{"rows in another order", ";P;Q;R\nR;2;7;0\nP;0;4;2\nQ;4;0;7\n", triangle, "symmetric"},
	{"a triangle", ",P,Q,R\nP,-,4,2\nQ,,-,7\nR,,,-\n", triangle, "one triangle"},
	{"totals", ",P,Q,R,All\nP,0,4,2,6\nQ,4,0,7,11\nR,2,7,0,9\nAll,6,11,9,26\n", triangle, "totals"},
	{"a matrix with direction", ",0,1,2\n0,5,1.5,0\n1,2,0,0\n2,0,0,0\n", "0 1 1.5 1, 1 0 2 1 | 2", "not symmetric"},
	{"a matrix of R", `"","V1","V2","V3"` + "\n\"1\",0,1,0\n\"2\",1,0,3\n\"3\",0,3,0\n", "1 2 1, 2 3 3", "matrix"},
	{"numbers above the columns", "0,1,2,3\n0,1,0,0\n1,0,1,0\n0,1,0,1\n0,0,1,0\n", "0 1 1, 1 2 1, 2 3 1", "matrix"},
	{"a larger square", "0 1 0 0\n1 0 1 0\n0 1 0 0\n0 0 0 0\n", "1 2 1, 2 3 1 | 4", "nodes 1 to 4"},
	{"labels in two cases", strings.Replace(labelledSquare, "Q;4", "q;4", 1), triangle, "differ in case"},
	{"two rows of labels", "Sites;;;Links\n" + "x;P;Q;R\nP;0;4;2\nQ;4;0;7\nR;2;7;0\n", triangle, "above"},
	{"a column of remarks", "x;P;Q;R;y\nP;0;4;2;a\nQ;4;0;7;b\nR;2;7;0;c\n", "", "a matrix with other columns"},
	{"a row of totals", "code,p,q,weight\nL1,1,2,3\nL2,2,3,4\nTotal,3,5,7\n", "1 2 3, 2 3 4, 3 5 7", "word for totals"},
	{"a small square", "0,4,2\n4,0,7\n2,7,0\n", "", "--layout matrix or --layout list"},
	{"a matrix that is cut short", strings.TrimSuffix(labelledSquare, "R;2;7;0\n"), "", "2 rows do not match its 3 columns"},
	{"a negative entry", strings.Replace(labelledSquare, "7", "-7", 1), "", `line 3: "-7", in column 3 of the matrix`},
	{"a square that may be a list", "1 2 5 9\n2 3 6 9\n3 4 7 9\n4 1 8 9\n", "1 2, 2 3, 3 4, 4 1", "--layout matrix reads"},
	{"a square with a diagonal", "9 5 0 0\n0 9 6 0\n0 0 9 7\n8 0 0 9\n", "1 2 5 1, 2 3 6 1, 3 4 7 1, 4 1 8 1", "4 × 4 matrix"},
	{"numbers before the rows", "5,0,4,2\n6,4,0,7\n7,2,7,0\n", "5 6 4, 5 7 2, 6 7 7", "3 × 3 matrix"},
	{"the size above a matrix", "4\n0 1 0 0\n1 0 1 0\n0 1 0 1\n0 0 1 0\n", "1 2 1, 2 3 1, 3 4 1", "1 line above"},
	{"a 0 in the corner", "0,1,2,3\n1,0,5,0\n2,0,0,6\n3,7,0,0\n", "1 2 5 1, 2 3 6 1, 3 1 7 1", "3 × 3 matrix"},
	{"distances along a path", "0,1,2,3\n1,0,1,2\n2,1,0,1\n3,2,1,0\n", "1 2 1, 1 3 2, 1 4 3, 2 3 1, 2 4 2, 3 4 1", "4 × 4 matrix"},
	{"columns that R renamed", "zone,New.York,X7,R\nNew York,0,4,2\n7,4,0,7\nR,2,7,0\n", "'New York' 7 4, 'New York' 'R' 2, 7 'R' 7", "symmetric"},
	{"a list of three", "1,2,5\n2,3,6\n3,1,7\n", "1 2 5, 2 3 6, 3 1 7", ""},
	{"a named list of three", "p,q,r\n1,2,5\n2,3,6\n3,1,7\n", "1 2, 2 3, 3 1", "ends: p, q"},
	{"a square with a header", "# src dst w t\n1 2 5 9\n2 3 6 9\n3 4 7 9\n4 1 8 9\n", "1 2 5, 2 3 6, 3 4 7, 4 1 8", ""},

	{"dicts", "a b {'weight': 9}\nb c {'name': 'x, y: }', 'weight': np.float64(3.5)}\na c {}\n", "'a' 'b' 9, 'b' 'c' 3.5, 'a' 'c' 1", "1 row without the attribute"},
	{"empty dicts", "0 1 {}\n1 2 {}\n", "0 1, 1 2", ""},
	{"dicts after commas", "New York,b,{'pos': (1, 2), 'capacity': 2}\n", "'New York' 'b' 2", ""},
	{"dicts and tuples", "(0, 'a b') (0, 1) {'weight': 2}\n", "'(0, 'a b')' '(0, 1)' 2", ""},
	{"a dict that is cut short", "a b {'weight': 9}\nb c {'wei", "", "line 2: expected two nodes and a dict"},
	{"tuples", "(0, 0) (0, 1) 5\n(0, 1) (1, 1) 2\n", "'(0, 0)' '(0, 1)' 5, '(0, 1)' '(1, 1)' 2", ""},
	{"tuples among commas", "(0, 0),(0, 1)\n(0, 1),((1, 1), 2)\n", "'(0, 0)' '(0, 1)', '(0, 1)' '((1, 1), 2)'", ""},
	{"rows that may be neighbours", "a;b;c\nb;c;d\nd;a;c\n", "'a' 'b', 'b' 'c', 'd' 'a'", "--layout adjacency"},
	{"rows of any length", "a,b,c\nb,c\nc,d\n", "", "--layout adjacency"},
	{"R's row names", "\"from\" \"to\" \"weight\"\n\"1\" 1 2 5\n\"2\" 2 3 6\n", "1 2 5, 2 3 6", "row's name"},
	{"R's row names under other names", "\"p\" \"q\"\n\"x\" \"a\" \"b\"\n\"y\" \"b\" \"c\"\n", "'a' 'b', 'b' 'c'", "row's name"},
	{"R's row names without quotes", "from\tto\tweight\n1\t7\t8\t5\n2\t8\t9\t6\n", "7 8 5, 8 9 6", "row's name"},
	{"a header that lacks its last name", "src dst\n1 2 5\n2 3 6\n", "", "has 3 fields"},
	{"the index of pandas", ",0,1\n0,a,b\n1,c,d\n", "'a' 'b', 'c' 'd'", ""},
	{"a pair of names above words", "cable,site_a,site_b\nx,Oslo,Rome\ny,Rome,Bern\n", "'Oslo' 'Rome', 'Rome' 'Bern'", "ends: site_a, site_b"},
	{"ids like a pair of names", "site1,site2\nsite3,site4\n", "'site1' 'site2', 'site3' 'site4'", "read line 1 as a row"},
	{"names of rows and no header", "L1,1,2,300\nL2,2,3,400\nL3,3,1,500\n", "1 2, 2 3, 3 1", "ends: column 2, column 3"},
	{"rows that begin with #", "link,src,dst,capacity\n# 1,a,b,1\n# 2,\"b,\",c,2\nx,c,d,2\n", "'c' 'd' 2", "skipped 2 comments with as many fields"},
	{"KONECT's two sides", "% bip unweighted\n% 2 2 2\n1 2\n2 1\n", "'L1' 'R2', 'L2' 'R1'", "bipartite"},
	{"KONECT's weights and times", "% sym posweighted\n1 2 5 1700\n2 3 6 1800\n", "1 2 5, 2 3 6", "the third column is the capacity"},
	{"the size of a sparse matrix in a comment", "%%MatrixMarket matrix coordinate pattern symmetric\n%4 4 2\n2 1\n3 2\n", "2 1, 3 2 | 4", ""},
	{"the counts of a cycle", "3 3\n1 2\n2 3\n3 1\n", "1 2, 2 3, 3 1", "skipped line 1, as the counts"},
	{"counts", "3 4\n0 1\n1 2\n2 0\n1 0\n", "0 1, 1 2, 2 0, 1 0", "skipped line 1, as the counts"},
	{"counts above capacities", "3 2\n1 2 5\n2 3 6\n", "1 2 5, 2 3 6", "skipped line 1, as the counts"},
	{"the counts of a sparse matrix", "3 3 2\n1 2 5\n2 3 6\n", "1 2 5, 2 3 6", "skipped line 1, as the counts"},
	{"counts that may be an edge", "4 3\n3 2\n2 1\n1 0\n", "4 3, 3 2, 2 1, 1 0", "read line 1 as an edge"},
	{"METIS without edges", "4 0\n\n\n\n\n", "1, 2, 3, 4", ""},
	{"one edge to node 0", "4 0\n\n", "4 0", ""},
	{"DIMACS with a generator's lines", "p edge 2 1\nd 2 L2\nx MINLENGTH 3\nv 0.1 0.2\nv 1 1\ne 1 2\n", "1 2", "d, v and x"},
	{"TNTP with ids of its own", "<NUMBER OF NODES> 3\n<FIRST THRU NODE> 8\n<NUMBER OF LINKS> 2\n<END OF METADATA>\n\t7\t50\t5\t1\t2\t;\n\t50\t2\t6\t\t2\t;\n", "7 50 5 1, 50 2 6 1 | 2 0, 7 0", ""},
	{"TNTP with a node too many", "<NUMBER OF NODES> 2\n<NUMBER OF LINKS> 2\n<END OF METADATA>\n1 2 5 ;\n2 9 5 ;\n", "", "has 3 nodes, such as 9"},
	{"Pajek", "% a remark\n*Vertices 2\n1 \"a\"\n", "", "Pajek"},
	{"DOT with a name", "graph G {\na -- b\n}\n", "", "DOT"},
	{"sparse6", ">>sparse6<<:Fa@x^\n", "", "sparse6"},
	{"NetworkX's multiline lists", "# a remark\na 1\nb {}\nb 0\n", "", "multiline adjacency list"},
	{"SNDlib", "?SNDlib native format; type: network; version: 1.0\n", "", "SNDlib"},
	{"SNDlib without its first line", "# network\n\nNODES (\n  a ( 1 2 )\n)\n", "", "SNDlib"},
}

func TestExportsOfOtherTools(t *testing.T) {
	check(t, rows.Edges, exportExamples)
	check(t, rows.Demands, []example{
		{"a matrix", labelledSquare, "'P' 'Q' 4, 'P' 'R' 2, 'Q' 'P' 4, 'Q' 'R' 7, 'R' 'P' 2, 'R' 'Q' 7", "from its row's node"},
		{"zones above the columns", "1,2,3,4\n9,5,0,0\n0,9,0,0\n0,0,9,0\n0,0,6,9\n", "1 2 5, 4 3 6", "4 × 4 matrix"},
		{"more zones than declared", "<NUMBER OF ZONES> 1\n<END OF METADATA>\nOrigin 70\n80 : 5; 90 : 6;\n", "70 80 5, 70 90 6", ""},
		{"some origins", "origin,P,Q,R\nP,9,4,0\nR,2,0,0\n", "'P' 'Q' 4, 'R' 'P' 2", "diagonal"},
	})
	check(t, rows.Nodes, []example{
		{"TNTP without a header", "1 50000 510000 ;\n2\t-96.5\t43;\n", "1 50000 510000, 2 '-96.5' 43", "node, x and y"},
	})
}

func TestTheUsersLayoutAndDirection(t *testing.T) {
	for _, c := range []struct {
		layout     model.Layout
		direction  model.Direction
		text, want string
	}{
		{model.Square, "", "0,4,2\n4,0,7\n2,7,0\n", "1 2 4, 1 3 2, 2 3 7"},
		{model.Square, model.Directed, "0,4\n4,0\n", "1 2 4, 2 1 4"},
		{model.Square, model.Undirected, "1,4\n3,1\n", "1 2 4, 2 1 3"},
		{model.Square, "", "src,dst\n1,2\n2,3\n", "1 2, 2 3"},
		{model.Square, "", "1,2\n2,3\n3,1\n4,1\n", "is no square of numbers"},
		{model.List, "", "0,4,2\n4,0,7\n2,7,0\n", "0 4 2, 4 0 7, 2 7 0"},
		{model.List, "", "3 4\n0 1\n1 2\n2 0\n1 0\n", "3 4, 0 1, 1 2, 2 0, 1 0"},
		{model.Adjacency, "", "a;b;c\nb;c;d\nd;a;c\n", "'a' 'b', 'a' 'c', 'b' 'c', 'b' 'd', 'd' 'a', 'd' 'c'"},
		{model.Adjacency, "", "# a remark, or two\n1 2 3\n2 3\n3\n4\n", "1 2, 1 3, 2 3 | 4"},
		{model.Adjacency, "", "a: b, c\nb: a\nc: a\n", "'a' 'b', 'a' 'c'"},
	} {
		got := &feedtest.Recorder{}
		err := Read(t.Context(), strings.NewReader(c.text), &feed.Request{Sink: got, Layout: c.layout, Direction: c.direction})
		if err == nil && got.String() != c.want || err != nil && !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q as %s: got %s and %v", c.text, c.layout, got, err)
		}
	}
}

func TestDemandsBetweenTwoSetsOfNodes(t *testing.T) {
	got := &feedtest.Recorder{}
	err := Read(t.Context(), strings.NewReader("depot,P,Q,R\nA,1,0,2\nB,0,3,0\n"), &feed.Request{Kind: rows.Demands, Sink: got, Layout: model.Square})
	if err != nil || got.String() != "'A' 'P' 1, 'A' 'R' 2, 'B' 'Q' 3" {
		t.Errorf("got %s and %v", got, err)
	}
}

func TestFilesBeyondTheSample(t *testing.T) {
	const n = 500
	var square, list strings.Builder
	for i := range n {
		square.WriteString(strings.Repeat("0,", (i+1)%n) + "1" + strings.Repeat(",0", n-1-(i+1)%n) + "\n")
		for j := range 100 {
			fmt.Fprintln(&list, i, (i+j+1)%n)
		}
	}
	for name, c := range map[string]struct {
		text  string
		edges int
	}{
		"a matrix":     {square.String(), n},
		"true counts":  {fmt.Sprintln(n, 100*n) + list.String(), 100 * n},
		"false counts": {fmt.Sprintln(n, 101*n) + list.String(), 100*n + 1},
	} {
		if got, err := read(t, rows.Edges, strings.NewReader(c.text)); err != nil || len(got.Rows[rows.Edges]) != c.edges {
			t.Errorf("%s: %d edges, %v", name, len(got.Rows[rows.Edges]), err)
		}
	}
}

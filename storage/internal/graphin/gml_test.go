package graphin

import "testing"

func TestGML(t *testing.T) {
	const edge = " edge [ source 0 target 1 ] "
	expect(t, []readCase{
		{file: "# by hand\nCreator 'x [ y' Version 1\ngraph\n[node[id 0]node[id 1]#]\nedge[source 0 target 1 weight 1.5E+3]directed 1]", want: "0 1 '1.5E+3' 1 | 0, 1"},
		{file: "graph [ node [ id 0 label 'Z&#252;rich &amp; R&reg' ] node [ id 1 label '007' ]" + edge + "]", want: "'Zürich & R&reg' '007' | 'Zürich & R&reg', '007'", note: `by the attribute "label"`},
		{file: "graph [ node [ id 0 label '1' ] node [ id 1 label '5' ]" + edge + "]", want: "1 5 | 1, 5"},
		{file: "graph [ node [ id 0 label 'None' ] node [ id 1 label 'None' ]" + edge + "]", want: "0 1 | 0, 1", note: "the same on some"},
		{file: "graph [ node [ id 0 label 'a' ]" + edge + "]", want: "!target is 1, and no node has that id"},
		{file: "graph [ node [ id 0 graphics [ x 1 y 2 w 9 ] ] node [ id 1 ] edge [ source 0 target 1 graphics [ width 3 Line [ point [ x 1 ] ] ] ] ]", want: "0 1 | 0 1 2, 1 NULL NULL"},
		{file: "graph [ node [ id 0 pos 3 pos 3 ] ]", want: "0 3 3"},
		{file: "graph [ edge [ source 0 target 1 capacity 3 capacity 4 ] ]", want: "0 1 '3, 4'"},
		{file: "Creator 'Gephi' graph [ edge [ source 0 target 1 directed 1 ] ]", want: "0 1 1"},
		{file: "graph [ edge [ source 0 target 1 directed 1 ] ]", want: "0 1", note: "not from the attribute"},
		{file: "graph [ name 'p'" + edge + "] graph [ name 'q'" + edge + "]", want: "'p' 0 1, 'q' 0 1"},
		{file: "graph [ node [ id 0 isGroup 1 ] ]", want: "!a group of nodes"},
		{file: "graph [ node [ id 0 graph [ node [ id 1 ] ] ] ]", want: "!a nested graph"},
		{file: "graph [ directed 2 ]", want: "!must be 0 or 1"},
		{file: "graph [\n node [ id 0 1 ] ]", want: `!line 2: the GML is damaged: "1" stands where a key should`},
		{file: "graph [ ] ]", want: "!never opened"},
	})
}

package textin

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/cutsql/cutsql/internal/rows"
)

const (
	clean     = "src,dst,capacity\na,Zürich,1.5\nZürich,c,2\n"
	cleanRows = "'a' 'Zürich' 1.5, 'Zürich' 'c' 2"
)

func with(oldNew ...string) string { return strings.NewReplacer(oldNew...).Replace(clean) }

func encoded(e encoding.Encoding) string {
	text, _ := e.NewEncoder().String(clean)
	return text
}

var delimitedExamples = []example{
	{"commas", clean, cleanRows, ""},
	{"semicolons", with(",", ";"), cleanRows, ""},
	{"tabs", with(",", "\t"), cleanRows, ""},
	{"bars", with(",", "|"), cleanRows, ""},
	{"spaces", with(",", "  \t "), cleanRows, ""},
	{"padding", with(",", " ,\u00a0"), cleanRows, ""},
	{"a line that names the delimiter", "sep=:\n" + with(",", ":"), cleanRows, ""},
	{"a delimiter at each end", with("\n", ",\n"), cleanRows, ""},
	{"CRLF", with("\n", "\r\n"), cleanRows, ""},
	{"CR", with("\n", "\r"), cleanRows, ""},
	{"no last line end", strings.TrimSpace(clean), cleanRows, ""},
	{"Ctrl-Z", clean + "\x1a", cleanRows, ""},
	{"BOM", "\ufeff" + clean, cleanRows, ""},
	{"UTF-16LE", encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)), cleanRows, ""},
	{"UTF-16BE", encoded(unicode.UTF16(unicode.BigEndian, unicode.UseBOM)), cleanRows, ""},
	{"UTF-16 without a mark", encoded(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)), cleanRows, ""},
	{"UTF-32", encoded(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)), cleanRows, ""},
	{"Windows-1252", encoded(charmap.Windows1252), cleanRows, "2 fields as Windows-1252"},
	{"comments", "# it's \"odd\n% more\n" + with("5\n", "5\n# here, too\n"), cleanRows, ""},
	{"a row in a comment", clean + "#c,d,1\n", cleanRows, "1 comment with as many fields"},
	{"empty rows", "\n,,\n" + with("\n", "\n\n,,\n  \n"), cleanRows, ""},
	{"a title", "Links from A to B\nExported,2024-01-02,by me\n\n" + clean, cleanRows, "skipped 2 lines"},
	{"a title above unusual names", "Friends,\nperson,friend\n1,2\n", "1 2", "skipped 1 line"},
	{"joined files", clean + "\ufeff" + clean, cleanRows + ", " + cleanRows, "1 repeated header"},
	{"no header", with("src,dst,capacity\n", ""), cleanRows, `took column "3"`},
	{"no header and four columns", "1,2,-4,99\n2,3,5,99\n", "1 2, 2 3", `one of "3", "4"`},
	{"no header and a label", "a b knows\nb c likes\n", "'a' 'b', 'b' 'c'", `one of "3"`},
	{"no header and ids like names", "u v\nv w\n", "'u' 'v', 'v' 'w'", ""},
	{"no header and a first row of names", "source,sink,3\nsource,a,2\n", "'source' 'sink' 3, 'source' 'a' 2", ""},
	{"no header and numbered names", "v1,v2,5\nv3,v4,1\n", "'v1' 'v2' 5, 'v3' 'v4' 1", ""},
	{"no header and a node named cap", "cap,b,5\nb,c,1\n", "'cap' 'b' 5, 'b' 'c' 1", ""},
	{"no header and NetworkX's attributes", "1 2 {'weight': 3}\n2 7 {'weight': 4}\n", "1 2 3, 2 7 4", ""},
	{"no header and a first capacity missing", "p,q,n/a\nc,d,1\n", "'p' 'q' 'n/a', 'c' 'd' 1", ""},
	{"no header and a delimiter at each end", "1,2,5,\n2,3,7,\n", "1 2 5, 2 3 7", `took column "3"`},
	{"a header that could be a row", "node1,node2\nnode2,node3\n", "'node2' 'node3'", "read line 1 as the header"},
	{"a year in the header", "src,dst,2020\na,b,5\n", "'a' 'b'", `one of "2020"`},
	{"numbers in the header", "0,1,weight\n0,2,5\n", "0 2 5", ""},
	{"comments like hashtags", "#nodes #edges\n#3 2\n1 2\n2 7\n", "1 2, 2 7", ""},
	{"a header in a comment", "# weight to from\n5 1 2\n", "2 1 5", ""},
	{"a column of row numbers", "#,src,dst\n1,5,6\n2,6,7\n", "5 6, 6 7", ""},
	{"a doubtful header", "cat,dog\nann,bob\n", "'cat' 'dog', 'ann' 'bob'", "read line 1 as a row"},
	{"a header of roles", "person,friend\nann,bob\n", "'ann' 'bob'", "read line 1 as the header"},
	{"a header of marks", "parent,child\nann,bob\n", "'ann' 'bob'", "ends: parent, child"},
	{"a header unlike the ids", "cat,dog\nA1,B2\nB2,C3\nC3,A1\n", "'A1' 'B2', 'B2' 'C3', 'C3' 'A1'", "read line 1 as the header"},
	{"a stray first edge", "Oslo,Rome\nBern,Graz\nGraz,Linz\nLinz,Bern\n", "'Oslo' 'Rome', 'Bern' 'Graz', 'Graz' 'Linz', 'Linz' 'Bern'", "as a row"},
	{"numbered columns", "0,1,2\na,b,5\nb,c,6\n", "'a' 'b' 5, 'b' 'c' 6", "skipped 1 line"},
	{"numbered columns, or a row", "0,1,2\n1,2,5\n2,3,6\n3,1,4\n", "0 1 2, 1 2 5, 2 3 6, 3 1 4", "read line 1 as a row"},
	{"units", "from,to,km\nint,int,km\n1,2,5\n2,3,6\n", "1 2, 2 3", "skipped line 2, as the units"},
	{"a remark after a row", "1 2 # first\n7 3\n", "1 2, 7 3", ""},
	{"hashtags", "src,dst\n#a,#b\n#b,c\n", "'#a' '#b', '#b' 'c'", ""},
	{"quotes", "src,dst\n\"a,b\" , \"say \"\"hi\"\"\"\n\" c\",\"two\nlines\"\n5\",\"7\"\n", `'a,b' 'say \'hi\'', ' c' 'two\nlines', '5\'' 7`, ""},
	{"quotes and spaces", "\"New York\" Boston\nBoston  \"St Louis\" \n", "'New York' 'Boston', 'Boston' 'St Louis'", ""},
	{"leading zeros", "src,dst\n007,7\n", "'007' 7", ""},
	{"ids as floats", "src,dst\n1,2.0\n2,3.000000000000000000e+00\n", "1 2, 2 3", "as integers"},
	{"a word among integers", "src,dst\n1,2\n2,1.004\n", "1 2, 2 '1.004'", `1 field such as "1.004"`},
	{"NULL among words", "src,dst\na,NULL\nb,NULL\n", "'a' 'NULL', 'b' 'NULL'", `2 fields such as "NULL"`},
	{"Namibia", "src,dst\nNA,ZA\n", "'NA' 'ZA'", ""},
	{"versions", "src,dst\n1.0,1.1\n", "'1.0' '1.1'", ""},
	{"ids that a spreadsheet shortened", "src,dst\n1.23457E+11,5\n", "'1.23457E+11' 5", "shortened"},
	{"decimal commas", with(",", ";", ".", ","), cleanRows, "decimal comma"},
	{"decimal commas in quotes", with("1.5", `"1,5"`), cleanRows, "decimal comma"},
	{"decimal commas among spaces", "a b 1,5\nb c 2,25\n", "'a' 'b' 1.5, 'b' 'c' 2.25", "decimal comma"},
	{"grouped by points", "src;dst;cap\na;b;1.234\nb;c;2.000,5\n", "'a' 'b' 1234, 'b' 'c' 2000.5", "decimal comma"},
	{"grouped by commas", "src;dst;cap\na;b;1,234\nb;c;1,000,000\n", "'a' 'b' 1234, 'b' 'c' 1000000", ""},
	{"grouped by spaces", "src;dst;cap\na;b;1\u202f234,5\n", "'a' 'b' 1234.5", ""},
	{"a point that might group", "src;dst;cap\na;b;1.234\n", "'a' 'b' 1.234", "as a decimal point"},
	{"a capacity that is no number", "src,dst,cap\na,b,n/a\nb,,\n", "'a' 'b' 'n/a', 'b' NULL NULL", ""},

	{"a comma that might group", "src;dst;cap\na;b;1,234\n", "", `line 2, column "cap": "1,234" has a mark that may be decimal`},
	{"a late decimal comma", "src;dst;cap\n" + strings.Repeat("a;b;1.234\n", 5000) + "a;b;1,5\n", "", "line 5002"},
	{"NaN among integers", "src,dst\n1,2\n2,3\nNaN,3\n", "", `line 4, column "src": "NaN" stands for a missing value`},
	{"a database's NULL among words", clean + "c,\\N,1\n", "", "stands for a missing value"},
	{"a spreadsheet's error", clean + "#N/A,c,1\n", "", `"#N/A" stands for a missing value`},
	{"damaged UTF-8", clean + "Zürich\xeb,c,1\n", "", "save the file as UTF-8"},
	{"another code page", clean + "\xcc\xee\xf1\xea\xe2\xe0,c,1\n", "", "save the file as UTF-8"},
	{"a short row", clean + "c,d", "", "line 4: the row that starts with \"c\" has 2 fields"},
	{"a long row", clean + "c,d,1,5\n", "", "put quotes round"},
	{"a short first row", "2\n1,2\n2,3\n", "", "line 1"},
	{"an open quote", clean + "\"c,d,1\nd,e,1\n", "", "line 4: a quote opens here"},
	{"text after a quote", clean + "\"c\"d,e,1\n", "", "text follows a closing quote"},
	{"one column", "a\nb\n", "", "which two columns"},
	{"zeros at the end", clean + "\x00\x00\x00", "", "NUL byte in line 4"},
	{"half a character", encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)) + "a", "", "truncated"},
	{"JSON", `[{"source": 1, "target": 2}]`, "", `JSON, but not an object with "nodes"`},
	{"GraphML", "<?xml version='1.0'?>\n<graphml>", "", "XML, but its start is damaged"},
}

func TestDelimitedEdges(t *testing.T) { check(t, rows.Edges, delimitedExamples) }

func TestDelimitedNodes(t *testing.T) {
	check(t, rows.Nodes, []example{
		{"one column", "node\nNew York\nLos Angeles\n", "'New York', 'Los Angeles'", ""},
		{"one column and no header", "1\n2\n", "1, 2", ""},
		{"weights and no header", "3 1\n1 2\n", "3 1, 1 2", "for the weight"},
		{"positions of TNTP", "Node\tX\tY\t;\n1\t-96.5\t43\t;\n", "1 -96.5 43", ""},
		{"decimal commas shown by another column", "node;weight;x;y\na;1,5;8,541;47,376\n", "'a' 1.5 8.541 47.376", "decimal comma"},
		{"three columns and no header", "1,2,3\n", "", "name it node"},
		{"a graph", "p edge 2 1\ne 1 2\n", "", "holds a whole graph"},
	})
}

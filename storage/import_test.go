package storage

import (
	"bytes"
	"os"
	"path/filepath"
	"reflect"
	"testing"

	"github.com/cutsql/cutsql/internal/model"
)

// importInto imports texts as files, and returns the database's graphs.
func importInto(t *testing.T, path string, request model.Import, texts ...string) ([]model.Input, error) {
	request.Sources.DB = path
	if request.As == "" {
		request.As = "edges"
	}
	for _, text := range texts {
		request.Files = append(request.Files, putFile(t, t.TempDir(), "rows.txt", []byte(text)))
	}
	if _, err := Import(t.Context(), request); err != nil {
		return nil, err
	}
	return Load(t.Context(), fileDB(t, path), model.Sources{})
}

func TestImportAddsAndReplacesWholeGraphs(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a?b#c%20.db")
	for _, step := range []struct {
		request model.Import
		texts   []string
		want    string
	}{
		{model.Import{Graph: "g"}, []string{"a,b", "b,c,2"}, "g: a-b b-c:2"},
		{model.Import{Graph: "g"}, []string{"x,y"}, `refused…already has rows of graph "g"…--replace`},
		{model.Import{Graph: "7"}, []string{"3 1 10\n4 2\n5 1\n6\n"}, "7: 1-2 (3 nodes in 2 components) weights [4 5 6] / g: a-b b-c:2"},
		{model.Import{Graph: "7", Replace: true}, []string{"2 1 10\n8 2\n9 1\n"}, "7: 1-2 weights [8 9] / g: a-b b-c:2"},
		{model.Import{Replace: true}, []string{"graph,u,v\ng,x,y"}, "7: 1-2 weights [8 9] / g: x-y"},
		{model.Import{As: "demands", Graph: "g"}, []string{"y,x,3"}, "7: 1-2 weights [8 9] / g: x-y x>y:3"},
		{model.Import{Graph: "h"}, []string{"graph,u,v\ng,x,y"}, "refused…names its graphs…--graph-col none"},
	} {
		inputs, err := importInto(t, path, step.request, step.texts...)
		expectLoaded(t, inputs, err, step.want)
	}
}

func TestImportNotesAFileWithoutTheCapacitiesOfOthers(t *testing.T) {
	dir := t.TempDir()
	with, without := putFile(t, dir, "with.csv", []byte("src,dst,cap\na,b,9")), putFile(t, dir, "bare.csv", []byte("src,dst\nb,c"))
	for _, files := range [][]string{{with, without}, {without, with}} {
		imported, err := Import(t.Context(), model.Import{Sources: model.Sources{DB: filepath.Join(dir, "g.db")}, As: "edges", Files: files, Replace: true})
		if err != nil || len(imported.Notes) != 1 || !holdsAll(imported.Notes[0], "bare.csv count as 1") {
			t.Errorf("got the notes %q and %v", imported.Notes, err)
		}
	}
}

func TestImportFillsAUsersTable(t *testing.T) {
	path := filepath.Join(t.TempDir(), "graphs.db")
	fileDB(t, path).MustExec("CREATE TABLE Edges (id INTEGER PRIMARY KEY, target INT, source INT, weight, remark); INSERT INTO edges VALUES (1, 8, 9, 1, '')")
	inputs, err := importInto(t, path, model.Import{Replace: true}, "1,2,0.5\n2,x,1")
	expectLoaded(t, inputs, err, "1-2:0.5 2-x")
}

func TestRefusedImportLeavesTheDatabaseAsItWas(t *testing.T) {
	const table = "CREATE TABLE edges (graph, src, dst, capacity); INSERT INTO edges VALUES ('g', 1, 2, 3);"
	for _, c := range []struct {
		schema string
		texts  []string
		want   string
	}{
		{table, []string{"a,b,1", "b,c,1\nc,d,-1"}, `rows.txt, line 2, column "3": -1 is negative`},
		{table, []string{"a,b,1", "src,dst"}, "rows.txt has no rows"},
		{table + "CREATE VIEW nodes AS SELECT 1 AS node", []string{"3 1\n2\n1\n\n"}, `view "nodes"`},
		{table + "CREATE TABLE cut_results (mine)", []string{"a,b"}, "cut_results"},
		{"CREATE TABLE edges (street, width)", []string{"a,b"}, `table "edges", with the columns "street", "width", cannot take`},
		{"CREATE TABLE edges (src, dst, capacity)", []string{"a,b"}, `no column "graph"`},
		{"CREATE TABLE edges (graph, src, dst)", []string{"a,b,5"}, `no column "capacity"`},
		{"CREATE TABLE edges (graph, src INTEGER, dst)", []string{"007,7"}, `would change the value "007"`},
		{"CREATE TABLE edges (graph, src REAL, dst)", []string{"9007199254740993,7"}, "would change the value 9007199254740993"},
		{"CREATE TABLE edges (graph, src UNIQUE ON CONFLICT REPLACE, dst); INSERT INTO edges VALUES ('h', 1, 2)", []string{"5,6\n1,3"}, "UNIQUE"},
	} {
		path := filepath.Join(t.TempDir(), "graphs.db")
		fileDB(t, path).MustExec(c.schema)
		before, _ := os.ReadFile(path)
		inputs, err := importInto(t, path, model.Import{Graph: "g", Replace: true}, c.texts...)
		expectLoaded(t, inputs, err, "refused…"+c.want)
		if after, _ := os.ReadFile(path); len(before) == 0 || !bytes.Equal(before, after) {
			t.Errorf("%s: the file changed", c.schema)
		}
	}
}

func TestRefusedImportCreatesNoDatabase(t *testing.T) {
	path := filepath.Join(t.TempDir(), "graphs.db")
	inputs, err := importInto(t, path, model.Import{}, "src,dst\na,")
	expectLoaded(t, inputs, err, "refused…line 2")
	if _, err := os.Stat(path); err == nil {
		t.Error("the database was created")
	}
}

// expectImportEqualsFile compares all but the notes, some of which the import gives.
func expectImportEqualsFile(t *testing.T, file string) {
	t.Helper()
	imported, err := importInto(t, filepath.Join(t.TempDir(), "graphs.db"), model.Import{Files: []string{file}})
	direct, directErr := Load(t.Context(), nil, model.Sources{Edges: file})
	if err != nil || directErr != nil {
		t.Fatal(err, directErr)
	}
	for i := range direct {
		imported[i].Reading, direct[i].Reading = nil, nil
		if imported[i].Notes, direct[i].Notes = nil, nil; !reflect.DeepEqual(imported[i], direct[i]) {
			t.Errorf("imported %.300s\nbut read %.300s", describe(imported, nil), describe(direct, nil))
		}
	}
}

func TestImportEqualsTheFile(t *testing.T) {
	for _, text := range []string{
		"graph,src,dst\nwords,1,2\nnumbers,1,2\nwords,2,x\n",
		"p max 4 2\nn 1 s\nn 3 t\na 1 2 5\na 2 3 0.1\n",
		"p edge 4 1\nn 2 5\ne 1 2\n",
		"3 1 10 3\n1 2 3 2\n4 5 6 1\n7 8 9\n",
		zoned,
	} {
		expectImportEqualsFile(t, putFile(t, t.TempDir(), "edges", []byte(text)))
	}
}

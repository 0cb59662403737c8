package storage

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/cutsql/cutsql/internal/model"
)

// The network of testdata/writers/write.py.
const (
	writtenEdges = `007-R&D "lab":6 007-Zürich:4 New Town-a,b:7 R&D "lab"-Zürich:5 R&D "lab"-a,b:0.5`
	writtenNodes = " (6 nodes in 2 components) at [0 4 2 1 3 5] [0 2 1 0.5 1.5 2.5]"
	writtenArcs  = ` directed 007→Zürich:4 R&D "lab"→007:6 R&D "lab"→a,b:0.5 Zürich→R&D "lab":5 a,b→New Town:7`
)

func writtenFiles(t *testing.T, folder string) []string {
	paths, err := filepath.Glob(filepath.Join("..", "testdata", "writers", "files", folder, "*"))
	if err != nil || len(paths) == 0 {
		t.Fatal(folder, " has no files: ", err)
	}
	return paths
}

// expectEveryWay loads edges from a path and by import, and a file also gzipped from standard input.
func expectEveryWay(t *testing.T, path string, check func([]model.Input, error)) {
	check(Load(t.Context(), nil, model.Sources{Edges: path}))
	sources := model.Sources{DB: filepath.Join(t.TempDir(), "graphs.db")}
	if _, err := Import(t.Context(), model.Import{Sources: sources, As: "edges", Files: []string{path}}); err != nil {
		t.Fatal(err)
	}
	check(Load(t.Context(), fileDB(t, sources.DB), sources))
	if content, err := os.ReadFile(path); err == nil {
		pipe := pipeToStdin(t)
		go func() { _, _ = pipe.Write(gzipped(content)); pipe.Close() }()
		check(Load(t.Context(), nil, model.Sources{Edges: "-"}))
	}
}

func TestFilesOfRealWriters(t *testing.T) {
	for folder, want := range map[string]string{
		"networkx-undirected": writtenEdges + writtenNodes,
		"networkx-directed":   writtenEdges + writtenNodes + writtenArcs,
		"igraph":              writtenEdges + writtenNodes,
		"pyarrow-directed": strings.Replace(writtenEdges, "a,b:7", "a,b:14", 1) +
			strings.Replace(writtenArcs, "Zürich:4", "Zürich:4 New Town→a,b:7", 1),
		"pandas": writtenEdges, "polars": writtenEdges, "pyarrow": writtenEdges, "openpyxl": writtenEdges, "spark": writtenEdges,
	} {
		for _, path := range writtenFiles(t, folder) {
			t.Run(folder+"/"+filepath.Base(path), func(t *testing.T) {
				expectEveryWay(t, path, func(inputs []model.Input, err error) { expectLoaded(t, inputs, err, want) })
			})
		}
	}
}

func TestOneWorkbookHoldsEveryKind(t *testing.T) {
	book := writtenFiles(t, "openpyxl")[0]
	inputs, err := Load(t.Context(), nil, model.Sources{Edges: book, Nodes: book, Demands: book})
	expectLoaded(t, inputs, err, writtenEdges+" 007>New Town:3"+writtenNodes)
}

func TestGraphFileAsNodesAndAsDemands(t *testing.T) {
	for _, path := range writtenFiles(t, "networkx-undirected") {
		sources := model.Sources{Edges: writtenFiles(t, "pyarrow")[0], Nodes: path, Demands: path, DemandCol: "capacity"}
		inputs, err := Load(t.Context(), nil, sources)
		expectLoaded(t, inputs, err, writtenEdges+" "+strings.ReplaceAll(writtenEdges, "-", ">")+writtenNodes)
	}
}

// Each of these files has the name of its format.
func TestOtherFormatsAreRefusedByName(t *testing.T) {
	paths, dir := writtenFiles(t, "refused"), t.TempDir()
	for name, start := range map[string]string{
		"encrypted": "PARE\x15\x04", "xls": "\xd0\xcf\x11\xe0\xa1\xb1", "bzip2": "BZh51AY&SY", "DuckDB": "12345678DUCK\x40\x00",
		"SNDlib": `<?xml version="1.0"?><network><networkStructure>`, "tar": strings.Repeat("\x00", 257) + "ustar",
	} {
		paths = append(paths, putFile(t, dir, name, []byte(start)))
	}
	for _, path := range paths {
		inputs, err := Load(t.Context(), nil, model.Sources{Edges: path})
		expectLoaded(t, inputs, err, "refused: "+path+" is …"+filepath.Base(path))
	}
	inputs, err := Load(t.Context(), nil, model.Sources{Edges: putFile(t, dir, "edges.csv", []byte("ORC,PARE\nPARE,DUCK\n"))})
	expectLoaded(t, inputs, err, "DUCK-PARE ORC-PARE")
}

func TestGraphFilesOfAFolder(t *testing.T) {
	dir := t.TempDir()
	for i, name := range []string{"flat/p.gml", "flat/q.gml", "apart/graph=p/0.gml", "apart/graph=q/0.gml"} {
		putFile(t, dir, name, fmt.Appendf(nil, "graph [ node [ id 0 ] edge [ source 0 target %d ] ]", 1+i%2))
	}
	inputs, err := Load(t.Context(), nil, model.Sources{Edges: filepath.Join(dir, "flat")})
	if expectLoaded(t, inputs, err, "0-1 0-2"); err == nil && !holdsAll(strings.Join(inputs[0].Notes, "\n"), "2 files…graph=NAME") {
		t.Errorf("the notes are %q", inputs[0].Notes)
	}
	inputs, err = Load(t.Context(), nil, model.Sources{Edges: filepath.Join(dir, "apart")})
	expectLoaded(t, inputs, err, "p: 0-1 / q: 0-2")
}

func TestExportedGraphFilesAndParquetGiveTheirCounts(t *testing.T) {
	exports := filepath.Join("..", "exports")
	index, err := os.ReadFile(sharedFormats(t, filepath.Join(exports, "files.tsv")))
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(index)) {
		fields := strings.Split(line, "\t")
		if !strings.Contains(" .graphml .gml .gexf .parquet ", " "+filepath.Ext(fields[0])+" ") {
			continue
		}
		t.Run(fields[0], func(t *testing.T) {
			expectEveryWay(t, sharedFormats(t, filepath.Join(exports, fields[0])), func(inputs []model.Input, err error) {
				if err != nil || inputs[0].Err != nil {
					t.Fatal(describe(inputs, err))
				}
				if got, want := fmt.Sprint(inputs[0].IDs.Len(), len(inputs[0].Edges)), fields[1]+" "+fields[2]; got != want {
					t.Errorf("nodes and edges: %s, want %s", got, want)
				}
			})
		})
	}
}

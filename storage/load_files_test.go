package storage

import (
	"bytes"
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/cutsql/cutsql/internal/model"
)

func TestFoldersAndGlobs(t *testing.T) {
	first, second := sheet("src dst|a b").parquet(), sheet("dst src|b c").parquet()
	type files = map[string][]byte
	for _, c := range []struct {
		files            files
		source, graphCol string
		want, note       string
	}{
		{files: files{"part-0": first, "part-1": second, "_SUCCESS": nil, ".part-0.crc": {1}, "part-2": sheet("src dst").parquet()}, want: "a-b b-c"},
		{files: files{"graph=x%2Fy/0.parquet": first, "graph=7/day=1/0.parquet": second}, want: "7: b-c / x/y: a-b"},
		{files: files{"graph=x/0.parquet": first, "graph=y/0.parquet": second}, source: "graph=y/0.parquet", want: "y: b-c"},
		{files: files{"day=1/0": first, "day=2/0": second}, want: "a-b b-c", note: `--graph-col "day"`},
		{files: files{"day=1/0": first, "day=2/0": second}, graphCol: "day", want: "1: a-b / 2: b-c"},
		{files: files{"source=web/weight=2/0": sheet("from to|a b").parquet()}, want: "a-b"},
		{files: files{"src=a/0": sheet("dst|b|c").parquet()}, want: "a-b a-c"},
		{files: files{"1.csv": []byte("u,v\na,b"), "2.csv.gz": gzipped([]byte("from;to\nb;c")), "notes.txt": nil}, source: "*.csv*", want: "a-b b-c"},
		{files: files{"0.parquet": first, "x/y/1.parquet": second, "x/_old/2.parquet": first}, source: "**/*.parquet", want: "a-b b-c"},
		{files: files{"a[1]*.csv": first}, source: "a[1]*.csv", want: "a-b"},
		{files: files{"graph=p/0": []byte("p max 3 1\nn 1 s\nn 3 t\na 1 2 5\n")}, want: "p: 1-2:5 (3 nodes in 2 components) terminals [s t] [[0] [2]] directed 1→2:5"},
		{files: files{"edges.csv": gzipped(first)}, want: "a-b"},
		{files: files{"edges.csv": []byte("PAR1,PAR2\nPAR2,PAR3\n")}, want: "PAR1-PAR2 PAR2-PAR3"},

		{files: files{"graph=__HIVE_DEFAULT_PARTITION__/0": first}, want: "refused…names no graph"},
		{files: files{"part-0": first, "part-1": nil}, want: "refused…part-1 is not Parquet"},
		{files: files{"part-0": first, "part-1": second[:len(second)-9]}, want: "refused…part-1 is truncated"},
		{files: files{"part-0": first, "part-1": sheet("src dst cap|b c 9").parquet()}, want: `refused…"cap" is in only one of…part-0…part-1`},
		{files: files{"part-0": first, "_delta_log/0.json": nil}, want: "refused…Delta"},
		{files: files{"part-0": first, "_temporary/0": nil}, want: "refused…still being written"},
		{files: files{"_SUCCESS": nil}, want: "refused…holds no files"},
		{files: files{"a.xlsx": []byte("PK\x03\x04")}, want: "refused…a.xlsx…save the sheet as CSV"},
		{files: files{"a.db": []byte("SQLite format 3\x00")}, want: "refused…a.db…--db"},
	} {
		dir := t.TempDir()
		for name, content := range c.files {
			putFile(t, dir, name, content)
		}
		inputs, err := Load(t.Context(), nil, model.Sources{Edges: filepath.Join(dir, c.source), GraphCol: c.graphCol})
		if expectLoaded(t, inputs, err, c.want); err == nil && !holdsAll(strings.Join(inputs[0].Notes, "\n"), c.note) {
			t.Errorf("%s: the notes are %q", c.want, inputs[0].Notes)
		}
	}
}

func TestDamagedGzipIsNeverAShorterGraph(t *testing.T) {
	dir := t.TempDir()
	for _, content := range [][]byte{barbell.csv(), []byte("3 2\n2\n1 3\n2\n"), []byte("1 2"), barbell.parquet()} {
		whole := gzipped(content)
		badSum := bytes.Clone(whole)
		badSum[len(badSum)-6]++
		damaged := [][]byte{badSum}
		for end := range whole {
			damaged = append(damaged, whole[:end])
		}
		for _, file := range damaged {
			inputs, err := Load(t.Context(), nil, model.Sources{Edges: putFile(t, dir, "edges.gz", file)})
			expectLoaded(t, inputs, err, "refused…edges.gz")
		}
	}
}

func TestFileOfOnlyAHeaderIsNoted(t *testing.T) {
	dir := t.TempDir()
	sources := model.Sources{Edges: putFile(t, dir, "e.csv", barbell.csv()), Demands: putFile(t, dir, "d.csv", []byte("src,dst\n"))}
	inputs, err := Load(t.Context(), nil, sources)
	if expectLoaded(t, inputs, err, barbellLoaded); err == nil && !holdsAll(strings.Join(inputs[0].Notes, "\n"), "d.csv has no rows") {
		t.Errorf("the notes are %q", inputs[0].Notes)
	}
}

func pipeToStdin(t *testing.T) *os.File {
	reader, writer, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	stdin := os.Stdin
	os.Stdin = reader
	t.Cleanup(func() { os.Stdin = stdin; writer.Close(); reader.Close() })
	return writer
}

func TestStandardInput(t *testing.T) {
	for _, content := range [][]byte{barbell.csv(), gzipped(barbell.csv()), barbell.parquet()} {
		pipe := pipeToStdin(t)
		if _, err := pipe.Write(content); err != nil {
			t.Fatal(err)
		}
		pipe.Close()
		inputs, err := Load(t.Context(), nil, model.Sources{Edges: "-"})
		expectLoaded(t, inputs, err, barbellLoaded)
	}
	inputs, err := Load(t.Context(), nil, model.Sources{Edges: "-", Demands: "-"})
	expectLoaded(t, inputs, err, "refused…only once")
}

func TestSilentPipeStopsWithTheContext(t *testing.T) {
	pipeToStdin(t)
	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
	defer cancel()
	if _, err := Load(ctx, nil, model.Sources{Edges: "-"}); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v", err)
	}
}

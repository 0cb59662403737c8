package main

import (
	"os"
	"path/filepath"
	"testing"
)

func TestLikelyHeapFollowsTheInput(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, size := range map[string]int64{"small.csv": 20, "net.db": 8192, "parts/0": 10 << 20, "parts/x/1": 20 << 20, "large": 1 << 30} {
		if err := os.MkdirAll(filepath.Dir(name), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(name, nil, 0o666); err != nil || os.Truncate(name, size) != nil {
			t.Fatal(name, err)
		}
	}
	pipe, writer, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	stdin := os.Stdin
	t.Cleanup(func() { os.Stdin = stdin; pipe.Close(); writer.Close() })
	os.Stdin = pipe
	for source, want := range map[string]uint64{
		"small.csv": 80_000, "*.csv": 80_000, "parts": 900 << 20, "parts/[0]": 300 << 20, "large": 2 << 30,
		"-": 0, "a_table": 8192 * 4000, "": 8192 * 4000,
	} {
		if got := likelyHeap(source, "net.db"); got != want {
			t.Errorf("%q: got %d, want %d", source, got, want)
		}
	}
}

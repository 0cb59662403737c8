package report

import (
	"os"
	"path/filepath"
	"testing"
)

func TestSaveReplacesOnlyPages(t *testing.T) {
	dir := t.TempDir()
	path, input := filepath.Join(dir, "report.html"), filepath.Join(dir, "edges.csv")
	if err := os.WriteFile(input, []byte("src,dst\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, refused := range []string{input, dir, filepath.Join(dir, "missing", "report.html")} {
		if CheckPath(refused) == nil {
			t.Errorf("%s was accepted", refused)
		}
	}
	for _, html := range []string{"<!DOCTYPE html>first", "<!DOCTYPE html>2nd"} {
		if err := CheckPath(path); err != nil {
			t.Fatal(err)
		}
		if err := (&Report{HTML: []byte(html)}).Save(path); err != nil {
			t.Fatal(err)
		}
		if got, err := os.ReadFile(path); string(got) != html {
			t.Errorf("the file holds %q (%v)", got, err)
		}
	}
	if left, err := os.ReadDir(dir); len(left) != 2 {
		t.Errorf("the folder holds %v (%v)", left, err)
	}
}

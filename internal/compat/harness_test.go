//go:build unix

// Package compat holds the binary to what the first release promised, as frozen
// in testdata/release-1. Later versions may add to all of it.
package compat

import (
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"sync"
	"testing"

	"github.com/jmoiron/sqlx"
	_ "github.com/mattn/go-sqlite3"

	"github.com/cutsql/cutsql/internal/testtool"
)

const release = "../../testdata/release-1"

var (
	other      = flag.String("binary", "", "test the binary at this absolute `path`, such as the release itself")
	binary     string
	seeSources sync.Once
)

func TestMain(m *testing.M) {
	flag.Parse()
	dir, err := os.MkdirTemp("", "cutsql-compat")
	if err == nil {
		binary = filepath.Join(dir, "cutsql")
		err = install()
	}
	code := 1
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
	} else {
		code = m.Run()
	}
	os.RemoveAll(dir)
	os.Exit(code)
}

func install() error {
	if *other != "" {
		return os.Symlink(*other, binary)
	}
	if out, err := exec.Command("go", "build", "-ldflags=-s -w", "-o", binary, "../../cmd/cutsql").CombinedOutput(); err != nil {
		return fmt.Errorf("go build: %w\n%s", err, out)
	}
	return nil
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func frozen(t *testing.T, name string) string {
	t.Helper()
	content, err := os.ReadFile(filepath.Join(release, name))
	must(t, err)
	return string(content)
}

// folder holds g.db, with the input tables alone, and old.db, which the release wrote.
type folder struct {
	t   *testing.T
	dir string
}

func newFolder(t *testing.T) folder {
	seeSources.Do(func() { testtool.DependOn(t, "../..") })
	f := folder{t, t.TempDir()}
	must(t, os.WriteFile(filepath.Join(f.dir, "old.db"), []byte(frozen(t, "results.sqlite")), 0o600))
	_, err := f.open("g.db").Exec(frozen(t, "input.sql"))
	must(t, err)
	return f
}

func (f folder) open(name string) *sqlx.DB {
	db, err := sqlx.Open("sqlite3", filepath.Join(f.dir, name))
	must(f.t, err)
	db.SetMaxOpenConns(1)
	f.t.Cleanup(func() { db.Close() })
	return db
}

func (f folder) run(program string, args ...string) string {
	f.t.Helper()
	command := exec.Command(program, args...)
	command.Dir = f.dir
	command.Env = append(os.Environ(), "PATH="+filepath.Dir(binary)+":"+os.Getenv("PATH"))
	return testtool.Output(f.t, command)
}

// shell runs a script, all of whose commands must succeed.
func (f folder) shell(script string) string {
	f.t.Helper()
	return f.run("sh", "-ec", script)
}

package scripts_test

import (
	"cmp"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/cutsql/cutsql/internal/testtool"
)

// pythonWith returns $CUTSQL_PYTHON, or else python3, if it has the packages. The tests fetch none.
func pythonWith(t *testing.T, packages ...string) string {
	t.Helper()
	python := testtool.Find(t, cmp.Or(os.Getenv("CUTSQL_PYTHON"), "python3"))
	for _, name := range packages {
		if exec.Command(python, "-c", "import "+name).Run() != nil {
			testtool.Missing(t, name+" (for "+python+"; CUTSQL_PYTHON may name another Python)")
		}
	}
	return python
}

var offline = []string{"--quiet", "--no-index", "--no-deps", "--no-build-isolation", "--no-cache-dir", "--disable-pip-version-check"}

// install puts the package in a folder of its own, and returns an environment that has it, and no Go.
func install(t *testing.T, python, source string) (folder string, env []string) {
	t.Helper()
	folder = t.TempDir()
	testtool.Output(t, command(folder, nil, python, slices.Concat([]string{"-m", "pip", "install", "--target", folder, source}, offline)...))
	path := slices.DeleteFunc(filepath.SplitList(os.Getenv("PATH")), func(dir string) bool {
		_, err := os.Stat(filepath.Join(dir, "go"))
		return err == nil && dir != "/usr/bin" && dir != "/bin"
	})
	return folder, []string{"PYTHONPATH=" + folder, "PYTHONDONTWRITEBYTECODE=1", "PATH=" + strings.Join(path, string(os.PathListSeparator))}
}

func pytest(t *testing.T, python string, env []string, file string) {
	t.Helper()
	path, err := filepath.Abs("../python/tests/" + file)
	if err != nil {
		t.Fatal(err)
	}
	t.Log(testtool.Output(t, command(t.TempDir(), env, python, "-m", "pytest", "-q", "--tb=short", "--durations=5", "-p", "no:cacheprovider", "--basetemp", t.TempDir(), path)))
}

func TestWheel(t *testing.T) {
	testtool.DependOn(t, "..")
	python, dist := pythonWith(t, "pip", "hatchling", "pyarrow", "pytest"), t.TempDir()
	testtool.Output(t, command("..", nil, python, slices.Concat([]string{"-m", "pip", "wheel", "--wheel-dir", dist, "./python"}, offline)...))
	wheels, _ := filepath.Glob(filepath.Join(dist, "*.whl"))
	if len(wheels) != 1 {
		t.Fatalf("the wheels are %q", wheels)
	}
	folder, env := install(t, python, wheels[0])
	runMainJob(t, filepath.Join(folder, "cutsql", "bin", "cutsql"), "version")
	t.Run("extension", func(t *testing.T) { // which not every Python can load
		sqlite := command(folder, env, testtool.Find(t, "sqlite3"), "-init", os.DevNull, ":memory:", ".load cutsql/bin/cutsql.so", "SELECT graph_cut(1, 2, 7)")
		if out := testtool.Output(t, sqlite); !strings.Contains(out, `"objective":7`) {
			t.Errorf("the wheel's extension gave:\n%s", out)
		}
	})
	t.Run("local", func(t *testing.T) { pytest(t, python, env, "test_local.py") })
	t.Run("spark", func(t *testing.T) {
		testtool.Find(t, "java")
		testtool.Find(t, "ps")
		pytest(t, pythonWith(t, "pyspark", "pandas", "duckdb"), env, "test_spark.py")
	})
}

func TestPipInstallFromAGitURL(t *testing.T) {
	testtool.DependOn(t, "..")
	python := pythonWith(t, "pip", "hatchling", "pyarrow")
	folder, env := install(t, python, "git+file://"+snapshot(t, "test")+"@test#subdirectory=python")
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "edges.csv"), []byte("src,dst\na,b\nb,c\nc,a\nc,d\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	out := testtool.Output(t, command(dir, env, filepath.Join(folder, "bin", "cutsql"), "run", "--edges", "edges.csv", "--out", "out", "--problem", "mincut"))
	if !strings.Contains(out, "Links: c – d (1)") {
		t.Errorf("the installed command said:\n%s", out)
	}
}

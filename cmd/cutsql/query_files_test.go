package main

import (
	"os"
	"testing"
)

func TestQueryCreatesNoFile(t *testing.T) {
	db := minCutOfPath(t)
	t.Chdir(t.TempDir())
	for _, sql := range []string{
		"VACUUM INTO 'copy.db'", "vacuum main into 'co' || 'py.db'", "ATTACH 'new.db' AS new", "ATTACH 'ne' || 'w.db' AS new",
		"ATTACH 'file:new.db?mode=rwc' AS new",
	} {
		expectCall(t, 1, "creates no file", "query", "--db", db, sql)
	}
	if left, err := os.ReadDir("."); err != nil || len(left) > 0 {
		t.Errorf("left behind: %v, %v", left, err)
	}
}

func TestMathFunctionsInQueriesAndSources(t *testing.T) {
	db := minCutOfPath(t)
	expectCall(t, 0, "\n3,2\n", "query", "--db", db, "--format", "csv", "SELECT sqrt(9), floor(ln(10))")
	expectCall(t, 0, `"objective": 7,`, "run", "--db", db, "--problem", "mincut", "--json", "--edges-sql", "SELECT 1 AS src, 2 AS dst, sqrt(49) AS capacity")
}

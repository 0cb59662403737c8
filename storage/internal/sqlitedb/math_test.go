package sqlitedb

import (
	"fmt"
	"math"
	"os/exec"
	"strconv"
	"strings"
	"testing"

	"github.com/jmoiron/sqlx"

	"github.com/cutsql/cutsql/internal/testtool"
)

func mathCalls() []string {
	values := strings.Split("NULL|0|1|-1|2|10|0.5|-2.5|1e308|9e999|-9e999|9223372036854775807|'8'|' 2.5 '|'12abc'|'abc'|''|x'31'", "|")
	calls := []string{"pi()"}
	for _, x := range values {
		for name := range strings.FieldsSeq(`ceil ceiling floor trunc sqrt exp ln log log10 log2 sin cos tan asin acos atan
			sinh cosh tanh asinh acosh atanh radians degrees`) {
			calls = append(calls, fmt.Sprintf("%s(%s)", name, x))
		}
		for _, y := range values {
			for name := range strings.FieldsSeq("log pow power mod atan2") {
				calls = append(calls, fmt.Sprintf("%s(%s, %s)", name, x, y))
			}
		}
	}
	return calls
}

func TestMathFunctionsAgreeWithTheShell(t *testing.T) {
	calls := mathCalls()
	var statements []string
	for _, call := range calls {
		statements = append(statements, fmt.Sprintf("SELECT typeof(%s) || ' ' || ifnull(%[1]s, '');", call))
	}
	shell := exec.Command(testtool.Find(t, "sqlite3"), "-batch", "-list", "-noheader", ":memory:")
	shell.Stdin = strings.NewReader(strings.Join(statements, "\n"))
	lines := strings.Split(testtool.Output(t, shell), "\n")
	db := sqlx.MustOpen("sqlite3", ":memory:")
	defer db.Close()
	for i, statement := range statements {
		var got string
		if err := db.Get(&got, statement); err != nil {
			t.Fatal(err)
		}
		if got != lines[i] && !nearlyEqualReals(got, lines[i]) {
			t.Errorf("%s is %s, and in the shell %s", calls[i], got, lines[i])
		}
	}
}

// nearlyEqualReals allows for versions of SQLite that print fewer digits.
func nearlyEqualReals(a, b string) bool {
	a, aReal := strings.CutPrefix(a, "real ")
	b, bReal := strings.CutPrefix(b, "real ")
	x, _ := strconv.ParseFloat(a, 64)
	y, _ := strconv.ParseFloat(b, 64)
	return aReal && bReal && math.Abs(x-y) < 1e-14*math.Abs(y)
}

func TestMathFunctionsWorkInASchema(t *testing.T) {
	db := sqlx.MustOpen("sqlite3", ":memory:")
	defer db.Close()
	db.SetMaxOpenConns(1)
	db.MustExec(`PRAGMA trusted_schema = off; CREATE TABLE t (x, root AS (sqrt(x))); CREATE INDEX i ON t (ln(x));
		CREATE VIEW v AS SELECT pow(root, 3) AS y FROM t; INSERT INTO t VALUES (4)`)
	var y float64
	if err := db.Get(&y, "SELECT y FROM v"); err != nil || y != 8 {
		t.Errorf("got %v, %v", y, err)
	}
}

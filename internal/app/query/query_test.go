package query

import (
	"strings"
	"testing"

	"github.com/jmoiron/sqlx"
)

func answer(t *testing.T, format Format, sql string, params ...string) (string, error) {
	t.Helper()
	db := sqlx.MustOpen("sqlite3", ":memory:")
	defer db.Close()
	db.SetMaxOpenConns(1)
	db.MustExec(`CREATE TABLE dated (day DATE, flag BOOLEAN); INSERT INTO dated VALUES ('2030-01-02', 7), ('soon', 0)`)
	statement, err := Parse(sql, params)
	if err != nil {
		return "", err
	}
	var out strings.Builder
	_, err = statement.Run(t.Context(), db, &out, format)
	return out.String(), err
}

func TestFormats(t *testing.T) {
	const kinds = `SELECT 9223372036854775807 AS big, -1.0 / 3 AS third, NULL AS none, x'00ff' AS blob, '=A1,"' || char(10) AS "@text"`
	for _, c := range []struct {
		format    Format
		sql, want string
	}{
		{CSV, kinds, "big,third,none,blob,'@text\n9223372036854775807,-0.3333333333333333,,00ff,\"'=A1,\"\"\n\"\n"},
		{JSON, kinds, `[{"big":9223372036854775807,"third":-0.3333333333333333,"none":null,"blob":"00ff","@text":"=A1,\"\n"}]` + "\n"},
		{Table, kinds, "big                  third      none  blob  @text\n" +
			"---                  -----      ----  ----  -----\n" +
			`9223372036854775807  -0.333333        00ff  "=A1,\"\n"` + "\n"},
		{Table, "SELECT 1234567.8 AS x", "x\n-\n1234568\n"},
		{CSV, "SELECT * FROM dated", "day,flag\n2030-01-02,7\nsoon,0\n"},
		{JSON, "SELECT -1e999 AS x UNION ALL SELECT 1e-18", "[{\"x\":-9.0e+999},\n{\"x\":1e-18}]\n"},
		{CSV, "SELECT 1 AS x WHERE 0", "x\n"},
		{JSON, "SELECT 1 AS x WHERE 0", "[]\n"},
		{Table, "SELECT 1 AS x WHERE 0", "x\n-\n"},
		{CSV, "-- it's :one;\nSELECT ':two;' AS [a;b] /* ? */; ; -- done", "a;b\n:two;\n"},
		{CSV, "SELECT graph_cut(1, 2, 3) ->> 'objective' AS x", "x\n3\n"},
	} {
		if got, err := answer(t, c.format, c.sql); got != c.want || err != nil {
			t.Errorf("%s as %s:\n got %q, %v\nwant %q", c.sql, c.format, got, err, c.want)
		}
	}
}

func TestParametersKeepIDsAsTheyAre(t *testing.T) {
	for text, want := range map[string]string{
		"7": "7", "-7": "-7", "0.5": "0.5", "007": `"007"`, "1e5": `"1e5"`, "'7'": `"7"`, "O'Neil": `"O'Neil"`, "a=b": `"a=b"`, "": `""`,
	} {
		got, err := answer(t, JSON, "SELECT :x AS a, @x AS b, $x AS c", "x="+text)
		if want := strings.ReplaceAll(`[{"a":X,"b":X,"c":X}]`+"\n", "X", want); got != want || err != nil {
			t.Errorf("x=%s gave %q, %v; want %q", text, got, err, want)
		}
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range []struct{ sql, param, want string }{
		{"memebrs", "", "did you mean members?"},
		{"members", "cutt=1", "did you mean cut?"},
		{"members", "cut", "must be NAME=VALUE"},
		{"members", "", "holds no results"},
		{"score_partition", "", "reads your own tables"},
		{"SELECT 1", "x=1", "has no parameters"},
		{"SELECT :x", "", "needs --param x=VALUE"},
		{"SELECT ?", "", "parameters need names"},
		{"SELECT 1; SELECT 2", "", "more than one statement"},
		{"-- nothing", "", "no statement"},
		{"SELECT graph_cut(1, 2, -1)", "", "is negative"},
	} {
		if out, err := answer(t, Table, c.sql, strings.Fields(c.param)...); err == nil || !strings.Contains(err.Error(), c.want) || out != "" {
			t.Errorf("%s %s gave %q and %v, want only an error with %q", c.sql, c.param, out, err, c.want)
		}
	}
}

package option

import (
	"encoding/json"
	"strings"
	"testing"
	"time"
)

func fromCall(t *testing.T, text string) (Set, error) {
	t.Helper()
	var fields map[string]json.RawMessage
	if err := json.Unmarshal([]byte(text), &fields); err != nil {
		t.Fatal(err)
	}
	s, err := FromCall(fields)
	if err == nil {
		err = s.Check(JSON)
	}
	return s, err
}

func TestStoredOptionsKeepTheirForm(t *testing.T) {
	s := Problems.With(Imbalance.With(Seed.With(Bound.With(Set{}, false), 0), 0), []string{"partition"})
	s = Threads.With(TimeLimit.With(KeepJTrees.With(s, Count(-1)), 1500*time.Millisecond), 3)
	called, err := fromCall(t, `{"Problem": "partition", "imbalance": 0, "seed": 0, "bound": false, "keep_jtrees": "all", "time_limit": 1.5, "top": null}`)
	if err != nil || called.Stored() != s.Stored() {
		t.Errorf("a call gives %s: %v", called.Stored(), err)
	}
	s = Reuse.With(Graphs.With(Edges.With(s, "a<b"), []string{"x", "y"}), 2)
	const want = `{"edges":"a\u003cb","graph":["x","y"],"reuse":2,"problem":["partition"],"balance":0.3333333333333333,"parts":2,"imbalance":0,"top":1,` +
		`"component":"all","duplicates":"sum","effort":"default","time_limit":"1.5s","seed":0,"bound":"off","keep_jtrees":"all","method":"auto"}`
	again, err := FromStored(want)
	if s.Stored() != want || err != nil || again.Stored() != want {
		t.Errorf("stored as %s, and then as %s: %v", s.Stored(), again.Stored(), err)
	}
}

func TestWrongOptionsAreNamed(t *testing.T) {
	for text, want := range map[string]string{
		`{"prats": 3}`:          `"prats"; did you mean parts?`,
		`{"edges": "x"}`:        `no option "edges"`,
		`{"parts": 2.5}`:        "a whole number",
		`{"balance": 0.7}`:      "at most 0.5",
		`{"balance": "0/0"}`:    `balance is "NaN"`,
		`{"imbalance": -1}`:     "imbalance is -1",
		`{"top": 0}`:            "top is 0",
		`{"samples": -1}`:       "samples",
		`{"bound": "maybe"}`:    "on or off",
		`{"keep_jtrees": -1}`:   "or all",
		`{"time_limit": "-1s"}`: "length of time",
		`{"effort": "hard"}`:    "fast, default, strong",
	} {
		if _, err := fromCall(t, text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
	}
}

func TestRulesSpeakEachDialect(t *testing.T) {
	query := EdgesSQL.With(Set{}, "SELECT 1")
	for _, c := range []struct {
		set     Set
		dialect Dialect
		want    string
	}{
		{query, Flags, "--edges-sql needs --db"},
		{query, Go, ""},
		{Edges.With(query, "links"), Go, "give the option Edges or the option EdgesSQL, not both"},
		{Levels.With(Reuse.With(DB.With(Set{}, "g.db"), 1), 2), Flags, "give --reuse or --levels, not both"},
	} {
		if err := c.set.Check(c.dialect); (err == nil) != (c.want == "") || err != nil && err.Error() != c.want {
			t.Errorf("%s: got %v, want %q", c.set.Stored(), err, c.want)
		}
	}
}

func TestColumnsAreInheritedWithTheirSource(t *testing.T) {
	old, err := FromStored(`{"db": "old.db", "edges_sql": "q", "demands": "d", "src_col": "a", "demand_col": "x", "component": "largest", "seed": 7}`)
	if err != nil {
		t.Fatal(err)
	}
	same, other := Set{}.Inherit(old), Edges.With(Demands.With(Set{}, "next"), "links").Inherit(old)
	if s := same.Sources(); s.EdgesSQL != "q" || s.SrcCol != "a" || s.DemandCol != "x" || !s.LargestComponent || s.DB != "" || Seed.In(same) != 1 {
		t.Errorf("with no sources given: %s", same.Stored())
	}
	if s := other.Sources(); s.EdgesSQL != "" || s.SrcCol != "" || s.DemandCol != "" || s.Demands != "next" || !s.LargestComponent {
		t.Errorf("with other sources: %s", other.Stored())
	}
}

func TestEveryOptionIsDescribed(t *testing.T) {
	for _, o := range All() {
		if o.Help == "" || o.Group == "" || o.GoType == "" || o.standard.check() != nil && !o.standard.isZero() {
			t.Errorf("--%s lacks its help, group or type, or refuses its own default", o.Name)
		}
	}
}

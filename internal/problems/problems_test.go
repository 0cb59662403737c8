package problems

import (
	"reflect"
	"strings"
	"testing"

	"github.com/cutsql/cutsql/algorithms"
	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/internal/option"
)

func TestNoEntryLacksAnything(t *testing.T) {
	optional := map[string]bool{"Options": true, "Usual": true, "Ratio": true, "Traffic": true, "Reads": true, "OfNodes": true, "Annotate": true}
	stated := map[reflect.Type]string{}
	for _, p := range table {
		for field, value := range reflect.ValueOf(p).Fields() {
			if value.IsZero() && !optional[field.Name] {
				t.Fatalf("the problem %q has no %s", p.Name, field.Name)
			}
		}
		kind := reflect.TypeOf(p.State(&model.Input{}, option.Set{}))
		if other, taken := stated[kind]; taken {
			t.Errorf("%s and %s are both stated as %v", other, p.Name, kind)
		}
		stated[kind] = p.Name
	}
}

func TestAnOptionNeedsAProblemThatTakesIt(t *testing.T) {
	parts, balance := option.Parts.With(option.Set{}, 3), option.Balance.With(option.Set{}, 0.4)
	partition := []string{"partition"}
	for _, c := range []struct {
		set     option.Set
		dialect option.Dialect
		want    string
	}{
		{parts, option.Flags, "--parts needs --problem partition"},
		{parts, option.Go, `the option Parts needs "partition" among the Problems`},
		{parts, option.JSON, `the option parts needs {"problem": "partition"}`},
		{option.Problems.With(parts, partition), option.Flags, ""},
		{balance, option.Flags, ""},
		{option.Problems.With(balance, partition), option.Flags, "; partition takes --imbalance"},
		{option.Problems.With(balance, partition), option.Go, ""},
		{option.Problems.With(parts, []string{"sparset"}), option.Flags, "did you mean sparsest?"},
	} {
		if err := Check(c.set, c.dialect); (err == nil) != (c.want == "") || err != nil && !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %q", c.set.Stored(), err, c.want)
		}
	}
}

func TestEveryProblemHasItsVerdict(t *testing.T) {
	const separates = "Cutting 3 links (capacity 12) separates 1 of 4 nodes."
	want := map[string]string{
		"sparsest": separates, "balanced": separates, "mincut": separates, "conductance": "That is 40% of the capacity", "demand": "at most 0.4 times",
		"partition": "makes 2 parts, the lightest with 25%", "multiway": "between the 2 groups", "multicut": "leaves 2 parts", "separator": "apart already",
	}
	for _, name := range Names() {
		cut := model.Cut{Problem: name, Rank: 1, Parts: 2, Capacity: 12, Objective: 0.4, Balance: 0.25, Part: []int32{0, 0, 1, 0}, Links: make([]algorithms.Edge, 3)}
		if got := Verdict(&cut); want[name] == "" || !strings.Contains(got, want[name]) {
			t.Errorf("%s: got %q, want %q", name, got, want[name])
		}
	}
}

func TestAProofClaimsNoMoreThanTheBound(t *testing.T) {
	for want, cut := range map[string]model.Cut{
		"Proven optimal.":              {LowerBound: new(0.75), Gap: new(1.0)},
		"within 25% of optimal":        {LowerBound: new(1.6), Gap: new(1.25)},
		"within 2.5 times the optimum": {LowerBound: new(0.5), Gap: new(2.5)},
		"too weak to tell much":        {LowerBound: new(0.5), Gap: new(27.0)},
		"proves nothing":               {LowerBound: new(0.0)},
		"No lower bound":               {},
	} {
		if got := Proof(&cut); !strings.Contains(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

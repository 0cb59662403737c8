package option

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/cutsql/cutsql/internal/words"
)

// Stored returns the JSON for cut_runs.options. It spells out every default
// other than zero, so that it keeps its meaning if a default changes.
func (s Set) Stored() string {
	var fields []string
	for _, o := range declared {
		if v := s.value(o); !o.Unstored && (s.Has(o) || !slices.ContainsFunc(o.ImpliedBy, s.Has)) && (!v.isZero() || !o.standard.isZero()) {
			fields = append(fields, fmt.Sprintf("%q:%s", o.Key(), v.encode()))
		}
	}
	return "{" + strings.Join(fields, ",") + "}"
}

// FromStored reads cut_runs.options, and passes over keys that it does not know.
func FromStored(text string) (s Set, err error) {
	var fields map[string]json.RawMessage
	if err := json.Unmarshal([]byte(text), &fields); err != nil {
		return s, err
	}
	for _, o := range declared {
		if s, err = s.decode(o, fields[o.Key()]); err != nil {
			return s, err
		}
	}
	return s, nil
}

// FromCall reads the options of graph_cut, whose keys may be in any case.
func FromCall(fields map[string]json.RawMessage) (s Set, err error) {
	known := map[string]*Spec{}
	for _, o := range declared {
		if JSON.Takes(o) {
			known[o.Key()] = o
		}
	}
	for _, key := range slices.Sorted(maps.Keys(fields)) {
		o := known[strings.ToLower(key)]
		if o == nil {
			return s, fmt.Errorf("there is no option %q%s", key, words.Suggest(key, slices.Sorted(maps.Keys(known))))
		}
		if s, err = s.decode(o, fields[key]); err != nil {
			return s, err
		}
	}
	return s, nil
}

// decode takes an absent value, or null, for the default.
func (s Set) decode(o *Spec, raw json.RawMessage) (_ Set, err error) {
	var items []json.RawMessage
	if !o.Repeats || json.Unmarshal(raw, &items) != nil {
		items = []json.RawMessage{raw}
	}
	for _, item := range items {
		text := string(item)
		if text == "" || text == "null" {
			continue
		}
		_ = json.Unmarshal(item, &text) // a number or a truth value is its own text
		if s, err = s.Parse(o, text); err != nil {
			return s, fmt.Errorf("the option %s is %s: %w", o.Key(), item, err)
		}
	}
	return s, nil
}

package assemble

import (
	"slices"
	"strings"
	"testing"

	"github.com/cutsql/cutsql/internal/rows"
)

func TestLookalikesStayApartAndAreNoted(t *testing.T) {
	for other, alike := range map[string]bool{
		"new york": true, " New  York ": true, "New\u00a0York": true, "\uff2eew York": true, "NewYork": false, "New Y\u00f6rk": false,
	} {
		s := NewSingle(func(rows.Kind) string { return "rows" }, Options{})
		if err := s.Edge(text("New York"), text(other), rows.Int(1)); err != nil {
			t.Fatal(err)
		}
		in := s.Finish(t.Context())
		if noted := slices.ContainsFunc(in.Notes, func(note string) bool { return strings.Contains(note, howAlike) }); noted != alike || in.IDs.Len() != 2 {
			t.Errorf("%q: %d nodes, and the notes %q", other, in.IDs.Len(), in.Notes)
		}
	}
}

package query

import (
	"context"
	"fmt"
	"strings"

	"github.com/jmoiron/sqlx"
)

// need is what a run must have stored for a named query to have an answer.
type need struct {
	what, flags string
	table       string // that schema version 1 lacks
	exists      string // SQL on :cut, :run and :graph; empty if the query says so itself
}

const (
	ofCut = " AND coalesce(cut_id = :cut, graph = coalesce(:graph, graph))"
	ofRun = " WHERE run_id = coalesce(:run, run_id) AND graph = coalesce(:graph, graph)"
)

var scenarios = need{"scenarios", "--scenario-col, --fail or --failures", "cut_scenarios", "SELECT 1 FROM cut_scenarios" + ofRun}

var needs = map[string]need{
	"check_routing": {"flows", "demands and --keep-proof", "cut_flows", ""},
	"hottest_links": {"link loads", "demands; the loads belong to the demand cut of rank 1", "link_loads", `
		SELECT 1 FROM link_loads WHERE cut_id = (SELECT cut_id FROM cut_results WHERE problem = 'demand'` + ofCut + " ORDER BY run_id DESC, cut_id LIMIT 1)"},
	"upgrades":        {"upgrade plan", "--upgrade-to", "cut_upgrades", "SELECT 1 FROM cut_results WHERE upgrade_to IS NOT NULL" + ofCut},
	"moves":           {"start to move from", "--start", "cut_moves", "SELECT 1 FROM cut_results WHERE moved IS NOT NULL" + ofCut},
	"min_cut_between": {"cut tree", "--cut-tree", "cut_tree", "SELECT 1 FROM cut_tree" + ofRun},
	"worst_scenarios": scenarios, "disconnecting_failures": scenarios, "limiting_links": scenarios,
}

// checkStored refuses a query about something that no run has stored. Its lack
// of rows would read as an answer: that no failure cuts a demand off, say.
func (s *Statement) checkStored(ctx context.Context, db *sqlx.DB) error {
	n, ok := needs[s.name]
	if !ok {
		return nil
	}
	var results, current bool
	const tables = "SELECT EXISTS (SELECT 1 FROM pragma_table_xinfo('cut_results')), EXISTS (SELECT 1 FROM pragma_table_xinfo(?))"
	if err := db.QueryRowContext(ctx, tables, n.table).Scan(&results, &current); err != nil {
		return err
	}
	switch {
	case !results:
		return fmt.Errorf("the database holds no results until `cutsql run --db` stores some; run with %s", n.flags)
	case !current:
		return fmt.Errorf("the results are in schema version 1, which has no %s; run again with %s", n.what, n.flags)
	case n.exists == "":
		return nil
	}
	var found bool
	query, args, err := sqlx.Named("SELECT EXISTS ("+n.exists+")", map[string]any{"cut": s.values["cut"], "run": s.values["run"], "graph": s.values["graph"]})
	if err == nil {
		err = db.GetContext(ctx, &found, query, args...)
	}
	if err != nil || found {
		return err
	}
	return fmt.Errorf("the results have no %s%s; run with %s", n.what, s.choice(), n.flags)
}

// choice words the parameters that narrow what is looked for, as in " for run 2".
func (s *Statement) choice() string {
	var given []string
	for _, name := range []string{"cut", "run", "graph"} {
		if value, ok := s.values[name]; ok {
			given = append(given, name+" "+jsonValue(value))
		}
	}
	if given == nil {
		return ""
	}
	return " for " + strings.Join(given, " and ")
}

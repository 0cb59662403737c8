package job

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"

	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/internal/words"
)

// census is the number of rows of each run in each table. Run 0 has the orphans.
type census map[int64]map[string]int

// check compares a run's rows with the counts that it stored, if it did.
func (c census) check(run model.Run) (findings []Finding) {
	if run.RowCounts == nil {
		return nil
	}
	var then map[string]int
	if err := json.Unmarshal([]byte(*run.RowCounts), &then); err != nil {
		return []Finding{{RunID: run.ID, Status: Damaged, Cause: "cut_runs.row_counts is not as cutsql wrote it"}}
	}
	tables := slices.AppendSeq(slices.Collect(maps.Keys(then)), maps.Keys(c[run.ID]))
	slices.Sort(tables)
	for _, table := range slices.Compact(tables) {
		if now := c[run.ID][table]; now != then[table] {
			cause := fmt.Sprintf("the run stored %s in %s, and has %d", words.Count(then[table], "row"), table, now)
			findings = append(findings, Finding{RunID: run.ID, Status: Damaged, Cause: cause})
		}
	}
	return findings
}

func (c census) orphans() (findings []Finding) {
	for _, table := range slices.Sorted(maps.Keys(c[0])) {
		cause := fmt.Sprintf("%s has %s whose run, cut or j-tree has gone", table, words.Count(c[0][table], "orphaned row"))
		findings = append(findings, Finding{Status: Damaged, Cause: cause})
	}
	return findings
}

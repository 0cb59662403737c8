package main

import (
	"bufio"
	"fmt"
	"io"
	"strings"

	"github.com/jmoiron/sqlx"
	"github.com/urfave/cli/v2"

	"github.com/cutsql/cutsql/internal/app/job"
	"github.com/cutsql/cutsql/internal/words"
)

func verifyCommand() *cli.Command {
	return &cli.Command{
		Name:  "verify",
		Usage: "recompute stored results from the input",
		Description: "Reads each run's input again, and tells input that has changed from results that\n" +
			"are damaged. Exits with 1 unless every cut is confirmed.\n\n" +
			"Examples:\n" +
			"   cutsql verify --db graphs.db\n" +
			"   cutsql verify --db graphs.db --run 3 --json",
		Flags: []cli.Flag{
			databaseFlag(),
			runFlag("verify only the run `RUN_ID`"),
			&cli.BoolFlag{Name: "json", Usage: "print the findings as JSON", DisableDefaultText: true},
		},
		Action: func(c *cli.Context) error { return withDatabase(c, false, verify) },
	}
}

func verify(c *cli.Context, db *sqlx.DB) error {
	findings, err := job.Verify(c.Context, db, c.Int64("run"))
	if err != nil {
		return err
	}
	if c.Bool("json") {
		err = printJSON(c.App.Writer, findings)
	} else {
		err = printFindings(c.App.Writer, findings)
	}
	counts := map[job.Status]int{}
	for _, f := range findings {
		counts[f.Status]++
	}
	var faults []string
	for _, status := range []job.Status{job.Damaged, job.Outdated, job.Unreadable} {
		if counts[status] > 0 {
			faults = append(faults, fmt.Sprint(counts[status], " ", status))
		}
	}
	if len(faults) > 0 {
		return fmt.Errorf("not every result was confirmed: %s", strings.Join(faults, ", "))
	}
	return err
}

func printFindings(w io.Writer, findings []job.Finding) error {
	out := bufio.NewWriter(w)
	cuts, graphs, proofs, whole := 0, 0, 0, true
	for i, f := range findings {
		switch {
		case f.Status == job.Sound:
			cuts, graphs, proofs = cuts+f.Cuts, graphs+1, proofs+f.Proofs
		case f.RunID == 0:
			fmt.Fprintf(out, "%s: %s\n", f.Status, f.Cause)
		case f.Graph == "":
			fmt.Fprintf(out, "run %d: %s: %s\n", f.RunID, f.Status, f.Cause)
			whole = false
		default:
			fmt.Fprintf(out, "run %d, graph %s: %s: %s\n", f.RunID, words.Printable(f.Graph), f.Status, f.Cause)
		}
		if last := i+1 == len(findings) || findings[i+1].RunID != f.RunID; last {
			if graphs > 0 && whole {
				fmt.Fprintf(out, "run %d: ok: %s of %s recomputed%s\n", f.RunID, words.Count(cuts, "cut"), words.Count(graphs, "graph"), provenAgain(proofs))
			}
			cuts, graphs, proofs, whole = 0, 0, 0, true
		}
	}
	return out.Flush()
}

func provenAgain(proofs int) string {
	if proofs == 0 {
		return ""
	}
	return ", and " + words.Count(proofs, "lower bound") + " proven again"
}

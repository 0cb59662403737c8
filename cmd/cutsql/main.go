// Command cutsql solves cut problems on graphs that are kept in tables, and
// writes the results into tables.
package main

import (
	"os"

	"github.com/urfave/cli/v2"
)

// commands lists the commands in the order of the help. Each has a file.
func commands() []*cli.Command {
	return []*cli.Command{
		runCommand(),
		importCommand(),
		inspectCommand(),
		queryCommand(),
		reportCommand(),
		exportCommand(),
		verifyCommand(),
		pruneCommand(),
		completionCommand(),
	}
}

func main() {
	tuneCollector()
	if len(os.Args) > 2 && os.Args[1] == workerCommand {
		os.Exit(work(interruptible(), os.Args[2], os.Args[3:]))
	}
	os.Exit(execute(interruptible(), os.Args, os.Stdout, os.Stderr))
}

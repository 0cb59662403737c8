package main

import (
	"fmt"
	"io"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/cutsql/cutsql/internal/app/query"
	"github.com/cutsql/cutsql/internal/problems"
	"github.com/cutsql/cutsql/internal/words"
)

func completionCommand() *cli.Command {
	return &cli.Command{
		Name:      "completion",
		Usage:     "print a script that completes commands, flags and their values",
		ArgsUsage: "bash|zsh|fish",
		Description: "Examples:\n" +
			"   source <(cutsql completion bash)\n" +
			"   source <(cutsql completion zsh)\n" +
			"   cutsql completion fish | source",
		Action: func(c *cli.Context) error {
			if c.NArg() != 1 {
				return usagef("completion needs one shell: bash, zsh or fish")
			}
			shell := c.Args().First()
			if err := words.OneOf("the shell", shell, "bash", "zsh", "fish"); err != nil {
				return usageError{err}
			}
			script := map[string]func([]*cli.Command) string{"bash": bashScript, "zsh": zshScript, "fish": fishScript}[shell]
			_, err := io.WriteString(c.App.Writer, script(c.App.Commands))
			return err
		},
	}
}

// choices returns the values of a flag whose usage lists them as `a|b|c`.
func choices(flag cli.Flag) string {
	if flag.Names()[0] == "problem" {
		return strings.Join(problems.Names(), " ")
	}
	described, ok := flag.(cli.DocGenerationFlag)
	if !ok {
		return ""
	}
	_, rest, _ := strings.Cut(described.GetUsage(), "`")
	listed, _, _ := strings.Cut(rest, "`")
	if !strings.Contains(listed, "|") || listed != strings.ToLower(listed) {
		return ""
	}
	return strings.ReplaceAll(listed, "|", " ")
}

func bashScript(commands []*cli.Command) string {
	var values, flags, names strings.Builder
	for _, command := range commands {
		fmt.Fprint(&names, command.Name, " ")
		fmt.Fprintf(&flags, "    %s:*:-*) offers='", command.Name)
		for _, flag := range command.Flags {
			fmt.Fprint(&flags, "--", flag.Names()[0], " ")
			if listed := choices(flag); listed != "" {
				fmt.Fprintf(&values, "    %s:--%s:*) offers='%s' ;;\n", command.Name, flag.Names()[0], listed)
			}
		}
		fmt.Fprint(&flags, "' ;;\n")
	}
	return `_cutsql() {
  local word=${COMP_WORDS[COMP_CWORD]} offers=
  case "${COMP_WORDS[1]}:${COMP_WORDS[COMP_CWORD-1]}:$word" in
    completion:completion:*) offers='bash zsh fish' ;;
` + values.String() + flags.String() + `    query:--db:* | query:--param:*) ;;
    query:*) offers='` + strings.Join(query.Names(), " ") + `' ;;
  esac
  if [ "$COMP_CWORD" = 1 ]; then offers='` + names.String() + `--help --version'; fi
  COMPREPLY=($(compgen -W "$offers" -- "$word"))
}
complete -o default -F _cutsql cutsql
`
}

func zshScript(commands []*cli.Command) string {
	return "(( $+functions[compdef] )) || { autoload -Uz compinit && compinit; }\nautoload -Uz bashcompinit && bashcompinit\n" + bashScript(commands)
}

func fishScript(commands []*cli.Command) string {
	var script strings.Builder
	for _, command := range commands {
		fmt.Fprintf(&script, "complete -c cutsql -n __fish_use_subcommand -f -a %s -d %q\n", command.Name, command.Usage)
		for _, flag := range command.Flags {
			fmt.Fprintf(&script, "complete -c cutsql -n '__fish_seen_subcommand_from %s' -l %s", command.Name, flag.Names()[0])
			if listed := choices(flag); listed != "" {
				fmt.Fprintf(&script, " -x -a '%s'", listed)
			}
			fmt.Fprintln(&script)
		}
	}
	fmt.Fprintf(&script, "complete -c cutsql -n '__fish_seen_subcommand_from query' -a '%s'\n", strings.Join(query.Names(), " "))
	return script.String()
}

package main

import (
	"errors"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/cutsql/cutsql/internal/words"
)

func refuseArguments(c *cli.Context) error {
	if c.Args().Present() {
		return usagef("%s takes flags only, and %q is not one; quote a glob, so that the shell leaves it whole", c.Command.Name, c.Args().First())
	}
	return nil
}

func wrongFlag(c *cli.Context, err error, _ bool) error {
	name, unknown := strings.CutPrefix(err.Error(), "flag provided but not defined: -")
	if !unknown {
		return usageError{errors.New(strings.NewReplacer("flag -", "--", "argument: -", "argument: --").Replace(err.Error()))}
	}
	if c.Command.Name == c.App.Name {
		return usagef("there is no flag --%s before a command; a command's flags come after its name", name)
	}
	var flags []string
	for _, flag := range c.Command.Flags {
		flags = append(flags, flag.Names()[0])
	}
	return usagef("there is no flag --%s%s", name, strings.Replace(words.Suggest(name, flags), "mean ", "mean --", 1))
}

// flagsFirst moves a command's flags before its other arguments, where the
// parser would not see them. What follows "--" stays an argument. It refuses
// what the parser would pass over: an empty value, or a second one.
func flagsFirst(app *cli.App, args []string) ([]string, error) {
	if len(args) < 3 || app.Command(args[1]) == nil {
		return args, nil
	}
	command, seen := app.Command(args[1]), map[string]bool{}
	flags, others := slices.Clone(args[:2]), []string{"--"}
	for i := 2; i < len(args); i++ {
		name, value, joined := strings.Cut(strings.TrimLeft(args[i], "-"), "=")
		takesValue, repeats := describeFlag(command, name)
		switch {
		case args[i] == "--":
			return slices.Concat(flags, others, args[i+1:]), nil
		case !isFlag(args[i]):
			others = append(others, args[i])
			continue
		case !takesValue:
			flags = append(flags, args[i])
			continue
		case !joined && i+1 < len(args) && (!isFlag(args[i+1]) || !strings.HasPrefix(args[i+1], "--")):
			i++
			value = args[i]
		}
		if value == "" {
			return nil, usagef("--%s needs a value", name)
		}
		if seen[name] && !repeats {
			return nil, usagef("--%s is given twice, and takes one value", name)
		}
		flags, seen[name] = append(flags, "--"+name+"="+value), true
	}
	if len(others) == 1 {
		return flags, nil
	}
	return append(flags, others...), nil
}

// isFlag tells a flag from "-", for standard input, and from SQL that starts with a comment.
func isFlag(arg string) bool {
	name, _, _ := strings.Cut(arg, "=")
	return len(name) > 1 && name[0] == '-' && !strings.ContainsAny(name, " \n")
}

func describeFlag(command *cli.Command, name string) (takesValue, repeats bool) {
	for _, flag := range command.Flags {
		if described, ok := flag.(cli.DocGenerationFlag); ok && slices.Contains(flag.Names(), name) {
			list, isList := flag.(cli.DocGenerationSliceFlag)
			return described.TakesValue(), isList && list.IsSliceFlag()
		}
	}
	return false, false
}

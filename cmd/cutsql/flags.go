package main

import (
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/cutsql/cutsql/internal/option"
	"github.com/cutsql/cutsql/internal/problems"
)

// optionFlags makes a flag of each option. Those that are given go into set.
func optionFlags(set *option.Set, options []*option.Spec) (flags []cli.Flag) {
	for _, o := range options {
		usage := o.Help
		if takers := problems.Taking(o); len(takers) > 0 {
			usage = strings.Join(takers, ", ") + ": " + usage
		}
		if o == option.Problems.Spec {
			usage += ": " + strings.Join(problems.Names(), ", ")
		}
		flags = append(flags, &optionFlag{
			GenericFlag: cli.GenericFlag{Category: string(o.Group), Name: o.Name, Usage: usage, Value: &optionValue{o, set}},
			option:      o,
		})
	}
	return flags
}

// optionFlag describes an option to the parser and the help.
type optionFlag struct {
	cli.GenericFlag
	option *option.Spec
}

func (f *optionFlag) String() string         { return cli.FlagStringer(f) }
func (f *optionFlag) TakesValue() bool       { return !f.option.Bare }
func (f *optionFlag) IsSliceFlag() bool      { return f.option.Repeats }
func (f *optionFlag) GetDefaultText() string { return f.option.DefaultText() }

// optionValue is a flag.Value that fills a set.
type optionValue struct {
	option *option.Spec
	set    *option.Set
}

func (v *optionValue) String() string   { return "" }
func (v *optionValue) IsBoolFlag() bool { return v.option.Bare }

func (v *optionValue) Set(text string) (err error) {
	*v.set, err = v.set.Parse(v.option, text)
	return err
}

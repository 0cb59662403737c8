// Package option declares each option of a run once. The flag, the key in
// graph_cut, the field of sqlext.Options, the stored JSON and the rules between
// options all follow from the declarations in input.go and run.go.
//
// After changing a declaration, run go generate ./sqlext.
package option

import (
	"encoding/json"
	"reflect"
	"slices"
	"strings"

	"github.com/cutsql/cutsql/algorithms"
	"github.com/cutsql/cutsql/internal/model"
)

// Group is an option's section in the help.
type Group string

// The groups.
const (
	InputGroup   Group = "1. Input"
	ProblemGroup Group = "2. Problem"
	SearchGroup  Group = "3. Search"
	OutputGroup  Group = "4. Output"
	PaperGroup   Group = "5. Decomposition"
)

// Scope says which front ends take an option.
type Scope int

// The scopes.
const (
	Everywhere  Scope = iota
	WholeRuns         // the command and sqlext.Run, and not graph_cut
	CommandOnly       // neither sqlext.Run nor graph_cut
)

// Spec is the part of a declaration that does not depend on the value's type.
type Spec struct {
	Name  string // of the flag; the JSON key has underscores for its hyphens
	Field string // in sqlext.Options, if not the name in CamelCase
	Help  string // with the value's placeholder in backquotes
	Shown string // the default in the help, if not the value itself
	Group Group
	Scope Scope

	Unstored bool // it changes no result, and stays out of cut_runs.options
	Place    bool // it names a table or a path
	Asks     bool // its rows are part of one question, so --reuse does not keep it
	Import   bool // the command import takes it too

	// IdleInGo lets sqlext.Run ignore the option where no problem takes it, as
	// programs rely on that.
	IdleInGo bool

	Replaces  *Spec   // the place that it stands in for, and so excludes
	Describes []*Spec // the places whose rows it explains; --reuse keeps it with the first
	ImpliedBy []*Spec // the options that set its default, where they are given
	Needs     []*Spec
	Excludes  []*Spec

	Form
	standard value
}

// Key is the option's name in JSON.
func (s *Spec) Key() string { return strings.ReplaceAll(s.Name, "-", "_") }

// DefaultText is the default as the help shows it; empty if there is none.
func (s *Spec) DefaultText() string {
	if s.Shown != "" || s.standard.isZero() {
		return s.Shown
	}
	return strings.Trim(string(s.standard.encode()), `"`)
}

// Option is a declared option whose value is a T.
type Option[T any] struct {
	*Spec
	Type    Type[T]
	Default T

	// Check, if not nil, says what is wrong with a value, as in "must be at least 2".
	Check func(T) error

	// Each of these, if not nil, passes the value on to what it steers.
	Source func(*model.Sources, T)
	Solver func(*algorithms.Options, T)
}

var declared []*Spec

// All returns the options in the order of their declarations.
func All() []*Spec { return slices.Clone(declared) }

func declare[T any](spec Spec, o Option[T]) *Option[T] {
	if spec.Field == "" {
		for word := range strings.SplitSeq(spec.Name, "-") {
			spec.Field += strings.ToUpper(word[:1]) + word[1:]
		}
	}
	o.Spec = &spec
	spec.Form, spec.standard = o.Type.Form, typed[T]{&o, o.Default}
	declared = append(declared, o.Spec)
	return &o
}

// In returns the option's value in a set, or its default.
func (o *Option[T]) In(s Set) T { return s.value(o.Spec).(typed[T]).value }

// With returns a copy of a set in which the option is given.
func (o *Option[T]) With(s Set, x T) Set { return s.with(o.Spec, typed[T]{o, x}) }

// value is the value of some option.
type value interface {
	parse(text string) (value, error) // a list adds to itself, and any other value is replaced
	encode() json.RawMessage
	isZero() bool
	check() error
	apply(*model.Sources, *algorithms.Options)
}

type typed[T any] struct {
	option *Option[T]
	value  T
}

func (t typed[T]) parse(text string) (value, error) {
	x, err := t.option.Type.parse(t.value, text)
	return typed[T]{t.option, x}, err
}

func (t typed[T]) encode() json.RawMessage {
	if special := t.option.Type.spell; special != nil && special(t.value) != "" {
		return quoted(special(t.value))
	}
	text, err := json.Marshal(t.value)
	if err != nil { // NaN or an infinity, which only an error message shows
		return quoted(strings.TrimPrefix(err.Error(), "json: unsupported value: "))
	}
	return text
}

func quoted(text string) json.RawMessage {
	encoded, _ := json.Marshal(text) // a string always encodes
	return encoded
}

func (t typed[T]) isZero() bool { return reflect.ValueOf(t.value).IsZero() }

func (t typed[T]) check() error {
	if t.option.Check == nil {
		return nil
	}
	return t.option.Check(t.value)
}

func (t typed[T]) apply(sources *model.Sources, solver *algorithms.Options) {
	if t.option.Source != nil {
		t.option.Source(sources, t.value)
	}
	if t.option.Solver != nil {
		t.option.Solver(solver, t.value)
	}
}

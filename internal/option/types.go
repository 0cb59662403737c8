package option

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/cutsql/cutsql/internal/words"
)

// Type says how a value is written. A flag and JSON write it alike.
type Type[T any] struct {
	Form
	parse func(old T, text string) (T, error)
	spell func(T) string // a word that stands for the value in JSON, or ""; may be nil
}

// Form is what front ends must know of a type.
type Form struct {
	Repeats bool // the flag may be given several times, and JSON may have a list
	Bare    bool // the flag takes no value

	// GoType is the type of the field in sqlext.Options. GoGiven and GoValue are Go
	// expressions, with %s for the field: whether it is given, and its value if so.
	GoType, GoGiven, GoValue string
}

func plain(goType, zero string) Form {
	return Form{GoType: goType, GoGiven: "%s != " + zero, GoValue: "%s"}
}

func scalar[T any](form Form, expected string, parse func(string) (T, error)) Type[T] {
	return Type[T]{Form: form, parse: func(_ T, text string) (T, error) {
		x, err := parse(text)
		if err != nil {
			return x, errors.New("it must be " + expected)
		}
		return x, nil
	}}
}

func (t Type[T]) inGo(goType, given, value string) Type[T] {
	t.GoType, t.GoGiven, t.GoValue = goType, given, value
	return t
}

func (t Type[T]) spelled(spell func(T) string) Type[T] {
	t.spell = spell
	return t
}

// everything is the count that is written "all".
const everything = math.MaxInt32

// The types are functions, since variables would change the order in which the
// declarations that use them are initialised.

func text() Type[string] {
	return Type[string]{Form: plain("string", `""`), parse: func(_, text string) (string, error) { return text, nil }}
}

func texts() Type[[]string] {
	return Type[[]string]{
		Form:  Form{Repeats: true, GoType: "[]string", GoGiven: "len(%s) > 0", GoValue: "%s"},
		parse: func(old []string, text string) ([]string, error) { return append(slices.Clip(old), text), nil },
	}
}

func integer() Type[int] { return scalar(plain("int", "0"), "a whole number", strconv.Atoi) }

func runID() Type[int64] {
	return scalar(plain("int64", "0"), "the id of a run", func(text string) (int64, error) { return strconv.ParseInt(text, 10, 64) })
}

func natural() Type[uint64] {
	return scalar(plain("uint64", "0"), "a whole number from 0", func(text string) (uint64, error) { return strconv.ParseUint(text, 10, 64) })
}

func number() Type[float64] {
	return scalar(plain("float64", "0"), "a number, such as 0.25 or 1/3", parseFraction)
}

// optionalNumber tells 0 from none.
func optionalNumber() Type[*float64] {
	return scalar(plain("*float64", "nil"), "a number, such as 0.25 or 1/3", func(text string) (*float64, error) {
		x, err := parseFraction(text)
		return &x, err
	})
}

// numbers are written with commas between them or, in JSON, as a list.
func numbers() Type[[]float64] {
	return scalar(Form{GoType: "[]float64", GoGiven: "len(%s) > 0", GoValue: "%s"}, "numbers with commas between them, such as 2,1,1", parseNumbers)
}

func parseNumbers(text string) (list []float64, err error) {
	for item := range strings.SplitSeq(strings.Trim(text, "[]"), ",") {
		x, err := parseFraction(strings.TrimSpace(item))
		if list = append(list, x); err != nil {
			return nil, err
		}
	}
	return list, nil
}

// bare is off unless it is given.
func bare() Type[bool] {
	return scalar(Form{Bare: true, GoType: "bool", GoGiven: "%s", GoValue: "%s"}, "true or false", strconv.ParseBool)
}

// toggle is on unless it is turned off, and so its field is its negation.
func toggle() Type[bool] {
	return scalar(Form{GoType: "bool", GoGiven: "%s", GoValue: "!%s"}, "on or off", parseToggle).spelled(spellToggle)
}

func duration() Type[time.Duration] {
	return scalar(plain("time.Duration", "0"), "a length of time, such as 500ms, 30s or 2m", parseDuration).spelled(time.Duration.String)
}

func count() Type[int] {
	form := Form{GoType: "*int", GoGiven: "%s != nil", GoValue: "option.Count(*%s)"}
	return scalar(form, "a whole number from 0, or all", parseCount).spelled(spellCount)
}

// Count is the value of an option that may be "all", which any negative n stands for.
func Count(n int) int { return int(min(uint(n), everything)) }

func parseCount(text string) (int, error) {
	if text == "all" {
		return everything, nil
	}
	n, err := strconv.ParseUint(text, 10, 31)
	return int(n), err
}

func spellCount(n int) string {
	if n == everything {
		return "all"
	}
	return ""
}

func parseFraction(text string) (float64, error) {
	above, below, isFraction := strings.Cut(text, "/")
	x, err := strconv.ParseFloat(above, 64)
	if err != nil || !isFraction {
		return x, err
	}
	y, err := strconv.ParseFloat(below, 64)
	return x / y, err
}

func parseToggle(text string) (bool, error) {
	if text == "on" || text == "off" {
		return text == "on", nil
	}
	return strconv.ParseBool(text)
}

func spellToggle(on bool) string {
	if on {
		return "on"
	}
	return "off"
}

// parseDuration takes a number alone for seconds.
func parseDuration(text string) (time.Duration, error) {
	d, err := time.ParseDuration(text)
	if err != nil && strings.Trim(text, "0123456789.") == "" {
		return time.ParseDuration(text + "s")
	}
	return d, err
}

// must makes a check from a test and what the test asks for.
func must[T any](be string, holds func(T) bool) func(T) error {
	return func(x T) error {
		if holds(x) {
			return nil
		}
		return errors.New("must be " + be)
	}
}

func atLeast(least int) func(int) error {
	return must(fmt.Sprint("at least ", least), func(n int) bool { return n >= least })
}

func oneOf(choices ...string) func(string) error {
	return func(word string) error {
		if slices.Contains(choices, word) {
			return nil
		}
		return errors.New("must be one of " + strings.Join(choices, ", ") + words.Suggest(word, choices))
	}
}

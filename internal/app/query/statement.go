// Package query runs one SQL statement, given as text or by its name in package
// queries, and writes the rows as a table, CSV or JSON.
package query

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/cutsql/cutsql/internal/problems"
	"github.com/cutsql/cutsql/internal/words"
)

// Statement is one SQL statement with the values of its parameters.
type Statement struct {
	sql    string
	name   string         // of a named query, or empty
	params []string       // without their prefixes, in order of appearance
	values map[string]any // a parameter that is absent is NULL
}

// token matches a comment, a quoted string or name, a word or parameter, or one character.
var token = regexp.MustCompile(`(?s)--[^\n]*|/\*.*?(?:\*/|$)|'[^']*'|"[^"]*"|` + "`[^`]*`" + `|\[[^\]]*\]|[:@$]?[\w\x{80}-\x{10FFFF}][\w$\x{80}-\x{10FFFF}]*|\S`)

// Parse takes the name of a query, or SQL, and parameters as NAME=VALUE.
func Parse(nameOrSQL string, params []string) (*Statement, error) {
	s := &Statement{values: map[string]any{}}
	text, err := lookUp(nameOrSQL)
	if err != nil {
		return nil, err
	}
	if text != nameOrSQL {
		s.name = plainName(nameOrSQL)
	}
	if err := s.scan(text); err != nil {
		return nil, err
	}
	for _, param := range params {
		if err := s.bind(param); err != nil {
			return nil, err
		}
	}
	for _, name := range s.params {
		if _, given := s.values[name]; !given && s.name == "" {
			return nil, fmt.Errorf("the SQL needs --param %s=VALUE", name)
		}
	}
	return s, nil
}

// scan finds the statement's end and its parameters. The driver would silently
// skip all statements but the last, be that only a comment.
func (s *Statement) scan(text string) error {
	start, ended := -1, false
	for _, at := range token.FindAllStringIndex(text, -1) {
		switch word := text[at[0]:at[1]]; {
		case strings.HasPrefix(word, "--") || strings.HasPrefix(word, "/*"):
		case word == ";":
			ended = start >= 0
		case ended:
			return errors.New("the SQL holds more than one statement; run them one at a time")
		case word == "?":
			return errors.New("parameters need names: write :name for ?, and add --param name=VALUE")
		default:
			if start < 0 {
				start = at[0]
			}
			s.sql = text[start:at[1]]
			if strings.ContainsAny(word[:1], ":@$") && len(word) > 1 && !slices.Contains(s.params, word[1:]) {
				s.params = append(s.params, word[1:])
			}
		}
	}
	if start < 0 {
		return errors.New("the SQL holds no statement")
	}
	return nil
}

func (s *Statement) bind(param string) error {
	name, text, found := strings.Cut(strings.TrimLeft(param, ":@$"), "=")
	switch {
	case !found:
		return fmt.Errorf("--param is %q, and must be NAME=VALUE", param)
	case len(s.params) == 0:
		return fmt.Errorf("the query has no parameters, and so none named %q", name)
	case !slices.Contains(s.params, name):
		return fmt.Errorf("the query has no parameter %q, only %s%s", name, strings.Join(s.params, ", "), words.Suggest(name, s.params))
	}
	s.values[name] = typed(text)
	switch _, whole := s.values[name].(int64); {
	case s.name == "":
	case name == "problem":
		return words.OneOf(name, fmt.Sprint(s.values[name]), problems.Names()...)
	case name == "upgraded":
		return words.OneOf(name, text, "0", "1")
	case name == "top" && !whole:
		return fmt.Errorf("top is %q, and must be a number of rows, or -1 for all", text)
	case (name == "no_transit" || name == "groups") && (!strings.HasPrefix(text, "[") || !json.Valid([]byte(text))):
		return fmt.Errorf("%s is %q, and must be a JSON list", name, text)
	}
	return nil
}

// typed gives a number only for text that is that number's plain spelling, so
// that ids such as 007 and 1e5 stay text. Single quotes force text.
func typed(text string) any {
	if len(text) > 1 && text[0] == '\'' && text[len(text)-1] == '\'' {
		return strings.ReplaceAll(text[1:len(text)-1], "''", "'")
	}
	if n, err := strconv.ParseInt(text, 10, 64); err == nil && strconv.FormatInt(n, 10) == text {
		return n
	}
	if x, err := strconv.ParseFloat(text, 64); err == nil && !math.IsInf(x, 0) && decimal.MatchString(text) {
		return x
	}
	return text
}

var decimal = regexp.MustCompile(`^-?(0|[1-9]\d*)\.\d+$`)

//go:build unix

package compat

import (
	"encoding/json"
	"reflect"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/cutsql/cutsql/internal/testtool"
)

func TestReleasedCallsKeepTheirMeaning(t *testing.T) {
	testtool.Find(t, "sqlite3")
	for _, paragraph := range strings.Split(frozen(t, "calls.txt"), "\n\n")[1:] {
		title, body, _ := strings.Cut(strings.TrimSpace(paragraph)+"\n", "\n")
		t.Run(strings.TrimPrefix(title, "# "), func(t *testing.T) {
			t.Parallel()
			script, want := `sql() { sqlite3 -init /dev/null -batch -list -noheader g.db "$1"; }`+"\n", ""
			for line := range strings.Lines(body) {
				if command, ok := strings.CutPrefix(line, "$ "); ok {
					script += command
				} else {
					want += line
				}
			}
			if diff := cmp.Diff(want, newFolder(t).shell(script)); diff != "" {
				t.Errorf("-released +now:\n%s", diff)
			}
		})
	}
}

func TestEveryReleasedFlagIsCalled(t *testing.T) {
	// The flags that several calls of run share are set in a variable.
	calls := strings.ReplaceAll(frozen(t, "calls.txt"), `e="--`, "cutsql run --")
	for line := range strings.Lines(frozen(t, "flags.txt")) {
		words := strings.Fields(line)
		for _, name := range words[1:] {
			if !regexp.MustCompile("cutsql " + words[0] + " (.* )?--" + name + " ").MatchString(calls) {
				t.Errorf("calls.txt never tries %s --%s", words[0], name)
			}
		}
	}
}

// lacks lists the fields of a released JSON value that are gone or of another type.
// A null may stand for any type, and a list is judged by its first element.
func lacks(path string, released, now any) (missing []string) {
	if released != nil && reflect.TypeOf(released) != reflect.TypeOf(now) {
		return []string{path}
	}
	switch released := released.(type) {
	case map[string]any:
		for key, value := range released {
			if field, ok := now.(map[string]any)[key]; ok {
				missing = append(missing, lacks(path+"."+key, value, field)...)
			} else {
				missing = append(missing, path+"."+key)
			}
		}
	case []any:
		if len(released) > 0 {
			return lacks(path+"[0]", released[0], append(now.([]any), nil)[0])
		}
	}
	return missing
}

func TestReleasedJSONFieldsRemain(t *testing.T) {
	testtool.Find(t, "sqlite3")
	for line := range strings.Lines(frozen(t, "json/calls.txt")) {
		name, call, _ := strings.Cut(line, ": ")
		var released, now any
		must(t, json.Unmarshal([]byte(frozen(t, "json/"+name)), &released))
		must(t, json.Unmarshal([]byte(newFolder(t).shell(call)), &now))
		if missing := lacks("", released, now); missing != nil {
			t.Errorf("%s: gone, or of another type: %v", name, missing)
		}
	}
}

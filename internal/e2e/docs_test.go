//go:build unix

package e2e

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// script runs shell commands, with cutsql on PATH, and returns their output.
func (d desk) script(commands string) string {
	d.Helper()
	shell := d.program("bash", "-e", "-o", "pipefail", "-c", commands)
	shell.Env = append(os.Environ(), "PATH="+filepath.Dir(binary)+string(os.PathListSeparator)+os.Getenv("PATH"))
	return shell.exits(0).stdout.String()
}

func (d desk) page(name string) string {
	d.Helper()
	text, err := os.ReadFile(filepath.Join(checkout, name))
	d.must(err)
	return string(text)
}

// A block marked sh is run, and one marked bash is not. A page's blocks run in
// order, in one folder that has the checkout's testdata and queries.
func TestDocumentedCommandsRun(t *testing.T) {
	pages, _ := filepath.Glob(filepath.Join(checkout, "docs/*.md"))
	readme, _ := filepath.Glob(filepath.Join(checkout, "README.md"))
	for _, page := range append(pages, readme...) {
		name := strings.TrimPrefix(page, checkout+"/")
		t.Run(name, func(t *testing.T) {
			d := newDesk(t)
			for _, folder := range []string{"testdata", "queries"} {
				d.must(os.CopyFS(d.path(folder), os.DirFS(filepath.Join(checkout, folder))))
			}
			for _, block := range regexp.MustCompile("(?ms)^```sh\n(.*?)^```").FindAllStringSubmatch(d.page(name), -1) {
				for _, program := range regexp.MustCompile(`(?m)^(duckdb|sqlite3|gpmetis|python3) `).FindAllStringSubmatch(block[1], -1) {
					d.need(program[1])
				}
				d.script(strings.ReplaceAll(block[1], "go run ./cmd/cutsql", "cutsql"))
			}
		})
	}
}

func TestTheReadmeShowsWhatItsExamplePrints(t *testing.T) {
	d := newDesk(t)
	d.must(os.CopyFS(d.path("testdata/network"), os.DirFS(filepath.Join(checkout, "testdata/network"))))
	example := regexp.MustCompile("(?s)```sh\ngo run ./cmd/(.*?)```\n+```text\n(.*?)```").FindStringSubmatch(d.page("README.md"))
	// Processors round differently, so the last digits of a routing may differ.
	digits := regexp.MustCompile(`\d+\.\d+`)
	d.contains(digits.ReplaceAllString(d.script(example[1]), "#"), digits.ReplaceAllString(example[2], "#"))
}

func TestEveryCommandAndFlagIsDocumented(t *testing.T) {
	d := newDesk(t)
	manual := d.page("docs/commands.md")
	_, listed, _ := strings.Cut(d.ok("--help"), "COMMANDS:")
	commands := regexp.MustCompile(`(?m)^   ([a-z]+)  `).FindAllStringSubmatch(listed, -1)
	if len(commands) < 8 {
		t.Fatalf("found only the commands %q", commands)
	}
	for _, command := range commands {
		help := d.ok(command[1] + " --help")
		d.contains(help, "Examples:\n")
		_, section, found := strings.Cut(manual, "\n## "+command[1]+"\n")
		if section, _, _ = strings.Cut(section, "\n## "); !found {
			t.Errorf("docs/commands.md has no section for %s", command[1])
		}
		for _, flag := range regexp.MustCompile(`(?m)^ +(--[a-z-]+)`).FindAllStringSubmatch(help, -1) {
			if flag[1] != "--help" && !regexp.MustCompile(flag[1]+"[ `]").MatchString(section) {
				t.Errorf("docs/commands.md does not describe %s %s", command[1], flag[1])
			}
		}
	}
}

func TestEveryTableAndColumnIsDocumented(t *testing.T) {
	d := newDesk(t)
	d.sql(d.page("schema.sql"))
	names := d.rows("g.db", "SELECT m.name FROM sqlite_master AS m WHERE type <> 'index' UNION SELECT c.name FROM sqlite_master AS m, pragma_table_info(m.name) AS c")
	for name := range strings.SplitSeq(names, "; ") {
		if !strings.Contains(d.page("docs/schema.md"), "`"+name+"`") {
			t.Errorf("docs/schema.md does not describe %s", name)
		}
	}
}

package query

import (
	"fmt"
	"io"
	"io/fs"
	"regexp"
	"strings"

	"github.com/cutsql/cutsql/internal/words"
	"github.com/cutsql/cutsql/queries"
)

// Names lists the queries that run by name.
func Names() []string {
	names, _ := fs.Glob(queries.Files, "*.sql") // fails only on a malformed pattern
	for i := range names {
		names[i] = strings.TrimSuffix(names[i], ".sql")
	}
	return names
}

// Source returns the file of a named query, with its comments.
func Source(name string) (string, error) {
	text, err := queries.Files.ReadFile(plainName(name) + ".sql")
	if err != nil {
		return "", fmt.Errorf("there is no query %q%s", name, words.Suggest(name, Names()))
	}
	return string(text), nil
}

// plainName undoes the other ways to write a query's name, such as queries/crossing-links.sql.
func plainName(name string) string {
	return strings.TrimSuffix(strings.ReplaceAll(strings.TrimPrefix(name, "queries/"), "-", "_"), ".sql")
}

var oneWord = regexp.MustCompile(`^\w[\w./-]*$`)

// lookUp returns SQL as it is, and the file of a query for one word.
func lookUp(nameOrSQL string) (string, error) {
	if oneWord.MatchString(nameOrSQL) {
		return Source(nameOrSQL)
	}
	return nameOrSQL, nil
}

// List writes a row for each named query.
func List(w io.Writer, format Format) error {
	out := format.start(w, []string{"query", "parameters", "returns"})
	for _, name := range Names() {
		text, err := Source(name)
		if err != nil {
			return err
		}
		var s Statement
		if err := s.scan(text); err != nil {
			return err
		}
		summary, _, _ := strings.Cut(strings.TrimPrefix(text, "-- "), "\n")
		if err := out.row([]any{name, strings.Join(s.params, " "), strings.TrimSpace(summary)}); err != nil {
			return err
		}
	}
	return out.end()
}

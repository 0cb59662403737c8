// Package feedtest lets the tests of readers see what was read.
package feedtest

import (
	"strings"

	"github.com/cutsql/cutsql/internal/rows"
)

// Recorder is a rows.Sink that writes each row as its values with spaces
// between, in the order of their roles. Texts are in quotes.
type Recorder struct {
	Rows  [rows.Kinds][]string
	Notes []string
}

// Add records a batch.
func (r *Recorder) Add(batch *rows.Batch) error {
	for i := range batch.Len() {
		var cells []string
		for role := range batch.Columns {
			if column := &batch.Columns[role]; column.Present() {
				cells = append(cells, column.At(i).String())
			}
		}
		r.Rows[batch.Kind] = append(r.Rows[batch.Kind], strings.Join(cells, " "))
	}
	return nil
}

// Note records a note.
func (r *Recorder) Note(note string) { r.Notes = append(r.Notes, note) }

// Reading records a line among the notes.
func (r *Recorder) Reading(line string) { r.Note(line) }

// String joins the rows of a kind with commas, and the kinds with bars. It
// writes single quotes for double ones.
func (r *Recorder) String() string {
	var kinds []string
	for _, list := range r.Rows {
		if len(list) > 0 {
			kinds = append(kinds, strings.Join(list, ", "))
		}
	}
	return strings.ReplaceAll(strings.Join(kinds, " | "), `"`, "'")
}

// Noted reports whether a note holds text.
func (r *Recorder) Noted(text string) bool {
	return strings.Contains(strings.Join(r.Notes, "\n"), text)
}

// Package xlsxin reads a sheet of an Excel workbook. It passes the sheet to
// textin as tab-separated text, so that titles, headers and matrices are found
// as they are in a CSV file.
//
// It uses only archive/zip and encoding/xml. Excelize, the well-kept library,
// builds its tables when a program starts, at the cost of a whole run on a small
// graph, and cell values need little of the format (ECMA-376, part 1, 18).
package xlsxin

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/cutsql/cutsql/internal/rows"
	"github.com/cutsql/cutsql/internal/words"
	"github.com/cutsql/cutsql/storage/internal/feed"
	"github.com/cutsql/cutsql/storage/internal/textin"
)

// The limits on a workbook.
const (
	maxFileBytes     = 256 << 20
	maxUnzippedBytes = 1 << 30
	maxDepth         = 100
	maxCells         = 1 << 28 // in the rows and columns of a sheet that hold anything
)

// Read reads a zip archive, and refuses by name one that is no workbook.
func Read(ctx context.Context, input io.Reader, request *feed.Request) error {
	file, err := io.ReadAll(io.LimitReader(input, maxFileBytes+1))
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case err != nil:
		return damaged(request.Source, err)
	case len(file) > maxFileBytes:
		return fmt.Errorf("%s is a workbook or a zip archive of more than %d MiB, which is the limit; unpack it, or save the sheet as CSV",
			request.Source, maxFileBytes>>20)
	}
	a, err := openArchive(ctx, request.Source, file)
	if err != nil {
		return err
	}
	b, err := readBook(a)
	if err != nil {
		return err
	}
	chosen, guessed, err := chooseSheet(b.sheets, request)
	if err != nil {
		return err
	}
	s, err := b.readSheet(chosen.part)
	if err != nil {
		return err
	}
	defer func(source string) { request.Source = source }(request.Source)
	request.Source += ", sheet " + rows.Quote(chosen.name)
	if s.filled > 0 {
		request.Note("gave %s the value of the merged cell above", words.Count(s.filled, "cell"))
	}
	if s.hidden > 0 {
		request.Note("read %s of %s too; delete those that should not count", words.Count(s.hidden, "hidden or filtered row"), request.Source)
	}
	if s.wrapped > 0 {
		request.Note("read the line breaks in %s as spaces", words.Count(s.wrapped, "cell"))
	}
	if err = textin.Read(ctx, s.text(), request); err != nil && guessed && ctx.Err() == nil {
		return fmt.Errorf("%w; if another sheet has the %s, name it %[2]q", err, request.Kind)
	}
	return err
}

func damaged(source string, err error) error {
	return fmt.Errorf("%s is truncated or damaged; save it again, or save the sheet as CSV: %w", source, err)
}

// sheetNames are the names of each kind's sheet, the most telling first.
var sheetNames = [rows.Kinds][]string{
	rows.Edges:     {"edges", "edge", "links", "link", "arcs", "lines", "line", "branches", "branch"},
	rows.Nodes:     {"nodes", "node", "vertices", "buses", "bus"},
	rows.Demands:   {"demands", "demand", "trips", "traffic"},
	rows.Terminals: {"terminals", "terminal"},
	rows.Failures:  {"failures"},
	rows.Fixed:     {"fixed"},
	rows.Start:     {"start"},
}

// chooseSheet takes the sheet that is named for the kind, or else the first
// that is visible and not named for another.
func chooseSheet(sheets []sheetEntry, request *feed.Request) (chosen sheetEntry, guessed bool, err error) {
	if len(sheets) == 1 {
		return sheets[0], false, nil
	}
	var names []string
	for _, s := range sheets {
		names = append(names, s.name)
	}
	plain := func(s sheetEntry) string { return strings.ToLower(strings.TrimSpace(s.name)) }
	at, remark := -1, ""
	for _, name := range sheetNames[request.Kind] {
		if at < 0 {
			at = slices.IndexFunc(sheets, func(s sheetEntry) bool { return plain(s) == name })
		}
	}
	if guessed = at < 0; guessed {
		remark = fmt.Sprintf("; to choose another, name it %q", request.Kind)
		taken := slices.Concat(sheetNames[:]...)
		at = slices.IndexFunc(sheets, func(s sheetEntry) bool { return !s.hidden && !slices.Contains(taken, plain(s)) })
	}
	if at < 0 {
		return chosen, false, fmt.Errorf("%s has no sheet named %q; give one that name; its sheets are %s", request.Source, request.Kind, rows.List(names))
	}
	say := request.Note
	if guessed {
		say = request.Reading
	}
	say("read the sheet %s of %s, not %s%s", rows.Quote(names[at]), request.Source, rows.List(slices.Concat(names[:at], names[at+1:])), remark)
	return sheets[at], guessed, nil
}

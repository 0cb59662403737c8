// Package xlsxin reads a sheet of an Excel workbook. It passes the sheet to
// textin as tab-separated text, so that titles, headers and matrices are found
// as they are in a CSV file.
package xlsxin

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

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
	if err := checkArchive(ctx, request.Source, file); err != nil {
		return err
	}
	// With both limits alike, the library writes no temporary file.
	book, err := excelize.OpenReader(bytes.NewReader(file), excelize.Options{UnzipSizeLimit: maxUnzippedBytes, UnzipXMLSizeLimit: maxUnzippedBytes})
	if err != nil {
		return damaged(request.Source, err)
	}
	defer book.Close()
	name, guessed, err := chooseSheet(book, request)
	if err != nil {
		return err
	}
	defer func(source string) { request.Source = source }(request.Source)
	request.Source += ", sheet " + rows.Quote(name)
	s, err := readSheet(ctx, book, name, request.Source)
	if err != nil {
		return err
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
	rows.Edges:     {"edges", "edge", "links", "link", "arcs", "lines", "branches"},
	rows.Nodes:     {"nodes", "node", "vertices", "buses"},
	rows.Demands:   {"demands", "demand", "trips", "traffic"},
	rows.Terminals: {"terminals", "terminal"},
	rows.Failures:  {"failures"},
	rows.Fixed:     {"fixed"},
	rows.Start:     {"start"},
}

// chooseSheet takes the sheet that is named for the kind, or else the first
// that is visible and not named for another.
func chooseSheet(book *excelize.File, request *feed.Request) (sheet string, guessed bool, err error) {
	sheets := book.GetSheetList()
	if len(sheets) == 1 {
		return sheets[0], false, nil
	}
	plain := func(sheet string) string { return strings.ToLower(strings.TrimSpace(sheet)) }
	at, remark := -1, ""
	for _, name := range sheetNames[request.Kind] {
		if at < 0 {
			at = slices.IndexFunc(sheets, func(sheet string) bool { return plain(sheet) == name })
		}
	}
	if guessed = at < 0; guessed {
		remark = fmt.Sprintf("; to choose another, name it %q", request.Kind)
		at = slices.IndexFunc(sheets, func(sheet string) bool {
			visible, _ := book.GetSheetVisible(sheet) // fails only for a name that Excel forbids
			return visible && !slices.Contains(slices.Concat(sheetNames[:]...), plain(sheet))
		})
	}
	if at < 0 {
		return "", false, fmt.Errorf("%s has no sheet named %q; give one that name; its sheets are %s", request.Source, request.Kind, rows.List(sheets))
	}
	request.Note("read the sheet %s of %s, not %s%s",
		rows.Quote(sheets[at]), request.Source, rows.List(slices.Concat(sheets[:at], sheets[at+1:])), remark)
	return sheets[at], guessed, nil
}

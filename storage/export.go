package storage

import (
	"context"
	"crypto/sha256"
	"fmt"
	"io"
	"strings"
	"unicode"

	"github.com/jmoiron/sqlx"

	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/storage/internal/encode"
	"github.com/cutsql/cutsql/storage/internal/outdir"
	"github.com/cutsql/cutsql/storage/internal/resultdb"
	"github.com/cutsql/cutsql/storage/internal/sqlitedb"
)

// ExportTables writes the runs from first to last into a folder, as a Parquet
// or CSV file for each table. It returns the names of the files.
func ExportTables(ctx context.Context, db *sqlx.DB, path string, asCSV bool, first, last int64) (names []string, err error) {
	err = sqlitedb.Read(ctx, db, func(conn *sqlx.Conn) error {
		version, err := resultdb.Check(ctx, conn)
		if err != nil {
			return err
		}
		tables, err := resultdb.Tables(ctx, conn, version, first, last)
		if err != nil {
			return err
		}
		folder, files := outdir.Folder{Path: path}, tableFiles(tables, version, "parquet", encode.Parquet)
		if asCSV {
			folder.Kind, files = "_csv", tableFiles(tables, version, "csv", encode.CSV)
		}
		names = namesOf(files)
		return folder.Replace(ctx, files)
	})
	return names, err
}

// ExportMetis writes graphs and their cuts into a folder, in the formats of
// METIS. It returns the names of the files, and notes on what had to change.
func ExportMetis(ctx context.Context, path string, solutions []model.Solution) (names, notes []string, err error) {
	var files []outdir.File
	taken := map[string]bool{}
	for _, s := range solutions {
		stem, graph := fileStem(s.Input.Name, taken), encode.NewMetis(s.Input)
		for _, note := range graph.Notes {
			notes = append(notes, stem+".graph: "+note)
		}
		files = append(files,
			outdir.File{Name: stem + ".graph", Write: graph.Write},
			outdir.File{Name: stem + ".ids.csv", Write: func(w io.Writer) error { return encode.MetisIDs(w, s.Input.IDs) }})
		for _, cut := range s.Cuts {
			name := stem + "." + fileStem(cut.Problem, map[string]bool{})
			if cut.Rank > 1 {
				name += fmt.Sprint("-", cut.Rank)
			}
			files = append(files, outdir.File{
				Name: fmt.Sprint(name, ".part.", cut.Parts), Write: func(w io.Writer) error { return encode.MetisParts(w, cut.Part) },
			})
		}
	}
	return namesOf(files), notes, outdir.Folder{Path: path, Kind: "_metis", Writers: 4}.Replace(ctx, files)
}

// fileStem returns a name that is safe in any file system and differs, in more
// than its case, from those taken.
func fileStem(name string, taken map[string]bool) string {
	safe := []rune(strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) || r == '-' {
			return r
		}
		return '_'
	}, name))
	stem := string(safe[:min(len(safe), 48)])
	if stem != name || stem == "" || taken[strings.ToLower(stem)] {
		sum := sha256.Sum256([]byte(name))
		stem += fmt.Sprintf("+%x", sum[:6])
	}
	taken[strings.ToLower(stem)] = true
	return stem
}

func namesOf(files []outdir.File) []string {
	names := make([]string, len(files))
	for i, file := range files {
		names[i] = file.Name
	}
	return names
}

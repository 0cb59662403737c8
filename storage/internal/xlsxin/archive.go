package xlsxin

import (
	"archive/zip"
	"bytes"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"
)

// foreignParts names other formats that are zip archives, by a file within.
var foreignParts = [][2]string{
	{"xl/workbook.bin", "a binary Excel workbook (.xlsb), which cutsql does not read; save it as .xlsx, or save the sheet as CSV"},
	{"content.xml", "an OpenDocument file (.ods), which cutsql does not read; save it as .xlsx, or save the sheet as CSV"},
	{"Index/Document.iwa", "a Numbers document, which cutsql does not read; export it as .xlsx or CSV"},
	{"Project_xml", "a Gephi project, which cutsql does not read; export the graph as GEXF"},
	{"indptr.npy", "a SciPy matrix (.npz), which cutsql does not read; write it with scipy.io.mmwrite"},
}

// checkArchive makes sure that a file is a workbook within the limits.
// archive/zip fails on a part that is longer than it declares.
func checkArchive(ctx context.Context, source string, file []byte) error {
	archive, err := zip.NewReader(bytes.NewReader(file), int64(len(file)))
	if err != nil {
		return damaged(source, err)
	}
	has := func(name string) bool {
		return slices.ContainsFunc(archive.File, func(part *zip.File) bool { return partName(part) == strings.ToLower(name) })
	}
	if !has("xl/workbook.xml") {
		for _, format := range foreignParts {
			if has(format[0]) {
				return fmt.Errorf("%s is %s", source, format[1])
			}
		}
		return fmt.Errorf("%s is a zip archive, and no Excel workbook; unpack it", source)
	}
	left := uint64(maxUnzippedBytes)
	for _, part := range archive.File {
		if part.UncompressedSize64 > left {
			return fmt.Errorf("%s unzips to more than %d GiB, which is the limit; save the sheet as CSV", source, maxUnzippedBytes>>30)
		}
		left -= part.UncompressedSize64
	}
	for _, part := range archive.File {
		if name := partName(part); path.Ext(name) != ".xml" || !strings.HasPrefix(name, "xl/") {
			continue
		}
		switch err := checkXML(ctx, part); {
		case ctx.Err() != nil:
			return ctx.Err()
		case errors.Is(err, errDeep):
			return fmt.Errorf("%s %w", source, err)
		case err != nil:
			return damaged(source, fmt.Errorf("%q: %w", part.Name, err))
		}
	}
	return nil
}

func partName(part *zip.File) string { return strings.ToLower(strings.ReplaceAll(part.Name, `\`, "/")) }

var errDeep = fmt.Errorf("is nested more than %d deep, which is the limit; save the sheet as CSV", maxDepth)

// checkXML reads a part to its end. The library takes a fault in a sheet's XML
// for the end of the sheet, which would lose rows in silence.
func checkXML(ctx context.Context, part *zip.File) error {
	input, err := part.Open()
	if err != nil {
		return err
	}
	defer input.Close()
	decoder := xml.NewDecoder(input)
	for depth := 0; depth <= maxDepth; {
		token, err := decoder.Token()
		switch token.(type) {
		case xml.StartElement:
			depth++
		case xml.EndElement:
			depth--
		}
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil || ctx.Err() != nil {
			return err
		}
	}
	return errDeep
}

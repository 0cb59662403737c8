package xlsxin

import (
	"archive/zip"
	"bytes"
	"context"
	"fmt"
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

const workbookPart = "xl/workbook.xml"

// archive is the zip file of a workbook.
type archive struct {
	ctx    context.Context
	source string
	parts  map[string]*zip.File // by their names in lower case
}

func (a *archive) has(name string) bool { return a.parts[strings.ToLower(name)] != nil }

// openArchive makes sure that a file is a workbook within the limits.
// archive/zip fails on a part that is longer than it declares.
func openArchive(ctx context.Context, source string, file []byte) (*archive, error) {
	zipped, err := zip.NewReader(bytes.NewReader(file), int64(len(file)))
	if err != nil {
		return nil, damaged(source, err)
	}
	a := &archive{ctx: ctx, source: source, parts: map[string]*zip.File{}}
	for _, part := range zipped.File {
		a.parts[strings.ToLower(strings.ReplaceAll(part.Name, `\`, "/"))] = part
	}
	if !a.has(workbookPart) {
		for _, format := range foreignParts {
			if a.has(format[0]) {
				return nil, fmt.Errorf("%s is %s", source, format[1])
			}
		}
		return nil, fmt.Errorf("%s is a zip archive, and no Excel workbook; unpack it", source)
	}
	left := uint64(maxUnzippedBytes)
	for _, part := range zipped.File {
		if part.UncompressedSize64 > left {
			return nil, fmt.Errorf("%s unzips to more than %d GiB, which is the limit; save the sheet as CSV", source, maxUnzippedBytes>>30)
		}
		left -= part.UncompressedSize64
	}
	return a, nil
}

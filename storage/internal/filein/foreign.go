package filein

import (
	"bytes"
	"fmt"
)

const (
	unpack  = "; unpack it, or pipe it to standard input"
	notRead = ", which cutsql does not read; "
	pickle  = "a Python pickle" + notRead + "write its table as Parquet, or its graph as GraphML"
)

// foreignFormats lists the binary formats that users may offer, by their first bytes.
var foreignFormats = []struct{ mark, wayOut string }{
	{"SQLite format 3\x00", "a SQLite database; pass it as --db, and name its table here"},
	{"\xd0\xcf\x11\xe0", "an old Excel workbook (.xls) or one with a password" + notRead + "save it as .xlsx without a password, or save the sheet as CSV"},
	{"\x28\xb5\x2f\xfd", "compressed with Zstandard" + unpack},
	{"\xfd7zXZ", "compressed with xz" + unpack},
	{"\x04\x22\x4d\x18", "compressed with LZ4" + unpack},
	{"7z\xbc\xaf\x27\x1c", "a 7z archive" + unpack},
	{"Rar!\x1a\x07", "a RAR archive" + unpack},
	{"ARROW1\x00", "an Arrow or Feather file" + notRead + "write it as Parquet"},
	{"FEA1\x00", "a Feather file" + notRead + "write it as Parquet"},
	{"\xff\xff\xff\xff", "an Arrow stream" + notRead + "write it as Parquet"},
	{"Obj\x01", "an Avro file" + notRead + "write it as Parquet"},
	{"\x89HDF", "an HDF5 or NetCDF file" + notRead + "write its table as Parquet or CSV"},
	{"\x93NUMPY", "a NumPy array" + notRead + "write it with numpy.savetxt"},
	{"MATLAB 5.0 MAT", "a MATLAB file" + notRead + "write its table as CSV"},
	{"MATLAB 7.3 MAT", "a MATLAB file" + notRead + "write its table as CSV"},
	{"X\n\x00\x00\x00", "an R object (.rds)" + notRead + "write its table as CSV, or its graph as GraphML"},
	{"RDX2\nX\n", "an R workspace" + notRead + "write its table as CSV, or its graph as GraphML"},
	{"RDX3\nX\n", "an R workspace" + notRead + "write its table as CSV, or its graph as GraphML"},
	{"\x00\x00\x27\x0a\x00", "a shapefile" + notRead + "save its attribute table as CSV"},
	{"\xe2\x9b\xbe gt", "a graph-tool file" + notRead + "save the graph as GraphML"},
	{"%PDF-", "a PDF document" + notRead + "save its table as CSV"},
	{"\x80\x02", pickle}, {"\x80\x03", pickle}, {"\x80\x04", pickle}, {"\x80\x05", pickle},
}

// refuseForeign returns an error for a binary format that is known and not read.
func refuseForeign(source string, start []byte) error {
	at := func(offset int, mark string) bool {
		return bytes.HasPrefix(start[min(offset, len(start)):], []byte(mark))
	}
	wayOut := ""
	switch {
	case at(0, "BZh") && at(4, "1AY&SY"):
		wayOut = "compressed with bzip2" + unpack
	case hasBinaryMark(start, "PARE"):
		wayOut = "encrypted Parquet" + notRead + "write it without encryption"
	case hasBinaryMark(start, "ORC"):
		wayOut = "an ORC file" + notRead + "write it as Parquet"
	case at(8, "DUCK") && hasBinaryMark(start[8:], "DUCK"):
		wayOut = "a DuckDB database" + notRead + "COPY its table to a Parquet file"
	case at(257, "ustar") && bytes.IndexByte(start[:257], 0) >= 0:
		wayOut = "a tar archive; unpack it"
	}
	for _, format := range foreignFormats {
		if at(0, format.mark) {
			wayOut = format.wayOut
		}
	}
	if wayOut == "" {
		return nil
	}
	return fmt.Errorf("%s is %s", source, wayOut)
}

// hasBinaryMark tells a format's mark from text that starts with the same
// letters, by a control character soon after it.
func hasBinaryMark(start []byte, mark string) bool {
	rest, marked := bytes.CutPrefix(start[:min(len(start), 16)], []byte(mark))
	return marked && (len(rest) == 0 || bytes.ContainsFunc(rest, func(r rune) bool { return r < ' ' && (r < '\t' || r > '\r') }))
}

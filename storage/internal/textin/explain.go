package textin

import (
	"github.com/cutsql/cutsql/internal/rows"
	"github.com/cutsql/cutsql/internal/words"
)

// explain notes what was skipped or assumed. What may have cost the graph a row counts as its reading.
func (d *delimited) explain() {
	d.ids.explain(d.request)
	note, reading := d.request.Note, d.request.Reading
	if d.dialect.rowNames {
		note("skipped the first field of each row, as the row's name that R writes")
	}
	if d.bipartite {
		reading("KONECT's bipartite form: each side counts from 1, so the first column's nodes are L1, L2 and so on, and the second's R1, R2")
	}
	if d.unweighted > 0 {
		note("counted %s without the attribute %s as 1", words.Count(d.unweighted, "row"), rows.Quote(d.feed.Columns[rows.Amount].Name))
	}
	if d.otherKey != "" {
		note("did not use attributes such as %s, which the first rows do not have", rows.Quote(d.otherKey))
	}
	if d.dialect.titles > 0 {
		note("skipped %s above the table", words.Count(d.dialect.titles, "line"))
	}
	if d.dialect.doubtful {
		reading("read line %d as a row; if it is a header, use the usual names in it or pass --src-col and --dst-col", d.dialect.data[0].line)
	}
	if d.dialect.presumed {
		reading("read line %d as the header; if it is a row, put a header above it", d.dialect.start)
	}
	if d.dialect.units > 0 {
		reading("skipped line %d, as the units below the header", d.dialect.units)
	}
	if d.dialect.rowLike {
		reading("read line %d as the header, although other rows have an id of it; if it is a row, put a header above it", d.dialect.start)
	}
	if d.headers > 0 {
		note("skipped %s", words.Count(d.headers, "repeated header"))
	}
	if d.hidden > 0 {
		reading("skipped %s with as many fields as a row; put quotes round a first field that starts with # or %%", words.Count(d.hidden, "comment"))
	}
	if d.legacy > 0 {
		note("read %s as Windows-1252, for not being UTF-8; save the file as UTF-8 if names look wrong", words.Count(d.legacy, "field"))
	}
	if n := d.numbers; n.commas {
		note("read numbers with a decimal comma")
	} else if n.guessed && !n.points && d.delimiter == ';' {
		note("read the point in numbers such as 1.234 as a decimal point; remove it if it separates thousands")
	}
}

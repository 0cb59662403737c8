// Package report writes stored cuts as one HTML page that needs no network and
// runs no script.
package report

import (
	"bytes"
	"cmp"
	"context"
	"embed"
	"fmt"
	"html/template"
	"math"
	"sync"

	"github.com/jmoiron/sqlx"

	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/internal/words"
)

// Limits that keep the page under 5 MB.
const (
	maxSections     = 40
	maxSectionBytes = 4_200_000 // of all sections together
	maxIndexRows    = 500
)

// Request chooses what a report shows.
type Request struct {
	Name   string   // of the database, for the title and the commands shown
	Run    int64    // 0 for the newest run of each graph and problem
	Graphs []string // empty for all
}

// Report is a page, with what it says that it could not show.
type Report struct {
	HTML     []byte
	Warnings []string
}

var (
	//go:embed page/*.html
	pageFiles embed.FS
	//go:embed page/style.css
	style string
)

// page is what page.html shows.
type page struct {
	Title    string
	Style    template.CSS
	Index    []indexRow
	Named    bool   // some graph has a name of its own
	Query    string // the start of a command that queries the database
	Omitted  string
	Sections []template.HTML
}

type indexRow struct {
	*model.Cut
	Name, Question string
	Shown          bool
}

// Make reads results, and their input if it is unchanged, and draws them.
func Make(ctx context.Context, db *sqlx.DB, request Request) (*Report, error) {
	subjects, err := choose(ctx, db, request)
	if err != nil {
		return nil, err
	}
	var report Report
	p := page{Title: "Cuts in " + clip(request.Name, 80), Style: template.CSS(style)}
	p.Query = "cutsql query --db " + words.Shell(request.Name)
	for i := range subjects {
		subjects[i].query = p.Query
		p.Named = p.Named || subjects[i].named()
	}
	if p.Sections, report.Warnings, err = sections(ctx, db, subjects[:min(len(subjects), maxSections)]); err != nil {
		return nil, err
	}
	if p.index(subjects); p.Omitted != "" {
		report.Warnings = append(report.Warnings, p.Omitted)
	}
	report.HTML, err = render("page", p)
	return &report, err
}

var templates = sync.OnceValue(func() *template.Template {
	functions := template.FuncMap{"number": words.Number, "bound": bound, "gap": gap}
	return template.Must(template.New("").Funcs(functions).ParseFS(pageFiles, "page/*.html"))
})

func render[T page | section](name string, content T) ([]byte, error) {
	var html bytes.Buffer
	err := templates().ExecuteTemplate(&html, name, content)
	return html.Bytes(), err
}

// sections draws subjects in order, for as long as the page has room.
func sections(ctx context.Context, db *sqlx.DB, subjects []subject) (drawn []template.HTML, warnings []string, err error) {
	source := loader{db: db, subjects: subjects}
	room := maxSectionBytes
	for _, s := range subjects {
		if err := source.load(ctx, &s); err != nil {
			return nil, nil, fmt.Errorf("graph %s of run %d: %w", words.Printable(s.graph.Name), s.run.ID, err)
		}
		html, err := render("section", s.section())
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return nil, nil, err
		}
		if room -= len(html); room < 0 && len(drawn) > 0 {
			break
		}
		drawn = append(drawn, template.HTML(html))
		if s.warning != "" {
			warnings = append(warnings, "graph "+words.Printable(s.graph.Name)+": "+s.warning+s.cause)
		}
	}
	return drawn, warnings, nil
}

// index lists the best cuts, and says what the page leaves out.
func (p *page) index(subjects []subject) {
	best := 0
	for i, s := range subjects {
		for j := range s.cuts {
			if s.cuts[j].Rank != 1 {
				continue
			}
			if best++; best <= maxIndexRows {
				p.Index = append(p.Index, indexRow{&s.cuts[j], clip(s.graph.Name, 60), question(&s.cuts[j]), i < len(p.Sections)})
			}
		}
	}
	if len(p.Sections) < len(subjects) {
		p.Omitted = fmt.Sprintf("The page draws the first %d of %s.", len(p.Sections), words.Count(len(subjects), "graph"))
	}
	if len(p.Index) < best {
		p.Omitted += fmt.Sprintf(" It lists the first %d of %s.", len(p.Index), words.Count(best, "best cut"))
	}
}

// bound rounds a lower bound down, so that it stays proven.
func bound(x *float64) string {
	switch {
	case x == nil:
		return "–"
	case *x == 0:
		return "0"
	}
	return words.Floor(*x)
}

// gap writes 1 for a proven optimum alone.
func gap(x *float64) string {
	switch {
	case x == nil:
		return "–"
	case *x < 1.001:
		return fmt.Sprint(math.Ceil(*x*1e4) / 1e4)
	}
	return words.Number(*x)
}

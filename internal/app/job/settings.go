package job

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/jmoiron/sqlx"

	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/internal/solve"
	"github.com/cutsql/cutsql/storage"
)

// settings is cut_runs.options. Files are stored with absolute paths, and the
// number of threads, which changes no result, is left out.
type settings struct {
	DB          string   `json:"db,omitempty"`
	Edges       string   `json:"edges,omitempty"`
	Demands     string   `json:"demands,omitempty"`
	Nodes       string   `json:"nodes,omitempty"`
	Terminals   string   `json:"terminals,omitempty"`
	EdgesSQL    string   `json:"edges_sql,omitempty"`
	DemandsSQL  string   `json:"demands_sql,omitempty"`
	SrcCol      string   `json:"src_col,omitempty"`
	DstCol      string   `json:"dst_col,omitempty"`
	CapacityCol string   `json:"capacity_col,omitempty"`
	DemandCol   string   `json:"demand_col,omitempty"`
	GraphCol    string   `json:"graph_col,omitempty"`
	Graphs      []string `json:"graph,omitempty"`
	Reuse       int64    `json:"reuse,omitempty"`
	solve.Options
}

// Sources that name neither a table nor a file.
const (
	standardInput = "-"
	noSource      = "none"
)

var errDamaged = errors.New("damaged")

func newSettings(request Request) settings {
	s := request.Sources
	request.Options.Threads = 0
	return settings{
		DB: s.DB, Edges: s.Edges, Demands: s.Demands, Nodes: s.Nodes, Terminals: s.Terminals, EdgesSQL: s.EdgesSQL, DemandsSQL: s.DemandsSQL,
		SrcCol: s.SrcCol, DstCol: s.DstCol, CapacityCol: s.CapacityCol, DemandCol: s.DemandCol, GraphCol: s.GraphCol,
		Graphs: s.Graphs, Reuse: request.Reuse, Options: request.Options,
	}
}

func (s *settings) sources() model.Sources {
	return model.Sources{
		DB: s.DB, Edges: s.Edges, Demands: s.Demands, Nodes: s.Nodes, Terminals: s.Terminals, EdgesSQL: s.EdgesSQL, DemandsSQL: s.DemandsSQL,
		SrcCol: s.SrcCol, DstCol: s.DstCol, CapacityCol: s.CapacityCol, DemandCol: s.DemandCol, GraphCol: s.GraphCol,
		Graphs: s.Graphs, LargestComponent: s.LargestComponent(), MaxOfDuplicates: s.MaxOfDuplicates(),
	}
}

func (s *settings) places() []*string { return []*string{&s.Edges, &s.Demands, &s.Nodes, &s.Terminals} }

// isFile reports whether a source is a file, a folder, a glob or standard input.
func isFile(ctx context.Context, db *sqlx.DB, source string) (bool, error) {
	if named := source != "" && source != noSource; !named || db == nil {
		return named, nil
	}
	isTable, err := storage.HasTable(ctx, db, source)
	return !isTable, err
}

// anchor makes every path absolute.
func (s *settings) anchor(ctx context.Context, db *sqlx.DB) (err error) {
	for _, place := range s.places() {
		file, err := isFile(ctx, db, *place)
		if err == nil && file && *place != standardInput {
			*place, err = filepath.Abs(*place)
		}
		if err != nil {
			return err
		}
	}
	if s.DB != "" {
		s.DB, err = filepath.Abs(s.DB)
	} else if db != nil {
		s.DB, err = storage.PathOf(ctx, db)
	}
	return err
}

// settingsOf reads a run's settings. If the database has moved since, a file
// that moved with it is taken in place of the original.
func settingsOf(ctx context.Context, db *sqlx.DB, run model.Run) (settings, error) {
	s := settings{Options: solve.Defaults()}
	if err := json.Unmarshal([]byte(run.Options), &s); err != nil {
		return s, fmt.Errorf("the options of run %d are %w: %w", run.ID, errDamaged, err)
	}
	now, err := storage.PathOf(ctx, db)
	if err != nil || now == "" || sameFile(s.DB, now) {
		return s, err
	}
	for _, place := range s.places() {
		relative, err := filepath.Rel(filepath.Dir(s.DB), *place)
		if moved := filepath.Join(filepath.Dir(now), relative); err == nil && filepath.IsAbs(*place) && matchesFile(moved) {
			*place = moved
		}
	}
	s.DB = now
	return s, nil
}

func sameFile(a, b string) bool {
	first, errFirst := os.Stat(a)
	second, errSecond := os.Stat(b)
	return errFirst == nil && errSecond == nil && os.SameFile(first, second)
}

func matchesFile(pattern string) bool {
	if exists(pattern) {
		return true
	}
	matches, _ := filepath.Glob(pattern) // a bad pattern matches nothing
	return len(matches) > 0
}

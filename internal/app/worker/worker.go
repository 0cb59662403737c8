// Package worker is cutsql's side of a run on Spark. The package cutsql.spark in python/
// starts a process for each piece of work, on the driver or in a task, with the run's flags.
//
// A process reads one line of JSON, and answers with another. Tables travel as Parquet files
// in a folder, and the messages of package shard as frames on standard input and output.
// Both sides come from one wheel, so none of this is kept from one release to the next.
package worker

import (
	"bufio"
	"context"
	"encoding/json"
	"fmt"
	"io"

	"github.com/cutsql/cutsql/internal/option"
)

// Settings are the flags of a run on Spark.
type Settings struct {
	Options   option.Set
	TaskEdges int
}

// DefaultTaskEdges keeps a task's process within a few gigabytes.
const DefaultTaskEdges = 10_000_000

// request says what to work on. Each task reads only some of it.
type request struct {
	Folder      string `json:"folder"`       // with a folder of Parquet files for each table
	GraphColumn string `json:"graph_column"` // which all those tables have

	Step  []byte `json:"step"`
	Shard int    `json:"shard"`

	Graph string         `json:"graph"`
	Rows  map[string]int `json:"rows"` // of that graph, by table

	TextIDs bool `json:"text_ids"`
}

// failure is a graph, or a problem on it, that was not solved.
type failure struct {
	Graph string `json:"graph"`
	Error string `json:"error"`
}

// worker is one process.
type worker struct {
	Settings
	request
	in  *bufio.Reader
	out *bufio.Writer
}

var tasks = map[string]func(*worker, context.Context) error{
	"plan": (*worker).plan, "columns": (*worker).columns, "shapes": (*worker).shapes,
	"batch": (*worker).batch, "large": (*worker).large, "scatter": (*worker).scatter, "step": (*worker).step,
}

// Serve does one piece of work.
func Serve(ctx context.Context, task string, settings Settings, in io.Reader, out io.Writer) error {
	const buffer = 1 << 16
	w := &worker{Settings: settings, in: bufio.NewReaderSize(in, buffer), out: bufio.NewWriterSize(out, buffer)}
	if tasks[task] == nil {
		return fmt.Errorf("a worker has no task %q", task)
	}
	if err := receive(w, &w.request); err != nil {
		return err
	}
	return tasks[task](w, ctx)
}

func receive[T any](w *worker, value *T) error {
	line, err := w.in.ReadBytes('\n')
	if err != nil {
		return fmt.Errorf("read from Spark: %w", err)
	}
	return json.Unmarshal(line, value)
}

func reply[T any](w *worker, value T) error {
	if err := json.NewEncoder(w.out).Encode(value); err != nil {
		return err
	}
	return w.out.Flush()
}

package textin

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/cutsql/cutsql/internal/assemble"
	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/internal/rows"
	"github.com/cutsql/cutsql/storage/internal/feed"
	"github.com/cutsql/cutsql/storage/internal/feed/feedtest"
)

// example is a file with its rows and part of a note, or with no rows and part of the error.
type example struct {
	name, text, want, says string
}

func read(t *testing.T, kind rows.Kind, input io.Reader) (*feedtest.Recorder, error) {
	sink := &feedtest.Recorder{}
	return sink, Read(t.Context(), input, &feed.Request{Kind: kind, Source: "the.file", Sink: sink, Terminals: true})
}

func check(t *testing.T, kind rows.Kind, examples []example) {
	for _, e := range examples {
		t.Run(e.name, func(t *testing.T) {
			switch got, err := read(t, kind, iotest.HalfReader(strings.NewReader(e.text))); {
			case e.want == "" && (err == nil || !strings.Contains(err.Error(), e.says) || !strings.Contains(err.Error(), "the.file")):
				t.Errorf("got %.200s and the error %v", got, err)
			case e.want != "" && (err != nil || got.String() != e.want || !got.Noted(e.says)):
				t.Errorf("got %.200s, the notes %q and the error %v", got, got.Notes, err)
			}
		})
	}
}

// endless repeats a byte.
type endless byte

func (c endless) Read(p []byte) (int, error) {
	for i := range p {
		p[i] = byte(c)
	}
	return len(p), nil
}

func TestEndlessLinesAreRefused(t *testing.T) {
	for c, want := range map[endless]string{'x': "limit of 16 MiB", 0: "NUL byte"} {
		if _, err := read(t, rows.Edges, io.MultiReader(strings.NewReader("src,dst\na,b\n"), c)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("endless %q: %v", c, err)
		}
	}
}

func TestEndlessBlankLinesStopWithTheContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	input := io.MultiReader(strings.NewReader("src,dst\n"), io.LimitReader(endless('\n'), 2*sampleSize), cancelling(cancel), endless('\n'))
	if err := Read(ctx, input, &feed.Request{Sink: &feedtest.Recorder{}}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

type cancelling func()

func (cancel cancelling) Read([]byte) (int, error) { cancel(); return 0, io.EOF }

func TestLineEndsAcrossBuffers(t *testing.T) {
	for _, end := range []string{"\n", "\r\n", "\r"} {
		var text strings.Builder
		const count = 120_000
		for i := range count {
			fmt.Fprint(&text, i, end)
		}
		l := newLines(t.Context(), "file", strings.NewReader(text.String()))
		for line, ok := l.next(); ok; line, ok = l.next() {
			if x, ok := rows.ParseNumeral(line); !ok || x != l.number-1 {
				t.Fatalf("%q: line %d is %q", end, l.number, line)
			}
		}
		if l.number != count || l.err != nil {
			t.Errorf("%q: %d lines, %v", end, l.number, l.err)
		}
	}
}

// FuzzRead wants no panic, errors that name the file, and graphs in good order.
func FuzzRead(f *testing.F) {
	for _, e := range slices.Concat(delimitedExamples, formatExamples, exportExamples) {
		f.Add(e.text, uint8(0))
		f.Add(e.text, uint8(133)) // edges as a matrix
		f.Add(e.text, uint8(196)) // and as an adjacency list
	}
	f.Fuzz(func(t *testing.T, text string, kind uint8) {
		set := assemble.NewSet(assemble.Options{})
		request := feed.Request{Kind: rows.Kind(kind) % rows.Kinds, Source: "the.file", Sink: &limited{Sink: set}, Terminals: true}
		request.Layout = []model.Layout{"", model.List, model.Square, model.Adjacency}[kind>>6]
		if err := Read(t.Context(), strings.NewReader(text), &request); err != nil {
			if !strings.Contains(err.Error(), "the.file") {
				t.Errorf("%v does not name the file", err)
			}
			return
		}
		inputs, _ := set.Finish(t.Context())
		for _, in := range inputs {
			for _, e := range in.Edges {
				if e.Src < 0 || e.Src >= e.Dst || int(e.Dst) >= in.IDs.Len() || !rows.IsQuantity(e.Capacity) {
					t.Errorf("edge %v among %d nodes", e, in.IDs.Len())
				}
			}
		}
	})
}

// limited keeps a header that declares millions of nodes from slowing the fuzzer.
type limited struct{ rows.Sink }

func (l *limited) Add(batch *rows.Batch) error {
	if batch.Before > 0 {
		return errors.New("the.file is long")
	}
	return l.Sink.Add(batch)
}

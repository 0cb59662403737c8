package textin

import (
	"context"
	"unicode/utf8"

	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/internal/rows"
	"github.com/cutsql/cutsql/storage/internal/feed"
)

// entries holds the pairs of a matrix or an adjacency list until its end shows
// whether each stands in both directions.
type entries struct {
	ids     []rows.Value
	index   map[string]int32
	list    []entry
	balance uint64 // see mirror
}

type entry struct {
	u, v   int32
	amount float64
	line   int64
}

// node returns the index of an id.
func (e *entries) node(id []byte) int32 {
	if !utf8.Valid(id) {
		id = fromWindows1252(nil, id)
	}
	v, known := e.index[string(id)]
	if !known {
		if e.index == nil {
			e.index = map[string]int32{}
		}
		v = int32(len(e.ids))
		e.index[string(id)], e.ids = v, append(e.ids, numberOrText(append([]byte(nil), id...)))
	}
	return v
}

func (e *entries) add(u, v int32, amount float64, line int64) {
	if e.list = append(e.list, entry{u, v, amount, line}); u != v {
		e.balance += mirror(int64(u), int64(v), amount)
	}
}

// countsOnce reports whether the two entries of each pair describe one edge.
func (e *entries) countsOnce(request *feed.Request) bool {
	return e.balance == 0 && request.Kind == rows.Edges && request.Direction != model.Directed
}

// pass passes on the entries under these names of columns, and the nodes of edges that have none.
func (e *entries) pass(ctx context.Context, request *feed.Request, names ...string) error {
	f, err := request.Open(names)
	once, joined := e.countsOnce(request), make([]bool, len(e.ids))
	for i := 0; i < len(e.list) && err == nil; i++ {
		if x := e.list[i]; !once || x.u <= x.v {
			joined[x.u], joined[x.v] = true, true
			err = f.Row(ctx, x.line, e.ids[x.u], e.ids[x.v], rows.Float(x.amount))
		}
	}
	if err != nil {
		return err
	}
	if err := f.Flush(ctx); err != nil || request.Kind != rows.Edges {
		return err
	}
	f, err = request.Declared(rows.Nodes).Open([]string{"node"})
	for v := 0; v < len(e.ids) && err == nil; v++ {
		if !joined[v] {
			err = f.Row(ctx, 1, e.ids[v])
		}
	}
	if err != nil {
		return err
	}
	return f.Flush(ctx)
}

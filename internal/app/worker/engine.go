package worker

import (
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/internal/option"
	"github.com/cutsql/cutsql/internal/shard"
)

// order asks the driver for a step, or for a step's reports.
type order struct {
	Order  string          `json:"order"`
	Step   []byte          `json:"step"`
	Chunks int             `json:"chunks"`
	Fanout int             `json:"fanout"`
	Inputs []shard.Dataset `json:"inputs"`
}

// driver is the [shard.Engine] at the other end of standard input and output.
type driver struct {
	*worker
	datasets shard.Dataset
	err      error
}

func (d *driver) start(o order) shard.Dataset {
	d.err = cmp.Or(d.err, reply(d.worker, o))
	d.datasets++
	return d.datasets - 1
}

func (d *driver) Load(step []byte, chunks, fanout int) shard.Dataset {
	return d.start(order{Order: "load", Step: step, Chunks: chunks, Fanout: fanout})
}

func (d *driver) Run(step []byte, fanout int, inputs []shard.Dataset) shard.Dataset {
	return d.start(order{Order: "run", Step: step, Fanout: fanout, Inputs: inputs})
}

func (d *driver) Reports(of shard.Dataset) (bodies [][]byte, _ error) {
	if d.err = cmp.Or(d.err, reply(d.worker, order{Order: "reports", Inputs: []shard.Dataset{of}})); d.err == nil {
		d.err = receive(d.worker, &bodies)
	}
	return bodies, d.err
}

// frame comes before the body of each message.
type frame struct{ To, Length int64 }

// step runs a step on the messages that follow the request.
func (w *worker) step(ctx context.Context) error {
	var inbox [][]byte
	for {
		var f frame
		if err := binary.Read(w.in, binary.LittleEndian, &f); errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return err
		}
		inbox = append(inbox, make([]byte, f.Length))
		if _, err := io.ReadFull(w.in, inbox[len(inbox)-1]); err != nil {
			return err
		}
	}
	messages, err := shard.Do(ctx, w.Step, w.Shard, inbox)
	if err != nil {
		return err
	}
	return w.send(messages)
}

func (w *worker) send(messages []shard.Message) error {
	for _, m := range messages {
		// The writer keeps its first error for Flush.
		_ = binary.Write(w.out, binary.LittleEndian, frame{int64(m.To), int64(len(m.Body))})
		_, _ = w.out.Write(m.Body)
	}
	return w.out.Flush()
}

// scatter is the first step, on a chunk of one graph's rows.
func (w *worker) scatter(ctx context.Context) error {
	inputs, err := w.load(ctx)
	var in *model.Input
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case err != nil:
		in = &model.Input{Err: err}
	case len(inputs) == 0 && w.Rows[option.Nodes.Name] > 0:
		in = &model.Input{Err: errors.New("the graph has too few distinct edges for its tasks; raise --task-edges")}
	case len(inputs) == 0:
	case inputs[0].MoreWeights != nil:
		in = &model.Input{Err: fmt.Errorf("its nodes have several weights, %s", w.tooLarge())}
	default:
		// The other notes count what happened in this chunk alone.
		in = &inputs[0]
		in.Notes = slices.DeleteFunc(slices.Clone(in.Notes), func(note string) bool {
			return !slices.Contains(in.Reading, note) && !strings.HasPrefix(note, "edges: ") && !strings.HasPrefix(note, "nodes: ")
		})
	}
	return w.send(shard.Scatter(ctx, w.Step, w.Shard, in))
}

// Package shard cuts a graph that no single task may hold, by the multilevel method.
//
// The nodes are dealt out to shards. The work is a series of steps, each a pure
// function from the messages that one shard has received to those that it sends. A
// coordinator, which sees only sums, chooses the steps, and an [Engine] schedules
// them, carries the messages and repeats what fails.
//
// The graph is contracted level by level until its core fits in one task, where package
// algorithms cuts it. The cut comes back down, and is rebalanced by single moves. Then
// the nodes near it are dealt out again, in regions that hang together, and package
// algorithms improves the cut in each region.
package shard

import (
	"bytes"
	"context"
	"encoding/binary"
	"encoding/gob"
	"fmt"
	"iter"
	"slices"

	"github.com/cutsql/cutsql/algorithms"
)

// Message is what a step sends to a shard, or to the [Coordinator].
type Message struct {
	To   int
	Body []byte
}

// Coordinator is the address of reports.
const Coordinator = -1

// Dataset names the messages that all the tasks of one step have sent.
type Dataset int

// Engine runs steps, at once or when their reports are asked for. Each step sends to
// shards from 0 to fanout − 1. A dataset may be read any number of times.
type Engine interface {
	// Load deals the graph's rows out to so many chunks, keeping together the rows of
	// one pair and of one node, and calls [Scatter] on each chunk.
	Load(step []byte, chunks, fanout int) Dataset
	// Run calls [Do] for each shard of the inputs, which all have the same fanout.
	Run(step []byte, fanout int, inputs []Dataset) Dataset
	// Reports returns the bodies that were sent to the coordinator, in any order.
	Reports(Dataset) ([][]byte, error)
}

// step says what each task of one step is to do. An operation reads only a few fields.
type step struct {
	Operation string
	Fanout    int
	Seed      uint64
	TaskEdges int
	Solver    algorithms.Options
	Goal      goal

	ByVolume    bool    // build: a node weighs the capacity at it
	Seeds       float64 // grow: the share of the nodes that start a cluster
	First, Last bool    // grow: which round it is
	Crowd       int     // grow: a cluster with so many nodes in one shard is large enough
	Heaviest    float64 // census: the most that a cluster may weigh
	Anchors     int     // regions: the number of parts
	Degree      float64 // contract, gather: sample edges down to this mean degree, unless it is 0

	Room   [][]float64 // move, improve: by shard and part, the weight that may come, or must go if negative
	Keeper []int       // by part, the shard that must not empty it
	Pull   []float64   // by part, what a unit of weight gains by joining it

	Pocket     int // descend, assign: 1 + the region whose pocket is the cut, or 0
	CutID      int64
	Swap, Text bool // members: the two sides change numbers; members, crossing: ids are text
}

var operations = map[string]func(*task){
	"number": (*task).number, "link": (*task).link, "build": (*task).build,
	"grow": (*task).grow, "census": (*task).census, "spread": (*task).spread, "contract": (*task).contract,
	"volumes": (*task).volumes, "gather": (*task).gather, "core": (*task).core,
	"descend": (*task).descend, "settle": (*task).settle, "move": (*task).move, "measure": (*task).measure,
	"nominate": (*task).nominate, "improve": (*task).improve, "pocket": (*task).pocket,
	"assign": (*task).assign, "members": (*task).members, "crossing": (*task).crossing,
}

// task is one step on one shard.
type task struct {
	step
	ctx   context.Context
	shard int
	inbox [][]byte // by channel, then by sender
	out   []Message
}

// Do runs one step on one shard. The order of the inbox does not matter. It panics on
// messages that the steps before did not write.
func Do(ctx context.Context, encoded []byte, shard int, inbox [][]byte) ([]Message, error) {
	t := &task{step: decode[step](encoded), ctx: ctx, shard: shard, inbox: joined(inbox)}
	operations[t.Operation](t)
	return t.out, ctx.Err()
}

// channel carries messages of one type, at most one from each shard to each other.
type channel[T any] byte

// A value travels in pieces, so that an engine needs no large buffers. Each starts with its
// channel, its sender and its number.
const (
	addressBytes = 5
	headerBytes  = addressBytes + 4
	pieceBytes   = 1 << 16
)

// joined returns a whole body for each channel and sender, in order.
func joined(pieces [][]byte) (bodies [][]byte) {
	slices.SortFunc(pieces, func(a, b []byte) int { return bytes.Compare(a[:headerBytes], b[:headerBytes]) })
	for from, to := 0, 1; from < len(pieces); from, to = to, to+1 {
		for ; to < len(pieces) && bytes.HasPrefix(pieces[to], pieces[from][:addressBytes]); to++ {
			pieces[to] = pieces[to][headerBytes:]
		}
		bodies = append(bodies, bytes.Join(pieces[from:to], nil))
		clear(pieces[from:to])
	}
	return bodies
}

const (
	reports      = channel[report](iota)
	chunks       = channel[chunk](iota)
	asks         = channel[nodeList](iota)
	answers      = channel[[]id](iota)
	rosters      = channel[roster](iota)
	arcLists     = channel[arcList](iota)
	memberLists  = channel[memberList](iota)
	graphs       = channel[graph](iota)
	labels       = channel[border[id]](iota)
	volumes      = channel[border[float64]](iota)
	parts        = channel[border[int32]](iota)
	regions      = channel[[]int32](iota)
	applications = channel[application](iota)
	admissions   = channel[admission](iota)
	corePieces   = channel[corePiece](iota)
	descents     = channel[descent](iota)
	assignments  = channel[assignment](iota)
	chunkParts   = channel[[]int32](iota)
)

func (c channel[T]) send(t *task, to int, value T) {
	number := uint32(0)
	for piece := range slices.Chunk(encode(value), pieceBytes) {
		body := append(make([]byte, 0, headerBytes+len(piece)), byte(c))
		body = binary.BigEndian.AppendUint32(binary.BigEndian.AppendUint32(body, uint32(t.shard)), number)
		t.out, number = append(t.out, Message{to, append(body, piece...)}), number+1
	}
}

// sendEach sends each shard its own value.
func (c channel[T]) sendEach(t *task, values []T) {
	for to, value := range values {
		c.send(t, to, value)
	}
}

// all yields the senders, in order, and what they sent.
func (c channel[T]) all(t *task) iter.Seq2[int, T] {
	return func(yield func(int, T) bool) {
		for _, body := range t.inbox {
			if body[0] == byte(c) && !yield(sender(body), decode[T](body[headerBytes:])) {
				return
			}
		}
	}
}

// bySender returns what each shard sent.
func (c channel[T]) bySender(t *task) map[int]*T {
	values := map[int]*T{}
	for from, value := range c.all(t) {
		values[from] = &value
	}
	return values
}

// own returns what the shard sent to itself, or else the zero value.
func (c channel[T]) own(t *task) (value T) {
	for _, body := range t.inbox {
		if body[0] == byte(c) && sender(body) == t.shard {
			return decode[T](body[headerBytes:])
		}
	}
	return value
}

func sender(body []byte) int { return int(binary.BigEndian.Uint32(body[1:])) }

func encode[T any](value T) []byte {
	var buffer bytes.Buffer
	must(gob.NewEncoder(&buffer).Encode(value))
	return buffer.Bytes()
}

func decode[T any](body []byte) (value T) {
	must(gob.NewDecoder(bytes.NewReader(body)).Decode(&value))
	return value
}

func must(err error) {
	if err != nil {
		panic(fmt.Errorf("a message between shards: %w", err))
	}
}

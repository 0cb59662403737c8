package shard

import (
	"context"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/cespare/xxhash/v2"

	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/internal/rows"
)

// names holds the user's ids: the whole numbers, however they were spelled, and then the words.
type names struct {
	Ints  []int64
	Words []string
}

func namesOf(ids model.IDs) names {
	n := names{slices.Clip(ids.Ints), ids.Texts}
	for len(n.Words) > 0 {
		x, whole := rows.ParseNumeral([]byte(n.Words[0]))
		if !whole {
			break
		}
		n.Ints, n.Words = append(n.Ints, x), n.Words[1:]
	}
	return n
}

func (n *names) len() int { return len(n.Ints) + len(n.Words) }

func (n *names) hash(v int) uint64 {
	if v < len(n.Ints) {
		return mix(0, uint64(n.Ints[v]))
	}
	return xxhash.Sum64String(n.Words[v-len(n.Ints)])
}

func (n *names) owner(v, shards int) int { return int(n.hash(v) % uint64(shards)) }

func (n *names) integer(v int32) int64 { return n.Ints[v] }

func (n *names) text(v int32) string {
	if int(v) < len(n.Ints) {
		return strconv.FormatInt(n.Ints[v], 10)
	}
	return n.Words[int(v)-len(n.Ints)]
}

// chunk is some of the graph's merged edges, between nodes that it numbers itself.
type chunk struct {
	Names    names
	Src, Dst []int32
	Capacity amounts
}

// nodeList is what a chunk knows of the nodes of one shard.
type nodeList struct {
	Names          names
	Degree         []int32
	Weight, Volume amounts
}

// roster is the nodes of a shard of the input, in the order of their ids.
type roster struct {
	Names          names
	Weight, Volume []float64
	Degree         []float64
	Asked          [][]int32 // by chunk, the nodes that it has
}

// Scatter is the first step, on one chunk of rows. in is nil if the chunk has none.
func Scatter(ctx context.Context, encoded []byte, index int, in *model.Input) []Message {
	t := &task{step: decode[step](encoded), ctx: ctx, shard: index}
	switch {
	case in == nil:
	case in.Err != nil:
		t.report(report{Failure: in.Err.Error()})
	default:
		t.scatter(in)
	}
	return t.out
}

// scatter keeps the chunk, and asks the owner of each id for its node.
func (t *task) scatter(in *model.Input) {
	c := chunk{Names: namesOf(in.IDs)}
	degree, volume := make([]int32, c.Names.len()), make([]float64, c.Names.len())
	r := report{Edges: len(in.Edges), Text: len(in.IDs.Texts) > 0, Direction: in.Direction, Notes: in.Notes}
	for _, e := range in.Edges {
		c.Src, c.Dst = append(c.Src, e.Src), append(c.Dst, e.Dst)
		c.Capacity.add(e.Capacity)
		r.Hash += mix(mix(c.Names.hash(int(e.Src)), c.Names.hash(int(e.Dst))), math.Float64bits(e.Capacity))
		for _, v := range [2]int32{e.Src, e.Dst} {
			degree[v]++
			volume[v] += e.Capacity
		}
	}
	lists := make([]nodeList, t.Fanout)
	for v := range c.Names.len() {
		l := &lists[c.Names.owner(v, t.Fanout)]
		if v < len(c.Names.Ints) {
			l.Names.Ints = append(l.Names.Ints, c.Names.Ints[v])
		} else {
			l.Names.Words = append(l.Names.Words, c.Names.text(int32(v)))
		}
		l.Degree = append(l.Degree, degree[v])
		l.Weight.add(in.WeightOf(int32(v)))
		l.Volume.add(volume[v])
	}
	chunks.send(t, t.shard, c)
	asks.sendEach(t, lists)
	t.report(r)
}

// number gives the shard's ids their nodes, and tells the chunks.
func (t *task) number() {
	var lists []nodeList
	for from, list := range asks.all(t) {
		lists = append(append(lists, make([]nodeList, from-len(lists))...), list)
	}
	var r roster
	r.Names, r.Asked = unite(lists)
	n := r.Names.len()
	r.Weight, r.Volume, r.Degree = slices.Repeat([]float64{1}, n), make([]float64, n), make([]float64, n)
	for from, list := range lists {
		for i, v := range r.Asked[from] {
			r.Degree[v] += float64(list.Degree[i])
			r.Volume[v] += list.Volume.at(int32(i))
			if w := list.Weight.at(int32(i)); w != 1 { // only one chunk has the node's own row
				r.Weight[v] = w
			}
		}
	}
	for from, nodes := range r.Asked {
		ids := make([]id, len(nodes))
		for i, v := range nodes {
			ids[i] = newID(t.shard, v, t.isHub(r.Degree[v]))
		}
		answers.send(t, from, ids)
	}
	sum := report{Nodes: n, Weight: total(r.Weight), Volume: total(r.Volume), Fractions: [2]bool{hasFraction(r.Weight), hasFraction(r.Volume)}}
	for v, w := range r.Weight {
		sum.Hash += mix(r.Names.hash(v), math.Float64bits(w))
	}
	rosters.send(t, t.shard, r)
	t.report(sum)
}

// unite returns the ids of all lists in order, and for each list the places of its own.
func unite(lists []nodeList) (all names, places [][]int32) {
	type mention struct {
		word  string
		place *int32
	}
	var keys []uint64
	var ofKeys []*int32
	var words []mention
	for _, list := range lists {
		own := make([]int32, list.Names.len())
		for i, x := range list.Names.Ints {
			keys, ofKeys = append(keys, uint64(x)^1<<63), append(ofKeys, &own[i])
		}
		for i, word := range list.Names.Words {
			words = append(words, mention{word, &own[len(list.Names.Ints)+i]})
		}
		places = append(places, own)
	}
	for i, x := range sorted(keys) {
		if value := int64(x.key ^ 1<<63); i == 0 || value != all.Ints[len(all.Ints)-1] {
			all.Ints = append(all.Ints, value)
		}
		*ofKeys[x.at] = int32(all.len() - 1)
	}
	slices.SortFunc(words, func(a, b mention) int { return strings.Compare(a.word, b.word) })
	for i, m := range words {
		if i == 0 || m.word != words[i-1].word {
			all.Words = append(all.Words, m.word)
		}
		*m.place = int32(all.len() - 1)
	}
	return all, places
}

// answered lays out the owners' answers by the chunk's own numbers.
func answered[T id | int32](t *task, c *chunk, on channel[[]T]) []T {
	from := on.bySender(t)
	lists := make([][]T, len(from))
	for owner, list := range from {
		lists[owner] = *list
	}
	values := make([]T, c.Names.len())
	for v := range values {
		list := &lists[c.Names.owner(v, len(lists))]
		values[v], *list = (*list)[0], (*list)[1:]
	}
	return values
}

// link sends a chunk's edges to the shards of their ends.
func (t *task) link() {
	c := chunks.own(t)
	if c.Names.len() == 0 {
		return
	}
	node, out := answered(t, &c, answers), newLinker(t.Fanout)
	for e, u := range c.Src {
		out.add(node[u], node[c.Dst[e]], c.Capacity.at(int32(e)))
	}
	out.send(t)
}

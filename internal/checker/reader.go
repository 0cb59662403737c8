package checker

import (
	"bufio"
	"bytes"
	"compress/flate"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"math"
	"math/bits"
)

// reader decodes the body of a certificate. After a fault it returns zeros.
type reader struct {
	packed *bytes.Reader
	body   *bufio.Reader
	err    error
}

func open(certificate []byte) (r *reader, kind byte, err error) {
	const magic, version, headerSize = "CSQP", 1, 6
	end := len(certificate) - crc32.Size
	switch {
	case end < headerSize || !bytes.HasPrefix(certificate, []byte(magic)):
		return nil, 0, errors.New("this is not a certificate")
	case certificate[len(magic)] != version:
		return nil, 0, fmt.Errorf("the certificate has version %d, and this release reads version %d", certificate[len(magic)], version)
	case crc32.ChecksumIEEE(certificate[:end]) != binary.LittleEndian.Uint32(certificate[end:]):
		return nil, 0, errors.New("the certificate is damaged: its checksum is wrong")
	}
	packed := bytes.NewReader(certificate[headerSize:end])
	return &reader{packed: packed, body: bufio.NewReader(flate.NewReader(packed))}, certificate[headerSize-1], nil
}

func (r *reader) ok() bool { return r.err == nil }

func (r *reader) fail(fault string) {
	if r.ok() {
		r.err = errors.New("the certificate " + fault)
	}
}

func (r *reader) close() error {
	if _, err := r.body.ReadByte(); err != io.EOF || r.packed.Len() > 0 {
		r.fail("does not end with its proof")
	}
	return r.err
}

// upTo reads a number from 0 to most.
func (r *reader) upTo(most uint64) uint64 {
	x, err := binary.ReadUvarint(r.body)
	if err != nil {
		r.fail("ends early")
	} else if x > most {
		r.fail("has a number that does not fit the graph")
	}
	if !r.ok() {
		return 0
	}
	return x
}

// count reads how many items follow. Nothing may be allocated by it.
func (r *reader) count() int { return int(r.upTo(math.MaxInt32)) }

// float reads a finite number that is not negative.
func (r *reader) float() float64 {
	x := bits.ReverseBytes64(r.upTo(math.MaxUint64))
	if x > math.Float64bits(math.MaxFloat64) {
		r.fail("has an amount that is negative or not finite")
		return 0
	}
	return math.Float64frombits(x)
}

// step reads one of n nodes as its difference from another.
func (r *reader) step(from int32, n int) int32 {
	zigzag := int64(r.upTo(math.MaxUint32))
	v := int64(from) + (zigzag>>1 ^ -(zigzag & 1))
	if v < 0 || v >= int64(n) {
		r.fail("names a node that the graph lacks")
		return 0
	}
	return int32(v)
}

// nodes reads a set of some of n nodes, in ascending order.
func (r *reader) nodes(n int) (set []int32) {
	for left, next := r.count(), 0; left > 0 && r.ok(); left-- {
		if next += r.count(); next < 0 || next >= n {
			r.fail("names a node that the graph lacks")
			break
		}
		set, next = append(set, int32(next)), next+1
	}
	return set
}

// along reads an arc from tail.
func (r *reader) along(net *network, tail int32) arc {
	a, ok := net.find(tail, r.step(tail, len(net.arcs)))
	if !ok {
		r.fail("names an edge that the graph lacks")
	}
	return a
}

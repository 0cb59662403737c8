package textin

import (
	"bytes"

	"github.com/cutsql/cutsql/internal/par"
)

const (
	plainRun   = 32 << 10 // bytes, that one thread parses at a time
	plainBlock = 2 << 20  // the buffer of a file that is read so
	plainPause = 1 << 12  // lines without a try, after the first that is not plain
)

// plainLines parses the commonest lines of a large file on all threads: those that hold nothing
// but whole numbers of up to nine digits, without a sign or a leading zero. It leaves any other
// line to the reader's own path, which knows the errors.
type plainLines struct {
	*lines
	delimiter byte
	width     int // the numbers on a line; 0 for any

	pool          *par.Pool
	runs          []numerals
	pause, resume int64 // the line from which to try again
}

// numerals holds consecutive lines.
type numerals struct {
	values []int32
	ends   []int32 // of each line's values
	first  int64   // the first line's number
	size   int     // in bytes
	whole  bool    // no line of its run was left out
}

// ahead parses the plain lines that come next, if it is worth a try. They are not used up yet.
func (p *plainLines) ahead() []numerals {
	if p.number < p.resume || p.err != nil {
		return nil
	}
	if p.input != nil && len(p.rest) < len(p.buffer)/2 {
		p.fill()
	}
	text := p.rest[:bytes.LastIndexByte(p.rest, '\n')+1]
	if p.resume = p.number + plainPause; p.err != nil || len(text) < 2*plainRun {
		return nil
	}
	var pieces [][]byte
	for rest := text; len(rest) > 0; rest = rest[len(pieces[len(pieces)-1]):] {
		at := min(plainRun, len(rest)-1)
		pieces = append(pieces, rest[:at+bytes.IndexByte(rest[at:], '\n')+1])
	}
	if p.pool == nil {
		p.pool = par.For(len(text))
	}
	p.runs = append(p.runs, make([]numerals, max(0, len(pieces)-len(p.runs)))...)
	p.pool.Each(len(pieces), func(i int) { p.runs[i].parse(pieces[i], p.delimiter, p.width) })
	line := p.number + 1
	for i := range pieces {
		run := &p.runs[i]
		if run.first, line = line, line+int64(len(run.ends)); !run.whole {
			p.pause = 2*p.pause + plainPause
			p.resume = line + p.pause
			return p.runs[:i+1]
		}
	}
	p.resume, p.least = line-1, plainBlock
	return p.runs[:len(pieces)]
}

// take uses up the next run.
func (p *plainLines) take(run *numerals) {
	p.skip(run.size)
	p.number += int64(len(run.ends))
}

// parse reads text, which ends with a line, as far as its lines are plain.
func (n *numerals) parse(text []byte, delimiter byte, width int) {
	values, ends, size := n.values[:0], n.ends[:0], 0
	for start := 0; size < len(text); start = len(values) {
		at, plain := size, true
		for more := true; more && plain; {
			for delimiter == spaces && (text[at] == ' ' || text[at] == '\t') {
				at++
			}
			first, x := at, int32(0)
			for ; text[at]-'0' <= 9; at++ {
				x = 10*x + int32(text[at]-'0')
			}
			if at == first {
				plain = delimiter == spaces
				break
			}
			values, plain = append(values, x), at-first <= 9 && (text[first] != '0' || at == first+1)
			if more = text[at] == delimiter || delimiter == spaces && text[at] == '\t'; more {
				at++
			}
		}
		if text[at] == '\r' {
			at++
		}
		if !plain || text[at] != '\n' || width > 0 && len(values)-start != width {
			values = values[:start]
			break
		}
		ends, size = append(ends, int32(len(values))), at+1
	}
	n.values, n.ends, n.size, n.whole = values, ends, size, size == len(text)
}

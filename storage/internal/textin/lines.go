package textin

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
)

const (
	sampleSize = 256 << 10 // what is looked at to tell a file's form
	maxLine    = 16 << 20
)

// lines splits text at LF, CRLF and CR.
type lines struct {
	ctx     context.Context
	source  string
	input   io.Reader // nil once it has ended
	buffer  []byte
	rest    []byte // the part of buffer that has not been returned
	clear   int    // how much of rest is known to hold no CR
	clearLF int    // and no LF
	limit   int
	least   int   // the size to which buffer grows, even for short lines
	number  int64 // of the last line returned
	err     error
}

func newLines(ctx context.Context, source string, input io.Reader) *lines {
	l := &lines{ctx: ctx, source: source, input: input, buffer: make([]byte, 16<<10), limit: maxLine}
	for l.input != nil && len(l.rest) < sampleSize {
		l.fill()
	}
	return l
}

// sample returns the whole lines among the first bytes, without using them up.
func (l *lines) sample() *lines {
	text := l.rest
	if l.input != nil {
		text = text[:bytes.LastIndexAny(text, "\r\n")+1]
	}
	return &lines{ctx: l.ctx, source: l.source, rest: text, number: l.number, limit: l.limit}
}

// next returns the next line, which lasts until the next call. When there is
// none, err tells whether the text ended properly.
func (l *lines) next() ([]byte, bool) {
	for l.err == nil {
		l.clear += indexOrEnd(l.rest[l.clear:], '\r')
		l.clearLF += indexOrEnd(l.rest[l.clearLF:], '\n')
		end := min(l.clear, l.clearLF)
		if end > l.limit {
			l.number++
			l.err = l.errorf("the line is longer than the limit of %d MiB; check that the file is text with line ends", l.limit>>20)
			break
		}
		if l.input != nil && end+1 >= len(l.rest) {
			l.fill()
			continue
		}
		if len(l.rest) == 0 {
			break
		}
		line, used := l.rest[:end], min(end+1, len(l.rest))
		if l.clearLF == end+1 && used < len(l.rest) {
			used++
		}
		l.skip(used)
		l.number++
		return line, true
	}
	return nil, false
}

func (l *lines) skip(bytes int) {
	l.rest, l.clear, l.clearLF = l.rest[bytes:], max(l.clear-bytes, 0), max(l.clearLF-bytes, 0)
}

func indexOrEnd(text []byte, c byte) int {
	if len(text) == 0 || text[0] == c {
		return 0
	}
	if at := bytes.IndexByte(text, c); at >= 0 {
		return at
	}
	return len(text)
}

func (l *lines) fill() {
	kept := len(l.rest)
	if 2*kept > len(l.buffer) || len(l.buffer) < l.least {
		l.buffer = make([]byte, min(2*len(l.buffer), l.limit+sampleSize))
	}
	copy(l.buffer, l.rest)
	filled, err := kept, l.ctx.Err()
	for err == nil && filled < len(l.buffer) {
		var n int
		n, err = l.input.Read(l.buffer[filled:])
		filled += n
	}
	l.rest = l.buffer[:filled]
	switch {
	case l.ctx.Err() != nil:
		l.err = l.ctx.Err()
	case err != nil && !errors.Is(err, io.EOF):
		l.err = fmt.Errorf("%s is truncated or damaged: %w", l.source, err)
	case bytes.IndexByte(l.rest[kept:], 0) >= 0:
		line := l.number + int64(bytes.Count(l.rest[:slices.Index(l.rest, 0)], []byte("\n"))) + 1
		l.err = fmt.Errorf("%s has a NUL byte in line %d: it is damaged, or neither text nor Parquet", l.source, line)
	}
	if err != nil || l.err != nil {
		l.input = nil
	}
}

// errorf returns an error about the last line.
func (l *lines) errorf(format string, args ...any) error {
	return fmt.Errorf("%s, line %d: %s", l.source, l.number, fmt.Sprintf(format, args...))
}

// tokens returns the next line that is neither blank nor starts with comment,
// split at spaces and tabs into the memory of tokens.
func (l *lines) tokens(tokens [][]byte, comment byte) ([][]byte, bool) {
	for line, ok := l.next(); ok; line, ok = l.next() {
		if tokens = splitTokens(tokens[:0], line); len(tokens) > 0 && tokens[0][0] != comment {
			return tokens, true
		}
	}
	return tokens[:0], false
}

func splitTokens(tokens [][]byte, line []byte) [][]byte {
	for token, rest := cutToken(line); len(token) > 0; token, rest = cutToken(rest) {
		tokens = append(tokens, token)
	}
	return tokens
}

// cutToken returns the first token, which is empty if there is none, and what follows.
func cutToken(line []byte) (token, rest []byte) {
	from := 0
	for from < len(line) && line[from] <= ' ' {
		from++
	}
	to := from
	for to < len(line) && line[to] > ' ' {
		to++
	}
	return line[from:to], line[to:]
}

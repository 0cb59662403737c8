package textin

import (
	"bytes"
	"unicode"
	"unicode/utf8"
)

const (
	spaces    = ' ' // as a delimiter: any run of spaces and tabs
	maxFields = 100_000
)

// syntax says how lines are split.
type syntax struct {
	delimiter  byte
	hashIDs    bool     // a line that starts like #tag is a row
	tuples     bool     // a field such as (0, 1) is not split
	attributes []string // if not nil, each line ends with a dict, whose values for these keys are fields
}

// records splits lines into fields, which may be quoted as in RFC 4180. Space
// round a field is not part of it.
type records struct {
	*lines
	syntax
	fields   [][]byte // of the last record; they last until the next
	start    int64    // the line on which it starts
	comment  bool     // it starts with # or %, and its quotes were not read
	quoted   bool     // it starts with a quote
	otherKey string   // an attribute that is no field
	unquoted []byte
	ends     []int
}

// next reads the next record that has something in it.
func (r *records) next() bool {
	for line, ok := r.lines.next(); ok; line, ok = r.lines.next() {
		if len(line) > 0 && line[0] == 0xef { // files that were joined keep their byte-order marks
			line = bytes.TrimPrefix(line, []byte("\ufeff"))
		}
		r.start = r.number
		r.comment, r.quoted = isComment(line) && (!r.hashIDs || !isHashID(line)), false
		switch {
		case r.attributes != nil && !r.comment:
			r.splitAttributes(line)
		case !r.comment && bytes.IndexByte(line, '"') >= 0:
			r.quoted = line[0] == '"'
			r.splitQuoted(line)
		case !r.tuples || r.comment || !r.splitTuples(line):
			r.split(line)
		}
		if len(r.fields) > maxFields {
			r.err = r.errorf("the line has more than %d fields, which is the limit", maxFields)
		}
		for _, field := range r.fields {
			if len(field) > 0 && (len(field) > 1 || field[0] != 0x1a) { // DOS ends a file with Ctrl-Z
				return r.err == nil
			}
		}
	}
	return false
}

func isComment(line []byte) bool {
	for _, c := range line {
		if c != ' ' {
			return c == '#' && !spreadsheetError().Match(line) || c == '%'
		}
	}
	return false
}

// isHashID tells an id such as #tag from the start of a remark.
func isHashID(text []byte) bool {
	if len(text) < 2 || !isComment(text[:1]) {
		return false
	}
	next, _ := utf8.DecodeRune(text[1:])
	return unicode.IsLetter(next) || unicode.IsDigit(next)
}

func (r *records) split(line []byte) {
	fields, from := r.fields[:0], 0
	if r.delimiter == spaces {
		for token, rest := cutToken(line); len(token) > 0 && len(fields) <= maxFields; token, rest = cutToken(rest) {
			if len(token) == 1 && token[0] == '#' && len(fields) > 0 && !r.comment {
				break
			}
			fields = append(fields, token)
		}
		r.fields = fields
		return
	}
	for i, c := range line {
		if c == r.delimiter {
			if fields, from = append(fields, trim(line[from:i])), i+1; len(fields) > maxFields {
				break
			}
		}
	}
	r.fields = append(fields, trim(line[from:]))
}

func trim(field []byte) []byte {
	if n := len(field); n == 0 || field[0]-'!' < 0x5f && field[n-1]-'!' < 0x5f {
		return field
	}
	return bytes.TrimFunc(field, func(r rune) bool { return unicode.IsSpace(r) || r == '\u200b' })
}

func (r *records) splitQuoted(line []byte) {
	r.unquoted, r.ends = r.unquoted[:0], r.ends[:0]
	for more := true; more && r.err == nil && len(r.ends) <= maxFields; {
		for len(line) > 0 && line[0] <= ' ' && (line[0] != r.delimiter || r.delimiter == spaces) {
			line = line[1:]
		}
		if len(line) == 0 && r.delimiter == spaces {
			break
		}
		quoted := len(line) > 0 && line[0] == '"'
		if quoted {
			line = r.unquote(line[1:])
		}
		var field []byte
		if field, line, more = r.cut(line); quoted && len(field) > 0 {
			r.err = r.errorf("text follows a closing quote; write a quote within quotes twice")
		}
		r.unquoted = append(r.unquoted, field...)
		r.ends = append(r.ends, len(r.unquoted))
	}
	r.fields = r.fields[:0]
	from := 0
	for _, to := range r.ends {
		r.fields, from = append(r.fields, r.unquoted[from:to]), to
	}
}

func (r *records) cut(line []byte) (field, rest []byte, found bool) {
	for i, c := range line {
		if c == r.delimiter || c == '\t' && r.delimiter == spaces {
			return trim(line[:i]), line[i+1:], true
		}
	}
	return trim(line), nil, false
}

// unquote gathers a field up to its closing quote, and returns what follows that.
func (r *records) unquote(line []byte) []byte {
	for {
		part, rest, closed := bytes.Cut(line, []byte(`"`))
		r.unquoted = append(r.unquoted, part...)
		if closed && (len(rest) == 0 || rest[0] != '"') {
			return rest
		}
		if closed {
			r.unquoted, line = append(r.unquoted, '"'), rest[1:]
			continue
		}
		var ok bool
		if line, ok = r.lines.next(); !ok || len(r.unquoted) > maxLine {
			if r.err == nil {
				r.number = r.start
				r.err = r.errorf("a quote opens here and never closes; the file is truncated, or the quote is astray")
			}
			return nil
		}
		r.unquoted = append(r.unquoted, '\n')
	}
}

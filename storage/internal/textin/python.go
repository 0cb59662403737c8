package textin

import (
	"bytes"
	"slices"

	"github.com/cutsql/cutsql/storage/internal/feed"
)

// NetworkX's edge lists hold Python's spellings: (0, 1) as an id, and a dict of attributes after the ends.
var (
	tupleField = pattern(`(?m)(^|[ \t,;|])\([^()\r\n]*,[^()\r\n]*\)`)
	dictLine   = pattern(`^[^"{]*?[^\s,;|]([,;|] ?|[ \t]+)\{(['"].*:.*)?\}\s*$`)
	numPyValue = pattern(`^np\.\w+\((.*)\)$`)
)

const maxAttributes = 1000

func hasTuples(text *lines) bool {
	start := text.rest[:min(len(text.rest), 8<<10)]
	return bytes.IndexByte(start, '(') >= 0 && tupleField().Match(start)
}

// splitOutside appends the parts of text between the delimiters that stand
// outside brackets and, within brackets or if quotes is set, outside quotes. It
// reports whether all brackets closed.
func splitOutside(parts [][]byte, text []byte, delimiter byte, quotes bool) (_ [][]byte, closed bool) {
	from, depth, quote := 0, 0, byte(0)
	add := func(to int) {
		if part := trim(text[from:to]); (len(part) > 0 || delimiter != spaces) && len(parts) <= maxFields {
			parts = append(parts, part)
		}
		from = to + 1
	}
	for i := 0; i < len(text); i++ {
		switch c := text[i]; {
		case quote != 0 && c == '\\':
			i++
		case quote != 0 && c == quote:
			quote = 0
		case quote != 0:
		case (c == '\'' || c == '"') && (quotes || depth > 0):
			quote = c
		case c == '(' || c == '[' || c == '{':
			depth++
		case c == ')' || c == ']' || c == '}':
			depth--
		case depth == 0 && (c == delimiter || c == '\t' && delimiter == spaces):
			add(i)
		}
	}
	add(len(text))
	return parts, depth == 0 && quote == 0
}

// splitTuples splits a line, unless it has no tuple or its brackets do not match.
func (r *records) splitTuples(line []byte) (done bool) {
	if bytes.IndexByte(line, '(') >= 0 && !bytes.Contains(line, []byte(" # ")) {
		r.fields, done = splitOutside(r.fields[:0], line, r.delimiter, false)
	}
	return done
}

// pythonValue returns a string without its quotes, a number without NumPy's type, and nothing for None.
func pythonValue(text []byte) []byte {
	if bytes.HasPrefix(text, []byte("np.")) {
		text = numPyValue().ReplaceAll(text, []byte("$1"))
	}
	if n := len(text); n >= 2 && (text[0] == '\'' || text[0] == '"') && text[n-1] == text[0] {
		return text[1 : n-1]
	} else if string(text) == "None" {
		return nil
	}
	return text
}

// splitDict puts a line's two ends into fields, and passes each attribute to visit.
func (r *records) splitDict(line []byte, visit func(key, value []byte)) {
	fields, closed := splitOutside(r.fields[:0], line, r.delimiter, false)
	if r.fields = fields; len(trim(line)) == 0 || closed && len(fields) == 2 && !bytes.HasPrefix(fields[1], []byte("{")) {
		return
	}
	if !closed || len(fields) != 3 || !bytes.HasPrefix(fields[2], []byte("{")) || !bytes.HasSuffix(fields[2], []byte("}")) {
		r.err = r.errorf("expected two nodes and a dict; the file is truncated, or an id holds the delimiter, in which case write it with another")
		return
	}
	items, _ := splitOutside(nil, fields[2][1:len(fields[2])-1], ',', true)
	for _, item := range items {
		if parts, _ := splitOutside(nil, item, ':', true); len(parts) > 1 {
			visit(pythonValue(parts[0]), pythonValue(parts[1]))
		}
	}
	r.fields = fields[:2]
}

func (r *records) splitAttributes(line []byte) {
	values := make([][]byte, len(r.attributes))
	r.splitDict(line, func(key, value []byte) {
		if at := slices.Index(r.attributes, string(key)); at >= 0 {
			values[at] = value
		} else if r.otherKey == "" && !namesAnEnd(key) {
			r.otherKey = string(key)
		}
	})
	r.fields = append(r.fields, values...)
}

func namesAnEnd(key []byte) bool {
	return bytes.EqualFold(key, []byte("src")) || bytes.EqualFold(key, []byte("dst"))
}

// attributeDialect returns nil unless the first row ends with a dict. The keys of the first rows become columns.
func attributeDialect(text *lines, request *feed.Request) *dialect {
	r := records{lines: text.sample()}
	d := &dialect{syntax: syntax{attributes: []string{}}}
	for line, ok := r.lines.next(); ok && request.Kind.Paired(); line, ok = r.lines.next() {
		if len(trim(line)) == 0 || isComment(line) {
			continue
		}
		if r.delimiter == 0 {
			match := dictLine().FindSubmatch(line)
			if match == nil {
				return nil
			}
			r.delimiter = match[1][0]
			if fields, _ := splitOutside(nil, line, r.delimiter, false); len(fields) != 3 && r.delimiter != spaces {
				return nil // a table whose last column is JSON
			}
		}
		r.splitDict(line, func(key, _ []byte) {
			if !slices.Contains(d.attributes, string(key)) && !namesAnEnd(key) && len(d.attributes) < maxAttributes {
				d.attributes = append(d.attributes, string(key))
			}
		})
	}
	if d.delimiter = r.delimiter; d.delimiter == 0 {
		return nil
	}
	d.header = append([]string{"src", "dst"}, d.attributes...)
	d.width, d.data = len(d.header), withoutComments(d.sample(text, feed.Rows))
	return d
}

package graphin

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"

	"golang.org/x/text/transform"
)

// jsonReader streams the tokens of JSON.
type jsonReader struct {
	*document
	decoder *json.Decoder
	depth   int
}

func newJSONReader(d *document) *jsonReader {
	decoder := json.NewDecoder(transform.NewReader(d.source, &nonFiniteQuoter{}))
	decoder.UseNumber()
	return &jsonReader{document: d, decoder: decoder}
}

// jsonToken is a bracket, or else a scalar's text, which is empty for null.
type jsonToken struct {
	bracket json.Delim
	text    string
}

func (j *jsonReader) next() (jsonToken, error) {
	token, err := j.decoder.Token()
	j.endToken()
	switch token := token.(type) {
	case nil:
	case json.Delim:
		if token == '}' || token == ']' {
			j.depth--
		} else if j.depth++; j.depth > maxDepth {
			return jsonToken{}, j.damaged(errDeep)
		}
		return jsonToken{bracket: token}, nil
	default:
		return jsonToken{text: fmt.Sprint(token)}, nil
	}
	if err != nil {
		err = j.damaged(err)
	}
	return jsonToken{}, err
}

func (j *jsonReader) damaged(err error) error {
	return j.broken(fmt.Sprint("byte ", j.decoder.InputOffset()), err)
}

// within visits the members of the object, or the items of the array, that
// opening starts. It skips what visit leaves unread.
func (j *jsonReader) within(opening jsonToken, visit func(key string, value jsonToken) error) error {
	for depth := j.depth; ; {
		value, err := j.next()
		if err != nil || j.depth < depth {
			return err
		}
		key := ""
		if opening.bracket == '{' {
			key = value.text
			value, err = j.next()
		}
		if err == nil {
			err = visit(key, value)
		}
		for err == nil && j.depth > depth {
			_, err = j.next()
		}
		if err != nil {
			return err
		}
	}
}

// flat returns a value as text. An array is spelled as the Python tuple that it
// often was: NetworkX names a grid's nodes (0, 1).
func (j *jsonReader) flat(value jsonToken) (string, error) {
	if value.bracket == 0 {
		return value.text, nil
	}
	var items []string
	err := j.within(value, func(_ string, item jsonToken) error {
		text, err := j.flat(item)
		items = append(items, text)
		return err
	})
	return "(" + strings.Join(items, ", ") + ")", err
}

// more reports whether another value follows the first.
func (j *jsonReader) more() (bool, error) {
	_, err := j.decoder.Token()
	if err != nil && !errors.Is(err, io.EOF) {
		return false, j.damaged(err)
	}
	return err == nil, nil
}

// nonFiniteQuoter puts quotes round NaN and Infinity, which Python writes
// although JSON has no such numbers.
type nonFiniteQuoter struct {
	transform.NopResetter
	inString, escaped bool
}

var nonFinite = [][]byte{[]byte("NaN"), []byte("Infinity"), []byte("-Infinity")}

func (q *nonFiniteQuoter) Transform(dst, src []byte, atEOF bool) (written, read int, err error) {
	const longest = len(`"-Infinity"`)
	for read < len(src) {
		c, word := src[read], src[read:read+1]
		switch {
		case len(dst)-written < longest:
			return written, read, transform.ErrShortDst
		case q.inString:
			q.inString, q.escaped = q.escaped || c != '"', !q.escaped && c == '\\'
		case c == '"':
			q.inString = true
		case c != 'N' && c != 'I' && c != '-':
		case len(src)-read < longest && !atEOF:
			return written, read, transform.ErrShortSrc
		default:
			for _, candidate := range nonFinite {
				if bytes.HasPrefix(src[read:], candidate) {
					word = candidate
				}
			}
		}
		if read += len(word); len(word) > 1 {
			word = fmt.Appendf(nil, "%q", word)
		}
		written += copy(dst[written:], word)
	}
	return written, read, nil
}

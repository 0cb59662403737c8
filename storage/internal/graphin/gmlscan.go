package graphin

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"html"
	"io"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/cutsql/cutsql/internal/rows"
)

// gmlScanner splits GML into pairs of a key and a value, which may open a list.
type gmlScanner struct {
	input *bufio.Reader
	line  int64
	token []byte
}

// gmlPair is a pair, or with no key the end of a list.
type gmlPair struct {
	key, value string
	opens      bool
}

var entity = regexp.MustCompile(`&#?\w+;`)

// pair returns io.EOF only where a pair could start.
func (s *gmlScanner) pair() (gmlPair, error) {
	key, err := s.next()
	if err != nil || key == "]" {
		return gmlPair{}, err
	}
	if first, _ := utf8.DecodeRuneInString(key); !unicode.IsLetter(first) && first != '_' {
		return gmlPair{}, fmt.Errorf("%s stands where a key should", rows.Quote(key))
	}
	switch value, err := s.next(); {
	case errors.Is(err, io.EOF):
		return gmlPair{}, io.ErrUnexpectedEOF
	case err != nil:
		return gmlPair{}, err
	case value == "]":
		return gmlPair{}, fmt.Errorf("%s has no value", rows.Quote(key))
	case value[0] == '"' && strings.Contains(value, "&"):
		return gmlPair{key: key, value: entity.ReplaceAllStringFunc(value[1:], html.UnescapeString)}, nil
	default:
		return gmlPair{key, strings.TrimPrefix(value, `"`), value == "["}, nil
	}
}

// next returns a bracket, a word, or a string with its opening quote.
func (s *gmlScanner) next() (string, error) {
	s.token = s.token[:0]
	for comment := false; ; {
		c, err := s.input.ReadByte()
		quoted := len(s.token) > 0 && s.token[0] == '"'
		switch {
		case errors.Is(err, io.EOF) && quoted:
			return "", io.ErrUnexpectedEOF
		case errors.Is(err, io.EOF) && len(s.token) > 0, quoted && c == '"':
			return string(s.token), nil
		case err != nil:
			return "", err
		case !quoted && len(s.token) > 0 && (c <= ' ' || c == '[' || c == ']' || c == '"'):
			return string(s.token), s.input.UnreadByte()
		case quoted:
			s.token = append(s.token, c)
		case comment || c == '#' && len(s.token) == 0:
			comment = c != '\n' && c != '\r'
		case c == '[' || c == ']':
			return string(c), nil
		case c > ' ':
			s.token = append(s.token, c)
		}
		if c == '\n' {
			s.line++
		}
	}
}

// isGML reports whether a few pairs, such as Creator and Version, lead to a
// graph. Its first pair tells it from a header such as "graph [id]".
func isGML(start []byte) bool {
	s := gmlScanner{input: bufio.NewReader(bytes.NewReader(start))}
	for range 20 {
		p, err := s.pair()
		if err != nil || p.key == "" || p.opens && !strings.EqualFold(p.key, "graph") {
			return false
		}
		if p.opens {
			_, err = s.pair()
			return err == nil || errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF)
		}
	}
	return false
}

package graphin

import (
	"context"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/cutsql/cutsql/internal/rows"
)

// The limits on a file. Bytes are counted in UTF-8, after gzip is undone.
const (
	maxBytes      = 4 << 30
	maxTokenBytes = 64 << 20
	maxDepth      = 100
	maxAttributes = 10_000
)

// limitError says which limit a file passes, and continues a sentence about it.
type limitError string

func (e limitError) Error() string { return string(e) }

var (
	errLong  = limitError(fmt.Sprintf("has more than %d GiB of text, which is the limit; save its edges as CSV or Parquet", maxBytes>>30))
	errToken = limitError(fmt.Sprintf("has a tag or a value of more than %d MiB, which is the limit; remove it", maxTokenBytes>>20))
	errDeep  = limitError(fmt.Sprintf("is nested more than %d deep, which is the limit; remove the nested values", maxDepth))
	errWide  = limitError(fmt.Sprintf("has more than %d different attributes, which is the limit; remove some", maxAttributes))
)

// source is a file as UTF-8, within the limits.
type source struct {
	ctx        context.Context
	input      io.Reader
	fallback   windows1252Fallback
	size, mark int64 // the bytes read: in all, and when the last token ended
}

func newSource(ctx context.Context, input io.Reader, start []byte) (*source, error) {
	decoder, err := decoderFor(start)
	if err != nil {
		return nil, err
	}
	s := &source{ctx: ctx}
	s.input = transform.NewReader(decoder.Reader(input), &s.fallback)
	return s, nil
}

func (s *source) Read(p []byte) (int, error) {
	switch {
	case s.ctx.Err() != nil:
		return 0, s.ctx.Err()
	case s.size > maxBytes:
		return 0, errLong
	case s.size-s.mark > maxTokenBytes:
		return 0, errToken
	}
	n, err := s.input.Read(p)
	s.size += int64(n)
	return n, err
}

func (s *source) endToken() { s.mark = s.size }

var declaredEncoding = regexp.MustCompile(`^\s*<\?xml[^>]*\sencoding\s*=\s*["']([^"']+)`)

// decoderFor goes by a byte-order mark, then by the zero bytes of UTF-16, then
// by an XML declaration. One that names a form of Unicode adds nothing, and is
// often wrong: .NET declares UTF-16 in text that is then saved as UTF-8.
func decoderFor(start []byte) (*encoding.Decoder, error) {
	unmarked := encoding.Nop
	switch declared := declaredEncoding.FindSubmatch(start); {
	case len(start) > 1 && start[1] == 0:
		unmarked = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case len(start) > 1 && start[0] == 0:
		unmarked = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	case declared != nil && !strings.HasPrefix(strings.ToLower(string(declared[1])), "utf"):
		name := string(declared[1])
		var err error
		if unmarked, err = htmlindex.Get(name); err != nil {
			unmarked, err = htmlindex.Get(strings.ReplaceAll(name, "-", "")) // Python's latin-1
		}
		if err != nil {
			return nil, fmt.Errorf("declares the encoding %s, which cutsql does not know; save it as UTF-8", rows.Quote(name))
		}
	}
	return &encoding.Decoder{Transformer: unicode.BOMOverride(unmarked.NewDecoder())}, nil
}

// windows1252Fallback passes UTF-8, and reads any other byte in that code page.
// Bytes that it leaves undefined stand for themselves, so that ids stay distinct.
type windows1252Fallback struct {
	transform.NopResetter
	count int
}

func (f *windows1252Fallback) Transform(dst, src []byte, atEOF bool) (written, read int, err error) {
	for {
		w, r, err := encoding.UTF8Validator.Transform(dst[written:], src[read:], atEOF)
		if written, read = written+w, read+r; !errors.Is(err, encoding.ErrInvalidUTF8) {
			return written, read, err
		}
		if len(dst)-written < utf8.UTFMax {
			return written, read, transform.ErrShortDst
		}
		char := charmap.Windows1252.DecodeByte(src[read])
		if char == utf8.RuneError {
			char = rune(src[read])
		}
		written, read, f.count = written+utf8.EncodeRune(dst[written:], char), read+1, f.count+1
	}
}

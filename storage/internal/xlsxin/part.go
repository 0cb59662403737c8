package xlsxin

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
)

var errDeep = fmt.Errorf("is nested more than %d deep, which is the limit; save the sheet as CSV", maxDepth)

// part streams the XML of one file in the archive. encoding/xml expands only
// the five entities of XML itself, and fetches nothing.
type part struct {
	decoder *xml.Decoder
	depth   int
}

func (p *part) next() (xml.Token, error) {
	token, err := p.decoder.Token()
	switch token.(type) {
	case xml.StartElement:
		if p.depth++; p.depth > maxDepth {
			return nil, errDeep
		}
	case xml.EndElement:
		p.depth--
	}
	return token, err
}

// walk visits each element of a part, but for those whose content a visit has read.
func (a *archive) walk(name string, visit func(xml.StartElement, *part) error) error {
	file := a.parts[strings.ToLower(name)]
	if file == nil {
		return damaged(a.source, fmt.Errorf("it has no part %q", name))
	}
	input, err := file.Open()
	if err != nil {
		return damaged(a.source, err)
	}
	defer input.Close()
	for p := (&part{decoder: xml.NewDecoder(input)}); err == nil && a.ctx.Err() == nil; {
		var token xml.Token
		token, err = p.next()
		if e, starts := token.(xml.StartElement); starts {
			err = visit(e, p)
		}
	}
	switch {
	case a.ctx.Err() != nil:
		return a.ctx.Err()
	case errors.Is(err, io.EOF):
		return nil
	case errors.Is(err, errDeep), errors.Is(err, errLarge):
		return fmt.Errorf("%s %w", a.source, err)
	}
	return damaged(a.source, fmt.Errorf("%q: %w", name, err))
}

func attribute(e xml.StartElement, name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

// content is what a cell or a shared string holds.
type content struct {
	text       string
	formula    string
	hasFormula bool
}

// content reads the open element to its end. It joins the runs of a rich text,
// and leaves out their phonetic readings.
func (p *part) content() (c content, err error) {
	var text, formula []byte
	within, phonetic := "", false
	for depth := p.depth; p.depth >= depth && err == nil; {
		var token xml.Token
		switch token, err = p.next(); token := token.(type) {
		case xml.StartElement:
			within = token.Name.Local
			phonetic, c.hasFormula = phonetic || within == "rPh", c.hasFormula || within == "f"
		case xml.EndElement:
			within, phonetic = "", phonetic && token.Name.Local != "rPh"
		case xml.CharData:
			if within == "f" {
				formula = append(formula, token...)
			} else if within == "v" || within == "t" && !phonetic {
				text = append(text, token...)
			}
		}
	}
	c.text, c.formula = unescape(string(text)), string(formula)
	return c, err
}

// unescape turns each _x000D_, as a workbook spells what XML cannot hold, into its character.
func unescape(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	var plain strings.Builder
	for text != "" {
		if len(text) >= 7 && text[:2] == "_x" && text[6] == '_' {
			if code, err := strconv.ParseUint(text[2:6], 16, 16); err == nil {
				plain.WriteRune(rune(code))
				text = text[7:]
				continue
			}
		}
		plain.WriteByte(text[0])
		text = text[1:]
	}
	return plain.String()
}

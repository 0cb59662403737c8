package graphin

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/cutsql/cutsql/internal/rows"
)

// foreignRoots names XML formats by their root element.
var foreignRoots = map[string]string{
	"osm": "OpenStreetMap XML", "net": "a SUMO network", "network": "a MATSim network", "graph": "XGMML", "gxl": "GXL",
	"kml": "KML", "RDF": "RDF or CIM XML", "Workbook": "an Excel 2003 XML workbook", "html": "HTML", "HTML": "HTML",
}

// prolog matches what only XML starts with. A bare tag may be TNTP's, or an id.
var prolog = regexp.MustCompile(`^<(\?xml|!--|(?i:!doctype))|^<\w+\s[^>]*xmlns`)

func newDecoder(input io.Reader) *xml.Decoder {
	decoder := xml.NewDecoder(input)
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	return decoder
}

func detectXML(start []byte) Format {
	decoder := newDecoder(bytes.NewReader(start))
	decoder.Strict = false
	var root xml.StartElement
	for found := false; !found; {
		token, err := decoder.Token()
		if root, found = token.(xml.StartElement); err != nil {
			break
		}
	}
	name := root.Name.Local
	switch {
	case name == "graphml":
		return Format{"GraphML", parseGraphML}
	case name == "gexf":
		return Format{"GEXF", parseGEXF}
	case strings.Contains(root.Name.Space, "sndlib") || name == "network" && bytes.Contains(start, []byte("<networkStructure")):
		return Format{Name: "SNDlib XML"}
	case !prolog.Match(start):
		return Format{}
	case foreignRoots[name] != "":
		return Format{Name: foreignRoots[name]}
	case name == "":
		return Format{"XML", parseOtherXML}
	}
	return Format{Name: "XML with the root element " + rows.Quote(name)}
}

// parseOtherXML finds out why the start of a file shows no root element.
func parseOtherXML(d *document) error {
	x := newXMLReader(d)
	return x.root(func(e element) error {
		return x.unsupported(x.line(), "a very long prolog", "remove what stands above "+rows.Quote(e.Name.Local))
	})
}

// xmlReader streams elements. encoding/xml expands only the five entities of
// XML itself, and fetches nothing.
type xmlReader struct {
	*document
	decoder *xml.Decoder
	depth   int
}

func newXMLReader(d *document) *xmlReader {
	return &xmlReader{document: d, decoder: newDecoder(d.source)}
}

type element xml.StartElement

// get returns an XML attribute, or "".
func (e element) get(name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name && a.Name.Space == "" {
			return a.Value
		}
	}
	return ""
}

// addTo gives the last row of a table the XML attributes, but for some.
func (e element) addTo(t *table, except ...string) {
	for _, a := range e.Attr {
		if a.Name.Space == "" && !slices.Contains(except, a.Name.Local) {
			t.add(a.Name.Local, a.Value)
		}
	}
}

func (x *xmlReader) line() int64 {
	line, _ := x.decoder.InputPos()
	return int64(line)
}

// next returns the next token, or nil at the end of the file.
func (x *xmlReader) next() (xml.Token, error) {
	token, err := x.decoder.Token()
	x.endToken()
	switch token := token.(type) {
	case xml.StartElement:
		if x.depth++; x.depth > maxDepth {
			err = errDeep
		}
	case xml.EndElement:
		x.depth--
	case xml.Directive:
		if bytes.Contains(token, []byte("<!ENTITY")) {
			return nil, x.unsupported(x.line(), "entities of its own", "write their text in their place")
		}
	}
	if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
		if err = errors.New(syntax.Msg); strings.HasPrefix(syntax.Msg, "unexpected EOF") {
			err = io.ErrUnexpectedEOF
		}
	}
	if err != nil && (!errors.Is(err, io.EOF) || x.depth > 0) {
		return nil, x.damaged(err)
	}
	return token, nil
}

func (x *xmlReader) damaged(err error) error { return x.broken(fmt.Sprint("line ", x.line()), err) }

// root visits the root element, and reads on to the end of the file.
func (x *xmlReader) root(visit func(element) error) error {
	seen := false
	err := x.children(func(e element) error {
		if seen {
			return x.damaged(errors.New("a second document follows the first"))
		}
		seen = true
		return visit(e)
	})
	if err == nil && !seen {
		return x.damaged(io.ErrUnexpectedEOF)
	}
	return err
}

// children visits the elements within the open one, and skips what visit leaves unread.
func (x *xmlReader) children(visit func(element) error) error { return x.walk(nil, visit) }

// text returns the text of the open element, without that of its children.
func (x *xmlReader) text(visit func(element) error) (string, error) {
	var text strings.Builder
	err := x.walk(&text, visit)
	return text.String(), err
}

func (x *xmlReader) walk(text *strings.Builder, visit func(element) error) error {
	for depth := x.depth; x.depth >= depth; {
		token, err := x.next()
		switch token := token.(type) {
		case nil:
			return err
		case xml.CharData:
			if text != nil && x.depth == depth {
				text.Write(token)
			}
		case xml.StartElement:
			if visit != nil && x.depth == depth+1 {
				err = visit(element(token))
			}
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// each visits the children of one name.
func (x *xmlReader) each(name string, visit func(element) error) error {
	return x.children(func(e element) error {
		if e.Name.Local != name {
			return nil
		}
		return visit(e)
	})
}

var wayNames = map[string]way{
	"": unstated, "directed": directed, "true": directed, "1": directed,
	"undirected": undirected, "false": undirected, "0": undirected, "mutual": mutual,
}

// wayOf reads the direction that an XML attribute gives.
func (x *xmlReader) wayOf(e element, name string) (way, error) {
	w, known := wayNames[strings.ToLower(strings.TrimSpace(e.get(name)))]
	if !known {
		return w, x.damaged(fmt.Errorf("%s is %s, which is no direction", name, rows.Quote(e.get(name))))
	}
	return w, nil
}

func (x *xmlReader) addNode(g *graph, e element) {
	x.startNode(g, x.line())
	x.ids.add(x.nodes.last(), e.get("id"))
	e.addTo(&x.nodes, "id")
}

func (x *xmlReader) addEdge(g *graph, e element, wayName string) (err error) {
	x.startEdge(g, x.line())
	row := x.edges.last()
	for i, name := range endNames {
		x.ends[i].add(row, e.get(name))
	}
	e.addTo(&x.edges, "id", "source", "target", "sourceport", "targetport", wayName)
	x.ways[row], err = x.wayOf(e, wayName)
	return err
}

package xlsxin

import (
	"encoding/xml"
	"path"
	"regexp"
	"strconv"
	"strings"
	"sync"
)

// book is what the sheets of a workbook share.
type book struct {
	*archive
	sheets   []sheetEntry
	texts    []string // the shared strings
	isDate   []bool   // of each style
	from1904 bool     // days count from 1904, not from 1900
}

type sheetEntry struct {
	name, part string
	hidden     bool
}

// readBook reads all but the sheets themselves.
func readBook(a *archive) (*book, error) {
	b := &book{archive: a}
	parts, byType := map[string]string{}, map[string]string{}
	err := a.walk("xl/_rels/workbook.xml.rels", func(e xml.StartElement, _ *part) error {
		target, absolute := strings.CutPrefix(strings.ReplaceAll(attribute(e, "Target"), `\`, "/"), "/")
		if !absolute {
			target = path.Join("xl", target)
		}
		parts[attribute(e, "Id")], byType[path.Base(attribute(e, "Type"))] = target, target
		return nil
	})
	if err != nil {
		return nil, err
	}
	err = a.walk(workbookPart, func(e xml.StartElement, _ *part) error {
		switch state := attribute(e, "state"); e.Name.Local {
		case "workbookPr":
			b.from1904 = b.from1904 || isTrue(attribute(e, "date1904"))
		case "sheet":
			b.sheets = append(b.sheets, sheetEntry{attribute(e, "name"), parts[attribute(e, "id")], state != "" && state != "visible"})
		}
		return nil
	})
	if name := byType["sharedStrings"]; err == nil && a.has(name) {
		err = b.readTexts(name)
	}
	if name := byType["styles"]; err == nil && a.has(name) {
		err = b.readStyles(name)
	}
	return b, err
}

func isTrue(value string) bool { return value == "1" || value == "true" }

func (b *book) readTexts(name string) error {
	return b.walk(name, func(e xml.StartElement, p *part) error {
		if e.Name.Local != "si" {
			return nil
		}
		c, err := p.content()
		b.texts = append(b.texts, c.text)
		return err
	})
}

// readStyles finds the styles that show a number as a date or a time.
func (b *book) readStyles(name string) error {
	codes, ofCells := map[string]string{}, false
	return b.walk(name, func(e xml.StartElement, _ *part) error {
		switch id := attribute(e, "numFmtId"); e.Name.Local {
		case "numFmt":
			codes[id] = attribute(e, "formatCode")
		case "cellXfs", "cellStyleXfs":
			ofCells = e.Name.Local == "cellXfs"
		case "xf":
			if ofCells {
				b.isDate = append(b.isDate, isDateFormat(id, codes[id]))
			}
		}
		return nil
	})
}

// literal matches the parts of a number format that stand for no digit.
var literal = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`"[^"]*"|\[[^]]*]|[\\_*].`) })

// isDateFormat knows the built-in formats of ECMA-376, part 1, 18.8.30, and others by their letters.
func isDateFormat(id, code string) bool {
	if code == "" {
		n, _ := strconv.Atoi(id)
		return 14 <= n && n <= 22 || n == 45 || n == 47
	}
	code = strings.ToLower(literal().ReplaceAllString(code, ""))
	return strings.ContainsAny(code, "ydh") && !strings.ContainsAny(code, "#?")
}

package textin

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

func areLabels(cells []string) bool {
	return !slices.Contains(cells, "") && len(slices.Compact(slices.Sorted(slices.Values(cells)))) == len(cells)
}

// foldLabel removes what may differ between a row's label and its column's.
func foldLabel(label string) string { return strings.ToLower(norm.NFC.String(label)) }

func countAmong(labels, others []string) (count int) {
	known := map[string]bool{}
	for _, other := range others {
		known[foldLabel(other)] = true
	}
	for _, label := range labels {
		if known[foldLabel(label)] {
			count++
		}
	}
	return count
}

// nameInR returns what R's read.csv makes of a column's name: New.York, or X7.
func nameInR(label string) string {
	name := strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) || r == '_' {
			return r
		}
		return '.'
	}, label)
	if label[0] < 'A' {
		return "X" + name
	}
	return name
}

// renamedByR reports whether columns are the labels of the rows, after R has changed some.
func renamedByR(columns, labels []string) bool {
	columns = columns[:min(len(columns), len(labels))]
	return !slices.Equal(columns, labels) && slices.EqualFunc(columns, labels, func(column, label string) bool { return column == nameInR(label) })
}

// numbered reports whether columns are a prefix before the rows' labels, or before a count, as V1, V2 are.
func numbered(columns, labels []string) bool {
	prefix, last := strings.TrimRight(columns[0], "0123456789"), min(len(labels), len(columns))-1
	return prefix != "" && (counts(columns, prefix) || columns[0] == prefix+labels[0] && columns[last] == prefix+labels[last])
}

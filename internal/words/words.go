// Package words phrases numbers, counts and suggestions for people.
package words

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/xrash/smetrics"
)

// Number writes x with four significant digits, or with all those before the point.
func Number(x float64) string {
	if size := math.Abs(x); size >= 1000 && size < 1e15 {
		return grouped(int64(math.Round(x)))
	}
	return strconv.FormatFloat(x, 'g', 4, 64)
}

// Floor is [Number] for a lower bound above 0, which rounding must not raise.
func Floor(x float64) string { return Number(math.Floor(x/unit(x)*(1+0x1p-50)) * unit(x)) }

// Count writes "1 link" or "1,200 links".
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return grouped(int64(n)) + " " + noun
}

func grouped(n int64) string {
	if n > -1000 && n < 1000 {
		return strconv.FormatInt(n, 10)
	}
	return fmt.Sprintf("%s,%03d", grouped(n/1000), max(n, -n)%1000)
}

// Suggest returns "; did you mean X?" for the choice nearest to a mistyped
// word, or nothing if none is near.
func Suggest(word string, choices []string) string {
	word = strings.ToLower(word)
	best, least := "", max(2, len(word)/2)+1
	for _, choice := range choices {
		distance := smetrics.WagnerFischer(word, strings.ToLower(choice), 1, 1, 2) // letters added and dropped
		if len(word) > 2 && strings.HasPrefix(choice, word) {
			distance = min(distance, 2)
		}
		if distance < least {
			best, least = choice, distance
		}
	}
	if best == "" {
		return ""
	}
	return "; did you mean " + best + "?"
}

// OneOf refuses a value that is none of the choices.
func OneOf(option, value string, choices ...string) error {
	if slices.Contains(choices, value) {
		return nil
	}
	return fmt.Errorf("%s is %q, and must be one of %s%s", option, value, strings.Join(choices, ", "), Suggest(value, choices))
}

// Ceiling is [Number] for an upper bound above 0, which rounding must not lower.
func Ceiling(x float64) string { return Number(math.Ceil(x/unit(x)*(1-0x1p-50)) * unit(x)) }

// unit is the place of the last digit that [Number] writes.
func unit(x float64) float64 {
	unit := math.Pow10(int(math.Floor(math.Log10(x))) - 3)
	if x < 1e15 {
		return min(unit, 1)
	}
	return unit
}

// List joins the first names of so many, and counts the rest.
func List(first []string, total int) string {
	if total == len(first) {
		return strings.Join(first, ", ")
	}
	return strings.Join(first, ", ") + " and " + Number(float64(total-len(first))) + " more"
}

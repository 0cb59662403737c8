package main

import (
	"slices"
	"testing"
)

func TestADeploymentIsJudgedByEachRule(t *testing.T) {
	path := &graph{nodes: 6, edges: slices.Values([]edge{{0, 1, 1}, {1, 2, 1}, {2, 3, 1}, {3, 4, 1}, {4, 5, 1}})}
	halves, two := []int32{0, 0, 0, 1, 1, 1}, ones(2)
	for _, c := range []struct {
		d         deployment
		part      []int32
		objective float64
		broken    string
	}{
		{deployment{sizes: two, connected: true, start: halves, fixed: halves}, halves, 1, ""},
		{deployment{sizes: []float64{2, 1}}, halves, 1, "parts are neither empty nor overweight"},
		{deployment{sizes: two, weights: [][]float64{ones(6), {9, 1, 1, 1, 1, 1}}}, halves, 1, "parts are neither empty nor overweight"},
		{deployment{sizes: two, fixed: []int32{-1, 1, -1, -1, -1, -1}}, halves, 1, "fixed nodes stay"},
		{deployment{sizes: two, start: []int32{0, 0, 1, 1, 1, 1}}, halves, 1, "few nodes move"},
		{deployment{sizes: two, connected: true}, []int32{0, 0, 1, 1, 1, 0}, 2, "parts are connected"},
		{deployment{sizes: two, separator: true}, []int32{0, 0, 0, 2, 1, 1}, 1, ""},
		{deployment{sizes: two, separator: true}, []int32{0, 0, 0, 0, 2, 1}, 1, "no side is overweight"},
		{deployment{sizes: two, separator: true}, halves, 0, "no edge joins the sides"},
	} {
		if objective, broken := c.d.judge(path, c.part); objective != c.objective || broken != c.broken {
			t.Errorf("%+v of %v: got %g and %q", c.d, c.part, objective, broken)
		}
	}
}

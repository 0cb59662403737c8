package main

import (
	"os"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestOptionsFollowTheDeclarations(t *testing.T) {
	want, err := generate()
	if err != nil {
		t.Fatal(err)
	}
	got, err := os.ReadFile("../../options.go")
	if err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(string(want), string(got)); diff != "" {
		t.Errorf("run go generate ./sqlext:\n%s", diff)
	}
}

package e2e

import (
	"os/exec"
	"strings"
	"testing"
)

// layers lists folders from the lowest. A package imports none from a later one.
var layers = []string{"internal/par", "algorithms", "internal", "storage", "internal/app", "sqlext", "cmd"}

// layerOf goes by the deepest folder that holds a package. It is -1 for a package outside the layers.
func layerOf(path string) int {
	found := -1
	for i, folder := range layers {
		if strings.HasPrefix(path+"/", "github.com/cutsql/cutsql/"+folder+"/") && (found < 0 || len(folder) > len(layers[found])) {
			found = i
		}
	}
	return found
}

func TestImportsGoDownTheLayers(t *testing.T) {
	listed, err := exec.Command("go", "list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, "github.com/cutsql/cutsql/...").Output()
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(listed)) {
		paths := strings.Fields(line)
		for _, imported := range paths[1:] {
			if layerOf(imported) > layerOf(paths[0]) {
				t.Errorf("%s imports %s, which lies above it", paths[0], imported)
			}
		}
	}
}

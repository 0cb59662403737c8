package report

import (
	"bytes"
	"context"
	"image/color"
	"image/png"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/cutsql/cutsql/internal/testtool"
)

// browse opens a page in headless Chromium, and returns what that prints.
func browse(t *testing.T, html string, flags ...string) string {
	t.Helper()
	chromium, dir := testtool.Find(t, "chromium", "chromium-browser", "google-chrome"), t.TempDir()
	path := filepath.Join(dir, "report.html")
	if err := os.WriteFile(path, []byte(html), 0o600); err != nil {
		t.Fatal(err)
	}
	flags = append(flags, "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
		"--disable-component-update", "--disable-sync", "--user-data-dir="+filepath.Join(dir, "profile"))
	if os.Geteuid() == 0 {
		flags = append(flags, "--no-sandbox") // or it refuses to start
	}
	ctx, cancel := context.WithTimeout(t.Context(), 3*time.Minute)
	defer cancel()
	return testtool.Output(t, exec.CommandContext(ctx, chromium, append(flags, (&url.URL{Scheme: "file", Path: path}).String())...))
}

func TestTheDrawingShowsInLightAndDark(t *testing.T) {
	// Everything but the drawing is hidden, so that no legend or text can supply a
	// colour. Links are widened, so that some of their pixels are not blended.
	html := strings.Replace(pageOf(t, solved(t, bar, `{"problem": "mincut"}`), Request{}), "</style>",
		"body * { visibility: hidden } figure svg, figure path, use, .shared * { visibility: visible } .link { stroke-width: 6 }</style>", 1)
	expectColours(t, html, map[string]map[string]uint32{
		"1": {"light page": 0xf4f5f7, "part 0": 0x0072b2, "part 1": 0xe69f00, "crossing link": 0x15191f, "other links": 0xaab2bd},
		"0": {"dark page": 0x0e1116, "part 0": 0x2f93d1, "part 1": 0xe69f00, "crossing link": 0xf2f4f7, "other links": 0x525d6c},
	})
}

func TestLoadsShowInLightAndDark(t *testing.T) {
	html := strings.Replace(pageOf(t, solved(t, bar, `{"problem": "demand", "direction": "duplex", "upgrade_to": 1}`), Request{}), "</style>",
		"body * { visibility: hidden } figure svg, figure path, figure rect { visibility: visible } .u0 { stroke-width: 6 }</style>", 1)
	expectColours(t, html, map[string]map[string]uint32{
		"1": {"cool links": 0xc6cbd4, "full link": 0x49006a, "cut": 0xf7e967, "plan": 0x007a59},
		"0": {"cool links": 0x454e5c, "full link": 0xffeef3, "cut": 0x6e6410, "plan": 0x3fd6a4},
	})
}

func expectColours(t *testing.T, html string, schemes map[string]map[string]uint32) {
	t.Helper()
	for scheme, colours := range schemes {
		shot := filepath.Join(t.TempDir(), "shot.png")
		browse(t, html, "--blink-settings=preferredColorScheme="+scheme, "--window-size=1100,1000", "--screenshot="+shot)
		pixels := countPixels(t, shot)
		for name, rgb := range colours {
			if count := pixels[color.RGBA{uint8(rgb >> 16), uint8(rgb >> 8), uint8(rgb), 255}]; count < 100 {
				t.Errorf("scheme %s: %d pixels have the colour of the %s", scheme, count, name)
			}
		}
	}
}

func countPixels(t *testing.T, path string) map[color.Color]int {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	picture, err := png.Decode(bytes.NewReader(data))
	if err != nil {
		t.Fatal(err)
	}
	pixels := map[color.Color]int{}
	for y := range picture.Bounds().Dy() {
		for x := range picture.Bounds().Dx() {
			pixels[color.RGBAModel.Convert(picture.At(x, y))]++
		}
	}
	return pixels
}

func TestNamesStayTextAndNothingIsLoaded(t *testing.T) {
	const markup = `"></title><img src=x>` // ends an attribute and a title
	db := solved(t, strings.NewReplacer("'c'", "'"+markup+"'", "'d'", "'<script>1</script>'", "'west'", "'<u>west'").Replace(bar)+
		"ALTER TABLE edges ADD graph DEFAULT '<s>'; ALTER TABLE demands ADD graph DEFAULT '<s>'; ALTER TABLE terminals ADD graph DEFAULT '<s>';"+
		"ALTER TABLE nodes ADD graph DEFAULT '<s>'; ALTER TABLE demands ADD day; UPDATE demands SET day = '<u>' || src",
		`{"problem": ["demand", "multiway"], "top": 2, "direction": "duplex", "scenario_col": "day", "fail": "nodes"}`)
	dom := browse(t, pageOf(t, db, Request{Name: markup}), "--dump-dom")
	expect(t, dom, "&lt;img src=x&gt;", "&lt;script&gt;1", "Graph &lt;s&gt;", "&lt;u&gt;west", "in the matrix &lt;u&gt;a")
	for _, tag := range regexp.MustCompile(`<(\w+)([^>]*)>`).FindAllStringSubmatch(dom, -1) {
		if slices.Contains([]string{"img", "script", "s", "u", "link", "iframe"}, tag[1]) || regexp.MustCompile(`src=|href="[^#]`).MatchString(tag[2]) {
			t.Errorf("the page has the element %s", tag[0])
		}
	}
	if strings.Contains(dom, "url(") || strings.Contains(dom, "@import") || !strings.Contains(dom, "default-src 'none'") {
		t.Error("the page may load something")
	}
}

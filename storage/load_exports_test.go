package storage

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/cutsql/cutsql/internal/model"
)

func TestEndsAndAmountsByEvidenceInEveryForm(t *testing.T) {
	const lines, loaded, gmns = "|L1 1 2 300|L2 2 3 400|L3 3 1 500", "1-2:300 1-3:500 2-3:400", "link_id from_node_id to_node_id directed lanes capacity|"
	cases := []loadCase{
		{name: "values", edges: "code here there capacity" + lines, want: loaded, note: "one set of ids"},
		{name: "values after an id", edges: "id p q capacity" + lines, want: loaded, note: "ends: p, q"},
		{name: "values after an owner", edges: "firm here there weight|x a b 1|x b c 1|y c a 1", want: "a-b a-c b-c", note: "ends: here, there"},
		{name: "values after a number", edges: "no p q|1 1 2|2 1 3|3 2 3|4 3 4|5 4 1", want: "1-2 1-3 1-4 2-3 3-4", note: "ends: p, q"},
		{name: "names over numbers", edges: "line bus0 bus1 s_nom|1 2 3 4.5|2 3 1 7", want: "1-3 2-3", note: "ends: bus0, bus1; capacity: none, so 1; unused numbers: s_nom"},
		{name: "names of a star", edges: "line x_a x_b hub1 hub2|L1 0.5 1.5 h a|L2 0.5 2.5 h b", want: "a-h b-h", note: "ends: hub1, hub2"},
		{name: "two sides", edges: "buyer item stars|11 1 5|11 2 3|12 7 3|13 9 4", want: "1-11 2-11 7-12 9-13 (7 nodes in 3 components)", note: "ends: buyer, item…unused numbers: stars"},
		{name: "a star with counts", edges: "hub leaf n|1 2 3|1 3 4|1 4 2", want: "1-2 1-3 1-4", note: "ends: hub, leaf"},
		{name: "times are no ends", edges: "host peer start_time stop_time t0 t1|a b 1 2 1 2|b c 2 3 2 3", want: "a-b b-c", note: "ends: host, peer"},
		{name: "words over names", edges: "ann bob from_city to_city|a b p q|b c q p", want: "a-b b-c", note: "ends: ann, bob"},
		{name: "a radial network", edges: "ref p q|1 1 2|2 1 3|3 2 4|4 2 5|5 3 6", want: "1-2 1-3 2-4 2-5 3-6", note: "ends: p, q"},
		{name: "numbered rows in any order", edges: "ref p q|1 2 3|2 1 2|3 1 4|4 3 4", want: "1-2 1-4 2-3 3-4", note: "ends: p, q"},
		{name: "codes with gaps", edges: "ref p q|100 1 2|103 1 3|110 2 4", want: "1-2 1-3 2-4", note: "ends: p, q"},
		{name: "pairs of measures", edges: "id p q in_b out_b inlet_t outlet_t|7 a b 1 2 5 6|8 b c 2 1 7 8|9 c a 1 3 9 4", want: "a-b a-c b-c", note: "ends: p, q"},
		{name: "a year", edges: "year p q|2020 1 2|2020 1 3|2020 2 4", want: "1-2 1-3 2-4", note: "ends: p, q"},
		{name: "details after each end", edges: "p kind q km|a x b 4|b x c 5", want: "a-b b-c", note: "ends: p, q"},
		{name: "parents and two numbers", edges: "p q r s|2 1 7 8|3 1 8 9|4 2 9 7", want: "1-2 1-3 2-4", note: "ends: p, q"},
		{name: "the source of the data", edges: "from to source|a b OSM|b c OSM", want: "a-b b-c", note: `not "source" and "to"`},
		{name: "years of service", edges: "u v start end|1 2 1990 2000|2 3 2000 2010", want: "1-2 2-3", note: "ends: u, v"},
		{name: "start and end", edges: "start end from_km to_km|a b 1 2|b c 2 3", want: "a-b b-c", note: "ends: start, end"},
		{name: "out of service", edges: "src dst in_service|a b True|b c False", want: "a-b b-c", note: `rows whose "in_service" is 0 or false`},
		{name: "the year of a capacity", edges: "src dst capacity_year|a b 2020", want: "a-b", note: "none, so 1"},
		{name: "a rival", edges: "from to weight capacity_mw|a b 1 300|b c 2 400", want: "a-b b-c:2", note: `capacity: weight; unused numbers: capacity_mw…not "capacity_mw"`},
		{name: "a unit", edges: "from to capacity_mw capacity_type|a b 300 1", want: "a-b:300", note: "capacity: capacity_mw"},
		{name: "two units", edges: "from to cap_summer cap_winter|a b 3 4", want: "a-b", note: "none, so 1; unused numbers: cap_summer, cap_winter"},
		{
			name: "lanes", edges: gmns + "1 1 2 1 4 1000|2 2 3 1 NULL 1800",
			want: "1-2:4000 2-3:1800 directed 1→2:4000 2→3:1800", note: "capacity: capacity × lanes",
		},
		{name: "lanes declined", edges: gmns + "1 1 2 1 4 9", sources: model.Sources{CapacityCol: "capacity"}, want: "1-2:9 directed 1→2:9", note: "with direction"},
		{name: "bad lanes", edges: gmns + "1 1 2 1 two 9", want: `refused…"two" is not a number…number of lanes`},
		{
			name: "zones", edges: "src dst|1 2|2 3", nodes: "node_id zone_id|1 NULL|2 1|3 2.0", demands: "o_zone_id d_zone_id volume|1 2 500",
			want: "1-2 2-3 2>3:500", note: "the ends are zones",
		},
		{name: "centroids", edges: "src dst|1 2|2 3", nodes: "node zone|1 1|2 1|3 2", demands: "orig_taz dest_taz total|1 2 7", want: "1-2 2-3 1>3:7", note: "has the zone's id"},
		{name: "zones without nodes", edges: "src dst|1 2", demands: "orig_taz dest_taz total|1 2 7", want: "1-2 1>2:7", note: "each zone for the node of the same id"},
		{name: "a wide zone", edges: "src dst|1 2|2 3", nodes: "node zone|1 8|2 8|3 9", demands: "o_zone d_zone|8 9", want: "refused…8 is a zone of 2 nodes"},
		{name: "an empty zone", edges: "src dst|1 2", nodes: "node zone|1 8", demands: "o_zone d_zone|8 2", want: "refused…2 is a zone that no node has"},
	}
	for _, ends := range []string{"from_bus to_bus", "bus0 bus1", "foo1 foo2", "site_a site_b", "o_city d_city", "fbus tbus", "hv_bus lv_bus", "von nach", "SourceName TargetName"} {
		cases = append(cases, loadCase{name: ends, edges: sheet("line " + ends + " capacity" + lines), want: loaded, note: "ends: " + strings.Replace(ends, " ", ", ", 1)})
	}
	checkEveryForm(t, cases)
}

func TestAMatrixOutsideTextIsRefused(t *testing.T) {
	for _, form := range []string{"sqlite", "parquet"} {
		inputs, err := loadAs(t, form, map[string]sheet{"edges": "P Q R S|0 1 0 0|1 0 1 0|0 1 0 1|0 0 1 0"}, model.Sources{})
		expectLoaded(t, inputs, err, "refused…looks like a matrix")
	}
}

func TestGzippedParquetShowsItsValues(t *testing.T) {
	file := gzipped(sheet("code here there|L1 1 2|L2 2 3|L3 3 1").parquet())
	inputs, err := Load(t.Context(), nil, model.Sources{Edges: putFile(t, t.TempDir(), "edges", file)})
	expectLoaded(t, inputs, err, "1-2 1-3 2-3")
}

func TestImportKeepsTextInAStrictTable(t *testing.T) {
	path := filepath.Join(t.TempDir(), "graphs.db")
	fileDB(t, path).MustExec("CREATE TABLE edges (src ANY, dst ANY) STRICT")
	inputs, err := importInto(t, path, model.Import{}, "007,7\n")
	expectLoaded(t, inputs, err, "7-007")
}

func TestExportedTextFilesGiveTheirCounts(t *testing.T) {
	index, err := os.ReadFile(sharedFormats(t, "../exports/files.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(index)) {
		fields := strings.Split(line, "\t")
		if kind := filepath.Ext(fields[0]); kind != ".csv" && kind != ".tntp" {
			continue
		}
		path := sharedFormats(t, "../exports/"+fields[0])
		inputs, err := Load(t.Context(), nil, model.Sources{Edges: path})
		if err != nil || inputs[0].Err != nil {
			t.Fatal(err, inputs)
		}
		expectImportEqualsFile(t, path)
		if got, want := fmt.Sprint(inputs[0].IDs.Len(), len(inputs[0].Edges)), fields[1]+" "+fields[2]; got != want {
			t.Errorf("%s: nodes and edges: %s, want %s", fields[0], got, want)
		}
	}
}

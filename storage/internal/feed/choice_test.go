package feed

import (
	"strings"
	"testing"

	"github.com/cutsql/cutsql/internal/rows"
	"github.com/cutsql/cutsql/storage/internal/feed/feedtest"
)

func TestChoiceOfColumns(t *testing.T) {
	type named = [rows.Roles]string
	for _, c := range []struct {
		kind    rows.Kind
		columns string
		named   named
		want    string // the columns used, by role
		says    string // in a note or the error
	}{
		{columns: "CAP,Target,Source", want: "Source,Target,CAP"},
		{columns: "from,to,weight,graph", want: "graph,from,to,weight"},
		{columns: "v,u", want: "u,v"},
		{columns: "id,id_1,id_2", want: "id_1,id_2"},
		{columns: ":TYPE,:START_ID(P),p:END_ID,weight:float", want: ":START_ID(P),p:END_ID,weight:float"},
		{columns: "~id,~from,~to", want: "~from,~to"},
		{columns: "targetNodeId,sourceNodeId,Capacity (Mb/s)", want: "sourceNodeId,targetNodeId,Capacity (Mb/s)"},
		{columns: "person,friend", want: "person,friend", says: `took columns "person" and "friend"`},
		{columns: "graph,a,b", want: "graph,a,b", says: "took columns"},
		{columns: "id,a,b", want: "a,b", says: "ends: a, b"},
		{columns: "source,to_bus,from_bus", want: "from_bus,to_bus", says: "ends: from_bus, to_bus"},
		{columns: "name,bus0,bus1,bus2", want: "bus0,bus1", says: "ends: bus0, bus1"},
		{columns: "p,q,start_date,end_date,lat1,lat2", want: "p,q", says: "ends: p, q"},
		{columns: "page,target", want: "page,target", says: "took columns"},
		{columns: "src,dst,cost,length,distance", want: "src,dst", says: `did not use "cost", "length", "distance"`},
		{columns: "src,dst,mbps", want: "src,dst", says: `--capacity-col can name one of "mbps"`},
		{columns: "src,dst,weight,capacity", want: "src,dst,capacity", says: `not "weight"`},
		{columns: "src,dst,weight", named: named{rows.Amount: "none"}, want: "src,dst"},
		{columns: "src,dst,graph", named: named{rows.Graph: "none", rows.Amount: "none"}, want: "src,dst"},
		{columns: "src,dst,dist:int", named: named{rows.Amount: "dist"}, want: "src,dst,dist:int"},
		{columns: "p,q,r,s", named: named{"S", "3", "p", "q"}, want: "s,r,p,q"},
		{kind: rows.Demands, columns: "origin,destination,trips", named: named{"region", "a", "b"}, want: "origin,destination,trips"},
		{kind: rows.Demands, columns: "o,d,Volume", want: "o,d,Volume"},
		{kind: rows.Nodes, columns: "name,id,lat,lon,weight", want: "id,weight,lon,lat"},
		{kind: rows.Nodes, columns: "node,population", want: "node", says: `every node weighs 1; not used: "population"`},
		{kind: rows.Terminals, columns: "city,team", want: "city", says: `not used: "team"`},

		{columns: "src,dst,weight", named: named{rows.Amount: "wieght"}, says: `no column "wieght", which --capacity-col names; its columns are "src", "dst", "weight"`},
		{columns: "a,b", named: named{rows.Src: "a", rows.Dst: "a"}, says: "second use"},
		{columns: "id,p,q", says: "--src-col and --dst-col"},
		{columns: ",p,q", says: "--src-col and --dst-col"},
		{columns: "a,weight", says: "--src-col and --dst-col"},
		{columns: "a,b,src", says: "--src-col and --dst-col"},
		{columns: "src", says: "--src-col and --dst-col"},
		{columns: "src,dst,SRC", says: "two columns that could be src"},
		{kind: rows.Nodes, columns: "weight,lat", says: "name it node"},
	} {
		sink := &feedtest.Recorder{}
		request := Request{Kind: c.kind, Source: "file", Named: c.named, Sink: sink}
		var used []string
		if f, err := request.Open(strings.Split(c.columns, ",")); err != nil {
			sink.Note(err.Error())
		} else {
			for _, use := range f.Used {
				used = append(used, f.Columns[use.Role].Name)
			}
		}
		if got := strings.Join(used, ","); got != c.want || !sink.Noted(c.says) || c.says == "" && sink.Notes != nil {
			t.Errorf("%s of %s: used %q and said %q", c.kind, c.columns, got, sink.Notes)
		}
	}
}

package layout

import (
	"errors"
	"io/fs"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/airtime/airtime/models/setting"
)

func table(text string) File { return File{File: setting.File{Name: "f", Data: []byte(text)}} }

var tables = map[string][]Place{
	"id,x,y,dst\n07,1,2,3\n3,4,5,7":                      {place("07", 1, 2, 0), place("3", 4, 5, 0)},
	"Z;Y;Name;X\n3;2,5;a b;1":                            {place("a b", 1, 2.5, 3)},
	"node_code;node_type;x(m);y(m);z(m);more\nA;0;1;2;3": {place("A", 1, 2, 3)},
	"name,id,x,y\nmast,4,1,2":                            {place("4", 1, 2, 0)},
	"x (km),y_km,z [cm]\n1.5,2,50":                       {place("", 1500, 2000, 0.5)},
	"Pos X,Pos Y,x_velocity,Height\n1,2,9,3":             {place("", 1, 2, 3)},
	"lon,lat,x,y\n11.5,48.1,1,2":                         {place("", 1, 2, 0)},
	"x (m),y (m)\n11.5,48.25\n11.75,48.5":                {place("", 11.5, 48.25, 0), place("", 11.75, 48.5, 0)},
	"# y x\n1 2":                                         {place("", 2, 1, 0)},
	"1 2\n3 4":                                           {place("", 1, 2, 0), place("", 3, 4, 0)},
	"a,1,2\nb,3,4":                                       {place("a", 1, 2, 0), place("b", 3, 4, 0)},
	"1,5,6\n2,7,8\n3,9,1":                                {place("1", 5, 6, 0), place("2", 7, 8, 0), place("3", 9, 1, 0)},
	"1.5,5,2\n30,7,2":                                    {place("", 1.5, 5, 2), place("", 30, 7, 2)},
}

func TestFile(t *testing.T) {
	for text, want := range tables {
		if got, err := table(text).Places(nil); !slices.Equal(got, want) {
			t.Errorf("%q: got %v, %v; want %v", text, got, err, want)
		}
	}
}

func TestFileFaults(t *testing.T) {
	for text, want := range map[string]string{
		"x,y\n":                         "no rows",
		"a,b\n1,2":                      "columns x and y are needed",
		"x,y\n1,2\n3":                   "f:3: y is missing",
		"x,y,z\n1,2,3\n3,4":             "f:3: z is missing",
		"x,y\nNaN,NaN\n1,2\n3,4":        `f:2: x is "NaN"`,
		"x,y\n1,2\n1e10,4":              "f:3: x is 1e+10 m",
		"id,x,y\na,1,2\n\na,3,4":        `f:4: node "a" is already on line 2`,
		"id,x,y\na,1,2\n,3,4":           "f:3: the node's id",
		"x,X,y\n1,2,3":                  "both give x",
		"x (px),y (px)\n1,2":            "unit",
		"x,y,z (in)\n1,2,3":             "unit",
		"x,y,z_px\n1,2,3":               "z_px",
		"x (km),y\n1,2":                 "give each its unit",
		"t,x,y\n0,1,2\n1,3,4":           "waypoints",
		"X,Y\n11.57,48.13\n11.58,48.14": "longitude",
		"0,0,0\n1,0,0\n2,0,0":           "f:1: there is no header",
		"0,1.5,2.5,1\n1,3.5,4.5,0":      "f:1: there is no header",
		"1,2\n3,5,4\n6,7":               "f:2: this row has 3 values",
		"$node_(0) set X_ 1\n":          "ns-2 movement file",
	} {
		if _, err := table(text).Places(nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func TestRealFiles(t *testing.T) {
	for _, c := range []struct {
		name, delimiter string
		count, x        int // y follows x
	}{
		{"inputs/komondor_input_nodes.csv", ";", 4, 3},
		{"ns3/topologies/field_400.csv", ",", 400, 1},
	} {
		data, err := os.ReadFile("../../../shared/" + c.name)
		if errors.Is(err, fs.ErrNotExist) {
			t.Skipf("%s is not beside this checkout", c.name)
		}
		var want []Place
		for _, line := range strings.Split(strings.TrimSpace(string(data)), "\n")[1:] {
			cells := strings.Split(line, c.delimiter)
			x, _ := strconv.ParseFloat(cells[c.x], 64)
			y, _ := strconv.ParseFloat(cells[c.x+1], 64)
			want = append(want, place(cells[0], x, y, 0))
		}
		if got := mustPlace(t, table(string(data))); len(got) != c.count || !slices.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", c.name, got, want)
		}
	}
}

func FuzzFile(f *testing.F) {
	for text := range tables {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		places, err := table(text).Places(nil)
		if (err == nil) == (len(places) == 0) {
			t.Fatalf("got %v, %v", places, err)
		}
		seen := map[string]bool{}
		for _, p := range places {
			if !p.At.Valid() || p.Name != "" && seen[p.Name] {
				t.Fatalf("got %v", p)
			}
			seen[p.Name] = true
		}
	})
}

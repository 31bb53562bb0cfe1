package input

import (
	"fmt"
	"math"
	"regexp"
	"strings"
	"testing"
)

// show writes a table as "keys / row / row", with text in quotes.
func show(table *Table) string {
	var words []string
	for _, column := range table.Columns {
		words = append(words, Key(column))
	}
	for _, row := range table.Rows {
		words = append(words, "/")
		for _, cell := range row.Cells {
			if cell.IsNumber {
				words = append(words, fmt.Sprint(cell.Number))
			} else {
				words = append(words, "'"+cell.Text+"'")
			}
		}
	}
	return strings.Join(words, " ")
}

var spellings = []string{
	"id,x,y\na,1.5,-2\nb,3,4.25\n",
	"id, x, y\na, 1.5, -2\nb, 3, 4.25",
	"id,\tx,\ty\na,\t1.5,\t-2\nb,\t3,\t4.25",
	"ID;X (m);Y [m]\na;1,5;-2\nb;3;4,25\n",
	"id\tx\ty\na\t1,5\t−2\nb\t+3\t4,25\n",
	"id|x|y\na|1.5|-2\nb|3|4.25\n",
	"  id  x (m)  y (m)\n  a \t 1,5  -2 \n b 3 4,25\n",
	"\"id\",\"x\",\"y\"\n\"a\",\"1,5\",\"-2\"\nb, \"3\" ,425e-2\n",
	"sep=:\nid:x:y\na:1.5:-2\nb:3:4.25\n",
	"\"sep=;\"\nid;x;y\na;1.5;-2\nb;3;4.25\n",
	"Site plan\nSurveyed,2024\n\nid,x,y\na,1.5,-2\nb,3,4.25\n",
	"Site plan, north, final\nid,x,y\na,1.5,-2\nb,3,4.25\n",
	"Plan, north;;\nSecond, line\n;;\nid;x;y;\na;1,5;-2;\n;;;\nb;3;4,25;\n;;\n",
	"\"North\" site as of May 2024\nA longer title in words\nid x y\na 1.5 -2\nb 3 4.25\n",
	"# it's a 5\" mast; ok\nid,x,y\n% note\na,1.5,-2\n# c,0,0\n// note\nb,3,4.25\n\x1a",
	"# made with numpy\n# id x y\na 1.5 -2\nb 3 4.25\n",
	"```csv\nid,x,y\na,1.5,-2\nb,3,4.25\n```\n",
	"#id,x,y\na,1.5,-2\nb,3,4.25\n",
}

func TestSpellingsOfOneTable(t *testing.T) {
	for _, text := range spellings {
		table, err := ReadTable(file(text))
		if err != nil {
			t.Errorf("%q: %v", text, err)
		} else if got := show(table); got != "id x y / 'a' 1.5 -2 / 'b' 3 4.25" {
			t.Errorf("%q: got %s", text, got)
		}
	}
}

func TestTables(t *testing.T) {
	for text, want := range map[string]string{
		"1,2\n3,4":                        "/ 1 2 / 3 4",
		"1,5;2,5\n3;4":                    "/ 1.5 2.5 / 3 4",
		"1,5 2,5\n3,5 4,5":                "/ 1.5 2.5 / 3.5 4.5",
		"node 1\t2\t3\nnode 2\t4\t5":      "/ 'node 1' 2 3 / 'node 2' 4 5",
		"# x and y\n7 1 2\n8 3 4":         "/ 7 1 2 / 8 3 4",
		"x,y":                             "x y",
		"load\n1\n2.5":                    "load / 1 / 2.5",
		"offered load\n1\n2":              "offered_load / 1 / 2",
		"sep=;\nload\n1,5\n2":             "load / 1.5 / 2",
		"from,to\nA,B\nC,D":               "from to / 'A' 'B' / 'C' 'D'",
		"a,b,c\n1\n1,,3\n1,2":             "a b c / 1 / 1 '' 3 / 1 2",
		"#,x,y\n1,2,3":                    " x y / 1 2 3",
		"site,load\nnode A,n/a\nnode B,1": "site load / 'node A' 'n/a' / 'node B' 1",
		"x,y\nkm,km\n1,2\n3,4":            "x y / 'km' 'km' / 1 2 / 3 4",
		"a,b\n1,2;3\n4,5;6":               "a b / 1 '2;3' / 4 '5;6'",
		"a;b\nA;1,2,3\nB;4,5,6":           "a b / 'A' '1,2,3' / 'B' '4,5,6'",
		"a,b\n\"x,\"\"y\"\"\nz\",1":       "a b / 'x,\"y\"\nz' 1",
		"a,b,c,d\nNaN,inf,0x10,1e999":     "a b c d / 'NaN' 'inf' '0x10' '1e999'",
		"a;b\n18,881;119,080":             "a b / 18.881 119.08",
		"a\tb\n1,234\t0,5":                "a b / 1.234 0.5",
		"a,b\n\"1,234\",\"2,500.5\"":      "a b / 1234 2500.5",
		"a;b\n1.234;2.500,5":              "a b / 1234 2500.5",
		"a;b\n1\u00a0234;2'500.5":         "a b / 1234 2500.5",
	} {
		table, err := ReadTable(file(text))
		if err != nil {
			t.Errorf("%q: %v", text, err)
		} else if got := show(table); got != want {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}

func TestTableFaults(t *testing.T) {
	for text, want := range map[string]string{
		"# nothing\n\n":                   "f:1: the file is empty",
		"x,y\n1,2\n1,5,2,5\n3,4\n5,6":     "f:3: this row has 4 values",
		"x,y\n1,5,2,5\n3,5,4,5":           "f:2: this row has 4 values",
		"x,y\n1,2\n\"3,4\n5,6":            "f:3: a \" opens",
		"x,y\n1,2\n\"3,4\n\"5\",6":        "f:3: a \" opens",
		"id x y dst\n1 2 3 4\n2   5 6":    "f:3: this row has 3 values and line 2 has 4",
		"id,x\na,1\nb,2\nTotal,3":         "f:4: the last row",
		"load\n1,5\n2,5":                  "f:1: \"load\" is neither",
		"a\tb\n1,234\t5":                  "f:2: in \"1,234\"",
		"a;b\n1.234;2,5":                  "f:2: in \"1.234\"",
		"a;b\n1,234;2.5":                  "f:2: in \"1,234\"",
		"id,x\n1,2\n#2,3\n4,5":            "f:3: \"#2,3\" could be a comment",
		"x,y\n1,2\n#N/A,#N/A\n4,5":        "f:3: \"#N/A,#N/A\" could be a comment",
		"Site A, roof\nload,delay\n1,2":   "f:1: either this line or line 2",
		"site load\nA n/a\nB 1\nC 2\nD 3": "f:1: either this line or line 2",
		"[\n {\"x\": 1, \"y\": 2}]":       "JSON",
	} {
		if _, err := ReadTable(file(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func TestRowsKnowTheirLines(t *testing.T) {
	table, err := ReadTable(file("sep=,\r\nTitle\r\na,b\r\n\r\n\"x\r\ny\",1\r\n# note\r\nz,2"))
	if err != nil || len(table.Rows) != 2 || table.Rows[0].Line != 5 || table.Rows[1].Line != 8 {
		t.Errorf("got %v, %v; want rows on lines 5 and 8", table, err)
	}
}

func TestCellsAreLimited(t *testing.T) {
	for _, text := range []string{"1,2,3,4,5,6", "1,2\n3,4\n5,6", "1,,,,,,,,2"} {
		if _, _, err := (scanner{text, 1, ','}).scan(4); err == nil {
			t.Errorf("%q passed a limit of 4 cells", text)
		}
	}
}

func TestKey(t *testing.T) {
	for column, want := range map[string]string{
		"X (m)": "x", "Dst": "dst", "node code": "node_code", " load(pkts/s) ": "load",
		"Tx-Power [dBm]": "tx_power", "x_m": "x_m", "Höhe": "höhe", "(x)": "x", "#": "",
	} {
		if got := Key(column); got != want {
			t.Errorf("Key(%q) = %q, want %q", column, got, want)
		}
	}
}

func FuzzReadTable(f *testing.F) {
	for _, text := range spellings {
		f.Add(text)
	}
	located := regexp.MustCompile(`^f:\d+: `)
	f.Fuzz(func(t *testing.T, data string) {
		text, err := Text(file(data))
		if err != nil {
			return
		}
		table, err := ReadTable(file(data))
		if err != nil {
			if !located.MatchString(err.Error()) {
				t.Fatalf("no line in %q", err)
			}
			return
		}
		previous, last := 0, 1+strings.Count(text, "\n")
		for _, row := range table.Rows {
			if row.Line <= previous || row.Line > last || len(row.Cells) == 0 || table.Columns != nil && len(row.Cells) > len(table.Columns) {
				t.Fatalf("row %v under %q", row, table.Columns)
			}
			previous = row.Line
			for _, cell := range row.Cells {
				if math.IsNaN(cell.Number) || math.IsInf(cell.Number, 0) {
					t.Fatalf("cell %v", cell)
				}
			}
		}
	})
}

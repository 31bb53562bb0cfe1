package input

import (
	"strings"
	"testing"

	"github.com/airtime/airtime/models/setting"
)

// outcome is a table or its error, and then the warnings.
func outcome(data string, hints Hints) string {
	f, warnings := file(data), ""
	f.Shared = &setting.Shared{Warn: func(message string) { warnings += " ! " + message }}
	table, err := ReadTableWith(f, hints)
	if err != nil {
		return err.Error()
	}
	return show(table) + warnings
}

func TestHintsSettleGuesses(t *testing.T) {
	for _, c := range []struct {
		data  string
		hints Hints
		want  string // all of it, or with … for the rest
	}{
		{"0,1\n10.5,2.0", Hints{}, `/ 10.5 2 ! f:1: "0,1" could be a row, or the header that pandas gives unnamed columns, and is taken for the header; set header = true or false`},
		{"0,1\n10,2", Hints{}, `/ 0 1 / 10 2 ! f:1: "0,1" could be a row…`},
		{"0,1\n10,2", Hints{Header: new(true)}, "/ 10 2"},
		{"0,1\n10.5,2.5", Hints{Header: new(false)}, "/ 0 1 / 10.5 2.5"},
		{",0,1\n0,10,2\n1,30,4", Hints{}, "/ 10 2 / 30 4"},
		{",0,1\n0,10,2", Hints{Columns: []string{"id", "x", "y"}}, "id x y / 0 10 2"},
		{"site,2024\na,2", Hints{Header: new(true)}, "site 2024 / 'a' 2"},
		{"a,b\nc,d", Hints{Header: new(false)}, "/ 'a' 'b' / 'c' 'd'"},
		{"Ost,Nord,Notiz\n1,2,a", Hints{Columns: []string{"x", "y"}}, "x y  / 1 2 'a'"},
		{"1,2", Hints{Columns: []string{"x", "y", "z"}}, "f:1: columns has 3 names…"},
		{"n,info\n1,\"SSID=\\\"a\\\", b, c\"\n2,\"C:\\\"", Hints{}, `n info / 1 'SSID="a", b, c' / 2 'C:\'`},

		{"name,x\n\xcc\xe8\xf0,1", Hints{}, `name x / 'Ìèð' 1 ! f:2: the file is not UTF-8, so it is taken for Windows-1252, which gives "Ìèð" here; save the file as UTF-8, or set encoding…`},
		{"# caf\xe9\nname,x\na,1", Hints{}, "name x / 'a' 1"},
		{"name,x\n\xcc\xe8\xf0,1", Hints{Encoding: "CP1251"}, "name x / 'Мир' 1"},
		{zipped("name,x\n\x93\x8c\x8b\x9e,1"), Hints{Encoding: "cp932"}, "name x / '東京' 1"},
		{"name,x\ncaf\x82,1", Hints{Encoding: "cp850"}, "name x / 'café' 1"},
		{"\ufeffname,x\nМир,1", Hints{Encoding: "windows-1251"}, "name x / 'Мир' 1"},
		{"name,x\né,1", Hints{Encoding: "latin1"}, `name x / 'Ã©' 1 ! f:2: encoding is "latin1", but the file also reads as UTF-8…`},
		{"name,x\n\x93,1", Hints{Encoding: "shift_jis"}, `f:2: this line is not in the encoding "shift_jis"…`},
		{"x\n1", Hints{Encoding: "klingon"}, `f: the encoding "klingon" is not known…`},
		{"\xd4\xc3\xb2\xa1\x02\x00", Hints{}, "f: this is a packet capture, not text; export it: tshark…"},
	} {
		got := outcome(c.data, c.hints)
		if start, partial := strings.CutSuffix(c.want, "…"); got != c.want && (!partial || !strings.HasPrefix(got, start)) {
			t.Errorf("%q: got %s\nwant %s", c.data, got, c.want)
		}
	}
}

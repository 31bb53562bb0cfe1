package network_test

import (
	"math"
	"strings"
	"testing"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/layout"
	"github.com/airtime/airtime/models/mobility"
	"github.com/airtime/airtime/models/network"
	"github.com/airtime/airtime/models/setting"
)

func TestFilesOfAGoProgramShareAnOriginAndWarn(t *testing.T) {
	n := network.New(engine.New(1), nil)
	for _, group := range []network.Nodes{
		{Positions: layout.File{File: setting.File{Name: "masts", Data: []byte("name,lat,lon\ncaf\xe9,0,0")}}},
		{Mobility: mobility.File{File: setting.File{Name: "walk", Data: []byte("time,lat,lon\n0,0,0.001")}}},
	} {
		if _, err := n.AddNodes(group); err != nil {
			t.Fatal(err)
		}
	}
	if d := n.Node(1).Position().Distance(n.Node(2).Position()); math.Abs(d-111.319) > 0.001 {
		t.Errorf("a thousandth of a degree of the equator is %g m", d)
	}
	if w := n.Warnings(); len(w) != 1 || !strings.HasPrefix(w[0], "masts:2: the file is not UTF-8") {
		t.Errorf("got the warnings %q", w)
	}
}

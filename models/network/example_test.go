package network_test

import (
	"context"
	"fmt"
	"log"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/layout"
	"github.com/airtime/airtime/models/mac/dcf"
	"github.com/airtime/airtime/models/network"
	"github.com/airtime/airtime/models/setting"
)

func Example() {
	sim := engine.New(1)
	n := network.New(sim, nil)
	nodes, err := n.AddNodes(network.Nodes{Positions: layout.Grid{Rows: 1, Columns: 2, Spacing: 10}, MAC: setting.Defaults[dcf.Settings]()})
	if err != nil {
		log.Fatal(err)
	}
	if _, err := n.AddFlow(network.FlowSettings{From: nodes[0], To: nodes[1]}); err != nil {
		log.Fatal(err)
	}
	if err := n.Start(network.RunSettings{Duration: engine.Second}); err != nil {
		log.Fatal(err)
	}
	result, err := n.Run(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s %.2g\n", result.Metrics[0].Name, result.Metrics[0].Value)
	// Output: throughput_bps 5.1e+06
}

// Airtime is a discrete-event simulator for wireless networks. Run it without
// arguments for help.
package main

import (
	"github.com/airtime/airtime/cmd/airtime/cli"
	"github.com/airtime/airtime/scripting"
)

func main() { cli.Main(scripting.Catalog()) }

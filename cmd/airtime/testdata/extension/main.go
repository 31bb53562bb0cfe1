// This is the airtime command, with one more model.
package main

import (
	"github.com/airtime/airtime/cmd/airtime/cli"
	"github.com/airtime/airtime/scripting"
)

func main() {
	catalog := scripting.Catalog()
	catalog.Add("loss.walls", Walls{}, "For a chain: a loss for each of a row of walls that a link crosses.")
	cli.Main(catalog)
}

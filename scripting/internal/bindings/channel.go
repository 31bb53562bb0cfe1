package bindings

import (
	"reflect"

	"github.com/airtime/airtime/models/channel"
)

func init() {
	addFunctions([]Function{
		{"sim.channel", "", "Sets up the medium that all radios share.", reflect.TypeFor[channel.Settings](), simChannel},
	})
}

func simChannel(c call) int {
	var settings channel.Settings
	c.Decode(&settings)
	c.Check(c.run.network.SetChannel(settings))
	return 0
}

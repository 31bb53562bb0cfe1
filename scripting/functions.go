package scripting

import (
	"reflect"

	"github.com/airtime/airtime/models/analysis"
	"github.com/airtime/airtime/models/channel"
	"github.com/airtime/airtime/models/geo"
	"github.com/airtime/airtime/models/network"
)

// Function is a function or method that scripts can call.
type Function struct {
	// Name is like "sim.at", or "node:position" for a method.
	Name string
	// Arguments is empty if there are none, or if the function takes Settings.
	Arguments string
	Help      string
	// Settings is the struct that its one table is decoded into, or nil.
	Settings reflect.Type

	body func(*run, call) int
}

// Functions lists all that scripts can call, apart from the models of a catalog.
func Functions() []Function { return functions() }

func functions() []Function {
	return []Function{
		{"sim.params", "defaults", `Declares what --set and --vary may change, and returns the values. A default is a number, text or boolean, or { default, choices = {...}, help = "..." }.`, nil, (*run).simParams},
		{"sim.channel", "", "Sets up the medium that all radios share.", reflect.TypeFor[channel.Settings](), (*run).simChannel},
		{"sim.nodes", "", "Creates a group of nodes and returns them as a list. Each has the fields id and name.", reflect.TypeFor[network.Nodes](), (*run).simNodes},
		{"sim.flow", "", "Creates a flow, also in mid-run, and returns it. It has the fields id, from and to.", reflect.TypeFor[network.FlowSettings](), (*run).simFlow},
		{"sim.flows", "", "Creates the flows of an ns-2 cbrgen file, and returns them as a list.", reflect.TypeFor[flowsSettings](), (*run).simFlows},
		{"sim.origin", "", "States the place that is (0, 0) for all files in latitude and longitude. Without it, that is the first such position read.", reflect.TypeFor[geo.LatLon](), (*run).simOrigin},
		{"sim.project", "", "Returns x and y of a place, in metres east and north of the origin.", reflect.TypeFor[geo.LatLon](), (*run).simProject},
		{"sim.routing", "", "Has packets forwarded over several hops. Without it, each is sent straight to its destination.", reflect.TypeFor[network.Routing](), (*run).simRouting},
		{"sim.trace", "", "Asks for tables besides nodes and flows.", reflect.TypeFor[network.TraceSettings](), (*run).simTrace},
		{"sim.keep", "table", "Traces a table and also holds it in memory. Returns a function that returns its rows so far, each keyed by column.", nil, (*run).simKeep},
		{"sim.run", "", "Runs the simulation, once, and returns the metrics; an undefined one is nil.", reflect.TypeFor[network.RunSettings](), (*run).simRun},
		{"sim.stop", "", "Ends the run after the current event. The metrics cover the time until then.", nil, (*run).simStop},
		{"sim.now", "", "Returns the time in seconds.", nil, (*run).simNow},
		{"sim.at", "time, fn", "Calls fn at a time, and returns a timer.", nil, (*run).simAt},
		{"sim.after", "delay, fn", "Calls fn after a delay, and returns a timer.", nil, (*run).simAfter},
		{"sim.every", "interval, fn", "Calls fn after each interval from now, and returns a timer.", nil, (*run).simEvery},
		{"sim.process", "fn, ...", "Starts fn(...) at the current time as a process, which may call sim.sleep.", nil, (*run).simProcess},
		{"sim.sleep", "delay", "Suspends the calling process.", nil, (*run).simSleep},
		{"sim.random", "name", "Returns the random stream of that name, which depends only on the name and the seed. Calling it is random:uniform().", nil, (*run).simRandom},
		{"sim.metric", "name, value", "Sets a metric of the script's own; the last value stands. Nil, NaN and infinity are undefined.", nil, (*run).simMetric},
		{"sim.record", "table, row", "Appends a row to a table of the script's own. Values are numbers, text, booleans, or nodes and flows, which give their id.", nil, (*run).simRecord},
		{"sim.quantity", "text", `Returns text such as "200kbps" as a number in seconds, metres, bit/s, bytes, watts, hertz, joules or radians, or a dB ratio as a factor.`, nil, (*run).simQuantity},
		{"sim.read", "", "Returns the text of a file.", reflect.TypeFor[textSettings](), (*run).simRead},
		{"sim.read_table", "", "Returns the rows of a CSV or similar file, keyed by lower-case column name, or by number without a header. A column is all numbers or all text, and one headed like x (km) is converted to metres, seconds, bit/s or bytes.", reflect.TypeFor[tableSettings](), (*run).simReadTable},

		{"sim.study", "", "Makes the script a study for airtime sweep, and returns it. Points that are added twice are run once.", reflect.TypeFor[studySettings](), (*run).simStudy},
		{"study:grid", "values", `Adds every combination of some parameters' values. Each has one value, a range such as "10..50:10", or a list of those.`, nil, (*run).studyGrid},
		{"study:point", "values", "Adds one point, from a table of parameter values.", nil, (*run).studyPoint},
		{"study:latin", "", "Adds the points of a Latin hypercube sample.", reflect.TypeFor[latinSettings](), (*run).studyLatin},
		{"study:filter", "fn", "Keeps only the points, added before or after, for which fn(p) is true. The table p holds all the scenario's parameters.", nil, (*run).studyFilter},
		{"study:figure", "", "Declares a figure for airtime report. Changing it repeats no run.", reflect.TypeFor[figureSettings](), (*run).studyFigure},

		{"analysis.f", "ratio[, exponent]", "Returns the paper's F: the SINR, as a plain factor, when every cell of an endless hexagonal grid holds one link. The ratio is the cell's radius over the link's length. The path-loss exponent is above 2, and 3.4 if left out.", nil, (*run).analysisF},
		{"analysis.f_inverse", "sinr[, exponent]", `Returns the ratio at which F has that SINR, which is a plain factor or text such as "6dB".`, nil, (*run).analysisFInverse},
		{"analysis.g", "ratio[, exponent]", "Returns the paper's G: the bit/s/Hz per square metre that such a grid carries with links of 1 m.", nil, (*run).analysisG},
		{"analysis.best", "[exponent]", "Returns the peak of G, as a table with ratio, g and sinr_db.", nil, (*run).analysisBest},
		{"analysis.optimum", "", "Returns the grid that carries the most within a limit on energy, or nil if there is none. It is a table with ratio, power_dbm, sinr_db, rate_bps_per_hz_m2 and energy_per_bit_j.", reflect.TypeFor[optimumSettings](), (*run).analysisOptimum},
		{"analysis.curve", "", "Returns a list of such optima, evenly spaced in energy from the cheapest to the fastest. It has one item if those are the same, and none if min_sinr cannot be met.", reflect.TypeFor[curveSettings](), (*run).analysisCurve},
		{"analysis.link", "", "Returns what power_control.optimal gives a link, or nil and the reason why it cannot be served. It is a table with power_dbm, target_dbm, sinr_db, rate_bps_per_hz_m2 and energy_per_bit_j.", reflect.TypeFor[linkSettings](), (*run).analysisLink},
		{"analysis.time_share", "", "Returns the schedule of a small network with the highest weighted sum of rates (C4-0e), or nil and the reason if there is none. It is a table with value, bound, rates_bps, and sets, each of which has share and powers_w.", reflect.TypeFor[analysis.TimeShare](), (*run).analysisTimeShare},

		{"node:position", "", "Returns x, y and z now.", nil, (*run).nodePosition},
		{"node:distance", "other", "Returns the distance to another node now.", nil, (*run).nodeDistance},
		{"node:neighbors", "range", "Returns the other nodes within range now, by id.", nil, (*run).nodeNeighbors},
		{"node:random_neighbor", "range", "Returns one of those at random, or nil.", nil, (*run).nodeRandomNeighbor},
		{"node:random", "name", "Returns a random stream of the node's own.", nil, (*run).nodeRandom},
		{"node:tune", "", "Changes this node's radio, also in mid-run.", reflect.TypeFor[tuning](), (*run).nodeTune},
		{"node:send", "", "Creates one packet, while the simulation runs, unless the node is absent from its movement file.", reflect.TypeFor[network.Message](), (*run).nodeSend},
		{"node:on_receive", "fn", "Calls fn(packet) for each packet delivered to the node. A packet has id, source, destination (nil for a broadcast), size, created, hops, flow and data.", nil, (*run).nodeOnReceive},
		{"node:on_drop", "fn", "Calls fn(packet, reason) for each packet dropped at the node.", nil, (*run).nodeOnDrop},
		{"node:switch_off", "", "Cuts the node's power, also in mid-frame. It drops its packets.", nil, (*run).nodeSwitchOff},
		{"node:switch_on", "", "Restores it.", nil, (*run).nodeSwitchOn},
		{"node:is_on", "", "Returns whether the node is switched on, has energy, and is present in its movement file.", nil, (*run).nodeIsOn},
		{"node:battery", "", "Returns the joules in its battery, or nil if it has none.", nil, (*run).nodeBattery},
		{"node:charge", "energy", "Adds to its battery, as far as that holds.", nil, (*run).nodeCharge},
		{"flow:redirect", "node", "Gives the flow, and its waiting packets, another destination.", nil, (*run).flowRedirect},
		{"flow:stop", "", "Has the flow create no more packets.", nil, (*run).flowStop},

		{"station:packet", "", "In mac.custom: returns the packet at the head of the queue, with next_hop, or nil. It stays the station's packet until done or drop.", nil, (*run).stationPacket},
		{"station:transmit", "", "Sends a frame, and returns its airtime in seconds.", reflect.TypeFor[frameSettings](), (*run).stationTransmit},
		{"station:done", "", "Takes the packet out of the queue. If nobody has received it, it counts as dropped.", nil, (*run).stationDone},
		{"station:drop", "reason", "The same, with a reason of the MAC's own.", nil, (*run).stationDrop},
		{"station:sleep", "", "Puts the radio to sleep, after its frame if it is sending one.", nil, (*run).stationSleep},
		{"station:wake", "", "Wakes the radio.", nil, (*run).stationWake},
		{"station:state", "", `Returns "sleep", "idle", "receive", "transmit" or "off", and whether the medium is busy.`, nil, (*run).stationState},
		{"station:airtime", "size[, rate]", "Returns the seconds that a data frame with such a packet takes.", nil, (*run).stationAirtime},

		{"timer:cancel", "", "Stops the timer.", nil, (*run).timerCancel},
		{"timer:at", "time", "Sets the timer again, in place of any earlier setting.", nil, (*run).timerAt},
		{"timer:after", "delay", "The same, from now.", nil, (*run).timerAfter},
		{"timer:pending", "", "Returns whether the timer is still to fire.", nil, (*run).timerPending},

		{"random:uniform", "[low, high]", "Uniform on [low, high), or on [0, 1).", nil, (*run).randomUniform},
		{"random:integer", "low, high", "A whole number from low to high, inclusive.", nil, (*run).randomInteger},
		{"random:bernoulli", "p", "True with probability p.", nil, (*run).randomBernoulli},
		{"random:exponential", "mean", "Exponential.", nil, draw(exponential, positive("mean"))},
		{"random:poisson", "mean", "A Poisson count.", nil, draw(poisson, notNegative("mean"))},
		{"random:normal", "mean, sd", "Normal.", nil, draw(normal, anyNumber("mean"), notNegative("sd"))},
		{"random:lognormal", "mu, sigma", "The exponential of a normal variate.", nil, draw(logNormal, anyNumber("mu"), notNegative("sigma"))},
		{"random:gamma", "shape, scale", "Gamma.", nil, draw(gamma, positive("shape"), positive("scale"))},
		{"random:weibull", "shape, scale", "Weibull.", nil, draw(weibull, positive("shape"), positive("scale"))},
		{"random:pareto", "shape, minimum", "Pareto.", nil, draw(pareto, positive("shape"), positive("minimum"))},
		{"random:choice", "list", "One item of a list, or nil if it is empty.", nil, (*run).randomChoice},
		{"random:shuffled", "list", "A copy of a list in random order.", nil, (*run).randomShuffled},
	}
}

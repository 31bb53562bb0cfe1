package scripting_test

import (
	"strings"
	"testing"

	"github.com/airtime/airtime/scripting"
)

func TestALuaMACSeesEveryEventAtItsExactTime(t *testing.T) {
	// The link is 100 µs long, and the frames take 1360 and 44 µs.
	got := holds(t, `
		sim.channel { loss.fixed { "70dB" }, propagation_delay = true }
		local n = sim.nodes { positions = row(2, 29979.2458), mac = mac.custom { header = 30, function(station)
			local function note(what) print(math.floor(sim.now() * 1e6 + 0.5), station.node.id, what) end
			near(station:airtime(970), 1360e-6)
			return {
				queued = function() near(station:transmit { data = "header" }, 1360e-6) end,
				busy = function() note "busy" end,
				idle = function() note "idle" end,
				sent = function(f) note("sent " .. f.kind) end,
				received = function(f)
					note("received " .. f.kind)
					near(f.power_dbm, -50, 1e-6) near(f.sinr_db, 43.96, 0.01)
					if f.kind == "ack" then return station:done() end
					assert(f.size == 1000 and f.data == "header" and f.to == station.node)
					station:transmit { kind = "ack", to = f.from }
				end,
			}
		end } }
		local message, got = {}
		n[2]:on_receive(function(p) got = p end)
		sim.at(0, function() n[1]:send { to = n[2], size = 970, data = message } end)
		near(sim.run { 1 }.delay_mean_s, 1460e-6)
		assert(got.data == message and got.flow == nil and got.created == 0 and got.hops == 1 and got.size == 970)`)
	const want = "0 1 busy,104 2 busy,1360 1 sent data,1360 1 idle,1460 2 received data,1504 2 sent ack,1504 2 idle," +
		"1564 1 busy,1604 1 received ack,1604 1 idle,"
	if story := strings.NewReplacer("\t", " ", "\n", ",").Replace(got.printed); story != want {
		t.Errorf(" got %s\nwant %s", story, want)
	}
}

func TestAPacketLetGoInFlightStillArrives(t *testing.T) {
	holds(t, `
		sim.channel { loss.fixed {}, propagation_delay = true }
		local n = sim.nodes { positions = row(2, 3e6), mac = mac.custom(function(station)
			local function send() if station:packet() then station:transmit() station:done() end end
			return { queued = function() if station:state() == "idle" then send() end end, sent = send }
		end) }
		sim.flow { from = n[1], to = n[2], traffic = traffic.constant { interval = 0.002, offset = 0 } }
		local r = sim.run { 0.1 }
		near(r.delay_mean_s, 3e6 / 299792458 + 1360e-6)
		assert(r.packets_delivered == 45 and r.packets_queued == 5)`)
}

func TestWhatAMACCreatesAsItStartsIsSent(t *testing.T) {
	holds(t, `
		local n, others
		n = sim.nodes { positions = { {0, 0} }, mac = mac.custom(function(station)
			station.node:send { to = "broadcast" }
			others[1]:send { to = others[2] }
			sim.flow { from = others[2], to = others[1], traffic = traffic.trace { packets = { {0.5, 10}, {0.6, 10} } } }
			return { queued = function() station:transmit() end, sent = function() station:done() end }
		end) }
		others = sim.nodes { positions = { {5, 0}, {9, 0} }, mac = mac.dcf {} }
		local r = sim.run { 1 }
		assert(r.packets_offered == 4 and r.packets_delivered == 4, r.packets_delivered .. " of " .. r.packets_offered)`)
}

func TestPcapTakesFramesOfAnyKind(t *testing.T) {
	got := succeed(t, `
		sim.nodes { positions = { {0, 0} }, mac = mac.custom(function(station)
			station:transmit { kind = "hello", size = 1 }
			return {}
		end) }
		sim.run { 1 }`, scripting.Options{Trace: []string{"pcap"}})
	if rows := got.tables["pcap"]; len(rows) != 1 || rows[0]["kind"] != "hello" {
		t.Error(rows)
	}
}

func TestChannelsDoNotAffectEachOther(t *testing.T) {
	const pairs = `sim.channel { loss.chain { loss.log_distance {}, loss.rayleigh {} } }
		for _, channel in ipairs { CHANNELS } do
			local n = sim.nodes { positions = row(2, 30), radio = radio.wifi { channel = channel } }
			sim.flow { from = n[1], to = n[2] }
		end
		sim.run { 0.3 }`
	first := func(channels string) float64 {
		return cell(holds(t, strings.Replace(pairs, "CHANNELS", channels, 1)).tables["flows"][0], "throughput_bps")
	}
	if alone, apart, together := first("6"), first("6, 1, 11"), first("6, 6"); apart != alone || together > 0.7*alone {
		t.Errorf("%v bit/s alone, %v beside other channels, %v on a shared one", alone, apart, together)
	}
}

func TestACustomLossIsAskedOnceAndActsAsAMatrix(t *testing.T) {
	const rest = `
		local n = sim.nodes { positions = row(3, 1), mac = mac.dcf {}, mobility = mobility.random_walk {} }
		sim.routing {} sim.flow { from = n[1], to = n[3] } assert(sim.run { 0.2 }.packets_delivered > 20)`
	custom := holds(t, `local asked = {}
		sim.channel { loss.custom(function(a, b)
			assert(not asked[a.id .. b.id]) asked[a.id .. b.id] = true
			if math.abs(a.id - b.id) == 1 then return 90 + a.id + b.id end
		end) }`+rest)
	if matrix := holds(t, `sim.channel { loss.matrix { {1, 2, "93dB"}, {2, 3, "95dB"} } }`+rest); custom.Fingerprint != matrix.Fingerprint {
		t.Errorf("%v, and by the matrix %v", custom.Metrics, matrix.Metrics)
	}
}

func TestMisuseOfProtocolCallsGivesTheLineAndTheCause(t *testing.T) {
	const flow = ` sim.flow { from = n[1], to = n[2] } sim.run { 0.1 }`
	// station has a statement run by a MAC that holds a packet.
	station := func(statement string) string {
		return `local s = sim.nodes { positions = { {0, 0} }, mac = mac.custom(function(station) return { queued = function() ` + statement +
			` end } end) }[1] sim.at(0, function() s:send { to = n[1] } end) sim.run { 1 }`
	}
	maker := func(body string) string {
		return `sim.nodes { positions = { {0, 0} }, mac = mac.custom(function(station) ` + body + ` end) } sim.run { 1 }`
	}
	during := func(statement string) string { return `sim.at(0, function() ` + statement + ` end) sim.run { 1 }` }
	for script, want := range map[string]string{
		`n[1]:send { to = n[2] }`:                      "only while the simulation runs",
		during(`n[1]:send { to = n[1] }`):              "cannot send to itself",
		during(`n[1]:send { to = 2 }`):                 "expected node",
		during(`n[1]:send { n[2] }`):                   "needs a key",
		during(`n[1]:send {}`):                         "to is required",
		during(`n[1]:send { to = n[2], size = 9000 }`): "more than the 2296",
		during(`n[1]:send { to = n[2], date = 1 }`):    `did you mean "data"?`,
		`n[1]:on_receive(3)`:                           "expected a function",
		`n[1].switch_off()`:                            "with a colon",
		`n[1]:charge(1)`:                               "node 1 has no battery",
		`n[1]:charge(-1)`:                              "0 or more",
		`n[1]:tune { harvest = "1W" }`:                 "no battery",
		`energy.battery { 1, initial = 2 }`:            "more than the capacity",

		`sim.nodes { positions = { {0, 0} }, battery = 1 }`:                                                          "these nodes have none",
		`sim.flow { from = n[1], to = sim.nodes { positions = { {0, 0} }, radio = radio.wifi { channel = 2 } }[1] }`: "on channel 2",
		`sim.channel { propagation_delay = true, near_radius = 99 }`:                                                 "exclude each other",
		`sim.routing {} sim.routing {}`:                                                                              "set already",
		`sim.routing { routing.static { {1, 7} } } sim.run {}`:                                                       "path 1 has node 7",
		`routing.custom { 3 }`: "function",
		`sim.routing { routing.custom(function() return 2 end) }` + flow:     "the next hop is a number",
		`sim.routing { routing.custom(function(at) return at end) }` + flow:  "cannot send to itself",
		`sim.routing { routing.custom(function() error "mine" end) }` + flow: "mine",
		`sim.channel { loss.custom(function() return -3 end) }` + flow:       "0 or more",
		`sim.channel { loss.custom(function() return 0/0 end) }` + flow:      "0 or more",
		`sim.channel { loss.custom(function() return "70dB" end) }` + flow:   "is the string 70dB; expected a plain number",

		maker(``):                                          "returned nil; expected a table",
		maker(`return { recieved = print }`):               `did you mean "received"?`,
		maker(`return { sent = 1 }`):                       "expected a function",
		maker(`station:transmit()`):                        "no packet to send",
		maker(`station:done()`):                            "there is no packet",
		maker(`kept = station return {}`) + ` kept:done()`: "the run is over",
		station(`station:transmit() station:transmit()`):   "still sending",
		station(`station:sleep() station:transmit()`):      "asleep",
		station(`station:transmit { to = n[2] }`):          "from its packet",
		station(`station:transmit { rate = "7Mbps" }`):     "no rate of 7Mbps",
		station(`station:transmit { power = 3 }`):          "needs a unit",
		station(`station:transmit { kind = "" }`):          "kind: ",
		station(`station:drop()`):                          "reason: expected text",
		station(`station:airtime(-5)`):                     "size: ",
		station(`station:airtime()`):                       "size: ",
	} {
		err := try(t, twoNodes+script, scripting.Options{}).err
		if err == nil || !strings.Contains(err.Error(), "s.lua:2: ") || !strings.Contains(err.Error(), want) {
			t.Errorf("%s\n got %v\nwant %s", script, err, want)
		}
	}
}

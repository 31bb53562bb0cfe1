package accounting

import (
	"testing"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/channel"
	"github.com/airtime/airtime/models/energy"
	"github.com/airtime/airtime/models/geo"
	"github.com/airtime/airtime/models/mac"
	"github.com/airtime/airtime/models/mac/dcf"
	"github.com/airtime/airtime/models/mobility"
	"github.com/airtime/airtime/models/network/internal/application"
	"github.com/airtime/airtime/models/network/internal/forwarding"
	"github.com/airtime/airtime/models/network/internal/topology"
	"github.com/airtime/airtime/models/node"
	"github.com/airtime/airtime/models/packet"
	"github.com/airtime/airtime/models/radio"
	"github.com/airtime/airtime/models/record"
	"github.com/airtime/airtime/models/setting"
)

// client notes what its forwarder hands up.
type client struct{ received, dropped int }

func (c *client) Receive(*packet.Packet)                { c.received++ }
func (c *client) Dropped(*packet.Packet, packet.Reason) { c.dropped++ }

// Three nodes in a line, with the layers wired by hand so that a test can be a protocol.
func TestOverheadTakesAirtimeAndIsNeverThroughput(t *testing.T) {
	check := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	sim := engine.New(1)
	nodes, air, recorder := topology.New(sim), radio.NewAir(sim), record.NewRecorder(nil, nil)
	books := New(sim, nodes, air, recorder)
	below := forwarding.New(sim, nodes, books)
	above := application.New(sim, nodes, below, books)
	below.SetRouter(func(at int, _ *packet.Packet) int { return at + 1 }, 9)
	phy, err := setting.Defaults[radio.WiFi]().PHY()
	check(err)

	var forwarders []*forwarding.Forwarder
	var control client
	applicationPackets := 0
	for id := 1; id <= 3; id++ {
		path, err := mobility.Static{}.Path(geo.Point{X: 10 * float64(id)}, nil)
		check(err)
		m, protocol := nodes.Add(node.New(sim, node.Identity{ID: id}, path)), setting.Defaults[dcf.Settings]()
		m.Radio, m.OnReceive = air.NewRadio(id, m.Path, phy, setting.Defaults[energy.ByState]()), func(*packet.Packet) { applicationPackets++ }
		f := below.Join(m, protocol.Limits)
		f.Serve(packet.TransportControl, &control)
		above.Join(m, f)
		own, err := protocol.New(mac.Host{
			Sim: sim, Radio: m.Radio, Queue: m.Queue, Random: m.Stream(sim, "mac"), Deliver: f.Deliver, Counter: books.AddNode(m).Counter,
		})
		check(err)
		m.Radio.Attach(own)
		m.SetMAC(own)
		forwarders = append(forwarders, f)
	}
	check(air.Connect(setting.Defaults[channel.Settings](), recorder))
	books.SetWindow(0, engine.Second, nil)
	books.Start(nil)
	for _, m := range nodes.Members() {
		m.Switch.StartMAC()
	}
	for _, class := range []packet.Class{packet.Data, packet.TransportControl} {
		p := forwarders[0].Create(class, 3, 1040)
		p.Header = 40
		if forwarders[0].Route(p) {
			forwarders[0].Enqueue(p)
		}
	}
	check(sim.RunUntil(t.Context(), engine.Second))
	books.Stop()
	check(books.Balance())

	got := map[string]float64{}
	for _, m := range books.Close() {
		got[m.Name] = m.Value
	}
	if got["throughput_bps"] != 8000 || got["packets_offered"] != 1 || got["packets_delivered"] != 1 || got["frames_sent"] != 8 {
		t.Errorf("got %v", got)
	}
	if applicationPackets != 1 || control != (client{received: 1}) {
		t.Errorf("the application got %d packets, and the protocol %+v", applicationPackets, control)
	}
	// Each frame has 1040 bytes and the MAC's 36, in 360 symbols after the preamble.
	if sending, want := nodes.Member(1).Radio.Usage()[energy.Transmit].Time, 2*1460*engine.Microsecond; sending != want {
		t.Errorf("the source sent for %v, want %v", sending, want)
	}
}

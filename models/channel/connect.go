package channel

import (
	"slices"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/channel/loss"
	"github.com/airtime/airtime/models/setting"
)

// Propagation returns the gains of the medium, for node ids up to nodes.
func (s Settings) Propagation(sim *engine.Sim, nodes int) (loss.Propagation, error) {
	if s.Loss == nil {
		s.Loss = setting.Defaults[loss.LogDistance]()
	}
	return s.Loss.New(sim, nodes)
}

// Connect implements Model. Each frequency channel is a medium of its own.
func (s Settings) Connect(sim *engine.Sim, antennas []Antenna) ([]Port, error) {
	lastNode := 0
	var channels []int
	for _, a := range antennas {
		if lastNode = max(lastNode, a.Node); !slices.Contains(channels, a.Tuning.Channel) {
			channels = append(channels, a.Tuning.Channel)
		}
	}
	propagation, err := s.Propagation(sim, lastNode)
	if err != nil {
		return nil, err
	}
	ports := make([]Port, len(antennas))
	for _, channel := range channels {
		elsewhere := func(a Antenna) bool { return a.Tuning.Channel != channel }
		connected, err := s.newMedium(sim, propagation, slices.DeleteFunc(slices.Clone(antennas), elsewhere))
		if err != nil {
			return nil, err
		}
		for i, a := range antennas {
			if !elsewhere(a) {
				ports[i], connected = connected[0], connected[1:]
			}
		}
	}
	return ports, nil
}

func (s Settings) newMedium(sim *engine.Sim, propagation loss.Propagation, antennas []Antenna) ([]Port, error) {
	n := len(antennas)
	m := &medium{
		sim: sim, delay: s.SensingDelay, errors: sim.Stream("channel", "errors"), links: newLinks(propagation, s.PositionInterval, antennas),
		delayed: s.PropagationDelay, large: n >= largeNetwork, everyone: []span{{0, n}}, marks: make([]uint64, n/64+2),
		// A padded span may run a lane past the last antenna.
		sums: make([]level, n+lane), floors: make([]level, n+lane),
		ceilings: slices.Repeat([]level{unreached}, n+lane), lockLevels: slices.Repeat([]level{unreached}, n+lane),
	}
	m.timer = sim.NewEarlyTimer(m.step)
	storage, ports := make([]port, n), make([]Port, n)
	waveforms := map[string]int{}
	for i, a := range antennas {
		if waveforms[a.Tuning.Waveform] == 0 {
			waveforms[a.Tuning.Waveform] = len(waveforms) + 1
		}
		storage[i] = newPort(m, i, a, waveforms[a.Tuning.Waveform])
		storage[i].Wake()
		m.ports, ports[i] = append(m.ports, &storage[i]), &storage[i]
	}
	if s.NearRadius != nil {
		return ports, m.useTiles(*s.NearRadius)
	}
	return ports, nil
}

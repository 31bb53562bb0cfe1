package radio

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/channel"
	"github.com/airtime/airtime/models/setting"
	"github.com/airtime/airtime/models/units"
)

// Shannon is an ideal radio. A data frame has a fixed length and any rate, and
// arrives if the SINR stays at or above what Shannon's formula asks for that rate.
// The defaults are those of Rahimi Malekshan and Zhuang.
type Shannon struct {
	Bandwidth      units.Frequency `name:"bandwidth" default:"2MHz" range:"1kHz..10GHz" help:"the rate at an SINR is bandwidth · log2(1 + SINR)"`
	Power          units.Power     `name:"power" default:"20dBm" range:"-60dBm..60dBm" help:"transmit power"`
	Channel        int             `name:"channel" default:"1" range:"1..1000" help:"radios on different channels do not affect each other at all"`
	Noise          *units.Power    `name:"noise" auto:"thermal noise at 290 K" range:"-180dBm..0dBm" help:"noise power at the receiver"`
	Sensing        units.Power     `name:"sensing" default:"-82dBm" range:"-130dBm..30dBm" help:"the medium is busy while all signals together reach this, and at no other time"`
	MinSINR        units.Ratio     `name:"min_sinr" default:"6dB" range:"0dB..60dB" help:"SINR below which nothing is received; all that signalling needs"`
	MaxSINR        units.Ratio     `name:"max_sinr" default:"30dB" range:"0dB..80dB" help:"SINR above which the rate rises no further"`
	FrameTime      engine.Time     `name:"frame_time" default:"1ms" range:"10us..10s" help:"airtime of every data frame"`
	FrameSpread    float64         `name:"frame_spread" default:"0" range:"0..0.9" help:"each radio draws a frame time of its own, uniform within this share of frame_time, which keeps a field out of lock-step"`
	FreeAcks       bool            `name:"free_acks" default:"true" help:"whether a sender learns the fate and SINR of its data without an ACK frame"`
	SignallingRate units.Rate      `name:"signalling_rate" default:"6Mbps" range:"1kbps.." help:"rate of all frames but data; it need not obey Shannon's formula"`
	Preamble       engine.Time     `name:"preamble" default:"72us" range:"0s..1s" help:"airtime added to a signalling frame"`
	Slot           engine.Time     `name:"slot" default:"20us" range:"1ns..1s" help:"backoff slot"`
	SIFS           engine.Time     `name:"sifs" default:"10us" range:"1ns..1s" help:"gap before a reply"`
}

// slack lets an SINR that meets its mark exactly survive rounding.
const slack = 1 - 1e-6

// Validate checks that there is a rate at which a frame carries something.
func (s Shannon) Validate() error {
	shortest := &shannon{Shannon: s}
	shortest.FrameTime = s.stretched(-1)
	switch {
	case s.MinSINR > s.MaxSINR:
		return fmt.Errorf("min_sinr (%v) exceeds max_sinr (%v)", s.MinSINR, s.MaxSINR)
	case shortest.Capacity(s.rate(s.MinSINR), s.FrameTime) == 0:
		return errors.New("a frame at the lowest rate would hold less than a byte; raise frame_time or bandwidth")
	}
	return nil
}

func (s Shannon) rate(sinr units.Ratio) units.Rate {
	return units.Rate(float64(s.Bandwidth) * math.Log2(1+float64(sinr)))
}

// stretched returns the frame time at a place in the spread, from -1 to 1.
func (s Shannon) stretched(place float64) engine.Time {
	return engine.Time(math.Round(float64(s.FrameTime) * (1 + s.FrameSpread*place)))
}

// waveform names all that two radios must agree on: it lists those settings, where
// they are not the defaults.
func (s Shannon) waveform() string {
	values := map[string]any{
		"bandwidth": fmt.Sprintf("%.9gkHz", s.Bandwidth/1e3), "min_sinr": fmt.Sprintf("%.9gdB", s.MinSINR.DB()), "max_sinr": fmt.Sprintf("%.9gdB", s.MaxSINR.DB()),
		"frame_time": s.FrameTime, "free_acks": s.FreeAcks, "signalling_rate": s.SignallingRate, "preamble": s.Preamble,
	}
	var given []string
	for _, name := range setting.Changed(s, slices.Collect(maps.Keys(values))...) {
		given = append(given, fmt.Sprintf("%s = %v", name, values[name]))
	}
	if given == nil {
		return "radio.shannon"
	}
	return "radio.shannon { " + strings.Join(given, ", ") + " }"
}

type shannon struct {
	Shannon
	profile Profile
}

// PHY implements Model. The radio always captures, so that nothing but the SINR
// decides whether a listening node receives a frame.
func (s Shannon) PHY() (PHY, error) {
	noise, lock := thermalNoise(s.Bandwidth), max(s.MinSINR*slack, 1)
	if s.Noise != nil {
		noise = *s.Noise
	}
	p := Profile{
		Power: s.Power, Bandwidth: s.Bandwidth, BasicRates: []units.Rate{s.SignallingRate},
		Slot: s.Slot, SIFS: s.SIFS, Preamble: s.Preamble, CWMin: 15, CWMax: 1023, FrameTime: s.FrameTime, FreeAcks: s.FreeAcks,
		Tuning: channel.Tuning{Channel: s.Channel, Waveform: s.waveform(), Noise: noise, Sensing: s.Sensing, Sensitivity: noise, Detection: lock, Capture: lock},
	}
	for sinr := s.MinSINR; sinr < s.MaxSINR*slack; sinr *= units.DB(1) {
		p.Rates = append(p.Rates, s.rate(sinr))
	}
	p.Rates = append(p.Rates, s.rate(s.MaxSINR))
	return &shannon{s, p}, nil
}

func (s *shannon) Profile() *Profile { return &s.profile }

// Vary implements Varied.
func (s *shannon) Vary(random func() *engine.Stream) PHY {
	if s.FrameSpread == 0 {
		return s
	}
	own := *s
	own.FrameTime = s.stretched(2*random().Float64() - 1)
	own.profile.FrameTime = own.FrameTime
	return &own
}

func (s *shannon) CheckRate(rate units.Rate) error {
	if top := s.rate(s.MaxSINR); rate > top || s.Capacity(rate, s.FrameTime) == 0 {
		return fmt.Errorf("%v is out of this radio's range, from a byte in each frame to %v", rate, top)
	}
	return nil
}

func (s *shannon) RateAt(sinr units.Ratio) units.Rate {
	if sinr < s.MinSINR*slack {
		return 0
	}
	return s.rate(min(max(sinr, s.MinSINR), s.MaxSINR))
}

func (s *shannon) Airtime(kind Kind, size units.Size, rate units.Rate) engine.Time {
	if kind == Data {
		return s.FrameTime
	}
	return s.Preamble + engine.Seconds(size.Bits()/float64(rate))
}

func (s *shannon) Capacity(rate units.Rate, airtime engine.Time) units.Size {
	if airtime < s.FrameTime {
		return 0
	}
	return units.Size(float64(rate) * float64(s.FrameTime) / 8e9)
}

func (s *shannon) Decoding(kind Kind, rate units.Rate) channel.Decoding {
	needed := s.MinSINR
	if kind == Data {
		needed = max(needed, units.Ratio(math.Exp2(float64(rate)/float64(s.Bandwidth))-1))
	}
	return channel.Decoding{MinSINR: needed * slack}
}

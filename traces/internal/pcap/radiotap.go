package pcap

import (
	"math"

	"github.com/gopacket/gopacket/layers"
)

const (
	// rateStep is the unit of rates, in bit/s, in radiotap and in beacons.
	rateStep = 500e3
	// The fixed part, flags, rate, channel and power. The channel falls on an even
	// offset, so there is no padding.
	radiotapSize = 8 + 1 + 1 + 4 + 1
)

// standard is what a capture says of a PHY. The models have no channel numbers,
// so the frequency is that of the first channel in the band.
type standard struct {
	megahertz layers.RadioTapChannelFrequency
	flags     layers.RadioTapChannelFlags
	// rates are in rate steps, the mandatory ones first and marked as basic.
	rates []byte
}

const basic = 0x80

var (
	ofdmRates = []byte{basic | 12, basic | 24, basic | 48, 18, 36, 72, 96, 108}
	dsssRates = []byte{basic | 2, basic | 4, basic | 11, basic | 22}

	standards = map[string]*standard{
		"802.11a": {5180, layers.RadioTapChannelFlagsGhz5 | layers.RadioTapChannelFlagsOFDM, ofdmRates},
		"802.11b": {2412, layers.RadioTapChannelFlagsGhz2 | layers.RadioTapChannelFlagsCCK, dsssRates},
		"802.11g": {2412, layers.RadioTapChannelFlagsGhz2 | layers.RadioTapChannelFlagsOFDM, ofdmRates},
	}
)

// radiotap leaves the short-preamble flag clear: 802.11b is modelled with the long one.
func (r *row) radiotap() layers.RadioTap {
	s := standards[r.standard]
	return layers.RadioTap{
		Length: radiotapSize,
		Present: []layers.RadioTapPresent{
			layers.RadioTapPresentFlags | layers.RadioTapPresentRate | layers.RadioTapPresentChannel | layers.RadioTapPresentDBMTxPower,
		},
		RadioTapValues: []layers.RadioTapNamespace{{
			Flags: layers.RadioTapFlagsFCS, Rate: layers.RadioTapRate(r.rate / rateStep),
			ChannelFrequency: s.megahertz, ChannelFlags: s.flags, DBMTxPower: int8(math.Round(r.power)),
		}},
	}
}

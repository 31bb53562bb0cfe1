package radio_test

import (
	"math"
	"testing"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/radio"
	"github.com/airtime/airtime/models/setting"
	"github.com/airtime/airtime/models/units"
)

func TestShannonRatesFollowTheFormulaBetweenItsLimits(t *testing.T) {
	p := must(setting.Defaults[radio.Shannon]().PHY())
	// 2 MHz · log2(1 + SINR), from 6 dB (3.98) to 30 dB (1000).
	for sinr, want := range map[units.Ratio]float64{0: 0, 3.9: 0, 7: 6e6, 15: 8e6, 255: 16e6, 1000: 19.934453e6, 1e6: 19.934453e6} {
		if got := p.RateAt(sinr); math.Abs(float64(got)-want) > 1 {
			t.Errorf("at an SINR of %g the rate is %v, want %g", float64(sinr), got, want)
		}
	}
	rates := p.Profile().Rates
	if len(rates) != 25 {
		t.Fatalf("the ladder has %d rates, want one for each decibel", len(rates))
	}
	for i, rate := range rates {
		sinr := units.DB(float64(6 + i))
		needed := p.Decoding(radio.Data, rate).MinSINR
		if needed > sinr || needed < 0.9999*sinr || p.CheckRate(rate) != nil || p.CheckRate(p.RateAt(sinr)) != nil {
			t.Errorf("%v needs %v, want just under %v; %v", rate, needed, sinr, p.CheckRate(rate))
		}
	}
}

func TestShannonSignallingAndSlowDataNeedTheLeastSINR(t *testing.T) {
	p := must(setting.Defaults[radio.Shannon]().PHY())
	for kind, rate := range map[radio.Kind]units.Rate{radio.Ack: 100e6, radio.Data: 1e6} {
		if got := p.Decoding(kind, rate).MinSINR; math.Abs(got.DB()-6) > 1e-4 {
			t.Errorf("%s at %v needs %v", kind, rate, got)
		}
	}
}

func TestShannonFramesHaveOneLength(t *testing.T) {
	p := must(setting.Defaults[radio.Shannon]().PHY())
	if short, long := p.Airtime(radio.Data, 1, 8e6), p.Airtime(radio.Data, 2000, 16e6); short != 1000*us || long != short {
		t.Errorf("data takes %v and %v", short, long)
	}
	if got := p.Airtime(radio.ATIM, 30, 6e6); got != (72+40)*us {
		t.Errorf("240 bits of signalling take %v", got)
	}
	for airtime, want := range map[engine.Time]units.Size{999 * us: 0, 1000 * us: 1000, 5000 * us: 1000} {
		if got := p.Capacity(8e6, airtime); got != want {
			t.Errorf("%v hold %d bytes, want %d", airtime, got, want)
		}
	}
}

func TestShannonRefusesWhatCannotWork(t *testing.T) {
	p := must(setting.Defaults[radio.Shannon]().PHY())
	for rate, ok := range map[units.Rate]bool{7999: false, 8000: true, 19.9e6: true, 20e6: false} {
		if err := p.CheckRate(rate); (err == nil) != ok {
			t.Errorf("%v: %v", rate, err)
		}
	}
	crossed, narrow := setting.Defaults[radio.Shannon](), setting.Defaults[radio.Shannon]()
	crossed.MinSINR, narrow.Bandwidth = units.DB(31), 1e3
	for _, s := range []radio.Shannon{crossed, narrow} {
		if setting.Check(s) == nil {
			t.Errorf("%+v was accepted", s)
		}
	}
}

package main

import (
	"context"
	"fmt"
)

// The beacon interval of theory/psm.lua, in seconds.
const beaconInterval = 0.1

func compareDutyCycles(ctx context.Context) ([]comparison, error) {
	// Of two stations, each sends the beacon if its draw from 31 slots is not the
	// later one.
	const sendsBeacon = 0.5 + 0.5/31
	var list []comparison
	for _, c := range []struct {
		name       string
		set        flags
		staysAwake float64
	}{
		{"no beacons", flags{"window": "0.02"}, 0},
		{"no beacons", flags{"window": "0.004"}, 0},
		{"beacon's sender dozes", flags{"window": "0.02", "beacons": "true", "sender_awake": "false"}, 0},
		{"beacon's sender stays awake", flags{"window": "0.02", "beacons": "true"}, sendsBeacon},
	} {
		metrics, err := simulate(ctx, "theory/psm", c.set, 1, nil)
		if err != nil {
			return nil, err
		}
		window := c.set.number("window") / beaconInterval
		list = append(list, comparison{
			name: fmt.Sprintf("window of %g ms, %s", 100*window, c.name), ours: metrics["duty_cycle"], theirs: window + (1-window)*c.staysAwake,
		})
	}
	return list, nil
}

// A lone packet waits for the end of the first ATIM window in which it can still
// be announced. That is half an interval on average, and the length of the ATIM
// exchange, whatever the window. DIFS, a mean backoff and the frame follow.
func comparePSMDelays(ctx context.Context) ([]comparison, error) {
	const atimExchange, access, frame = 64 + 16 + 44, 34 + 7.5*9, 1408 // µs at 6 Mbit/s
	var list []comparison
	for _, window := range []string{"0.004", "0.02", "0.05"} {
		set := flags{"window": window, "traffic": "true"}
		metrics, err := simulate(ctx, "theory/psm", set, 1, nil)
		if err != nil {
			return nil, err
		}
		list = append(list, comparison{
			name: fmt.Sprintf("window of %g ms", 1000*set.number("window")),
			ours: 1000 * metrics["delay_mean_s"], theirs: 1000*beaconInterval/2 + (atimExchange+access+frame)/1000,
		})
	}
	return list, nil
}

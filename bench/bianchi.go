package main

import "math"

// bianchi returns the saturation throughput of a row of dcf_cell.csv in Mbit/s,
// by the model of Bianchi (2000) with frames dropped after seven attempts. It
// shares no code with the simulator. Times are in microseconds.
func bianchi(row flags) float64 {
	n, rate, payload := row.number("n"), row.number("rate"), row.number("payload")
	slot, sifs, window, lowest, ackRate := 20.0, 10.0, 32.0, 1.0, rate
	airtime := func(bytes, rate float64) float64 { return 192 + math.Ceil(8*bytes/rate) }
	if row["standard"] == "a" {
		slot, sifs, window, lowest, ackRate = 9, 16, 16, 6, min(rate, 24)
		airtime = func(bytes, rate float64) float64 { return 20 + 4*math.Ceil((22+8*bytes)/(4*rate)) }
	}
	difs := sifs + 2*slot

	// A station sends in a slot with probability tau, given that a frame collides
	// with probability p. Bisection finds the pair that agree.
	var tau float64
	for low, high := 0.0, 1.0; high-low > 1e-12; {
		p := (low + high) / 2
		var attempts, slots float64
		for stage := range 7 {
			reached := math.Pow(p, float64(stage))
			attempts += reached
			slots += reached * (min(math.Ldexp(window, stage), 1024) + 1) / 2
		}
		tau = attempts / slots
		if 1-math.Pow(1-tau, n-1) > p {
			low = p
		} else {
			high = p
		}
	}

	opening := airtime(payload+36, rate)
	success := opening + sifs + airtime(14, ackRate) + difs
	if row["rts"] == "1" {
		opening = airtime(20, lowest)
		success += opening + airtime(14, lowest) + 2*sifs
	}
	nobody, one := math.Pow(1-tau, n), n*tau*math.Pow(1-tau, n-1)
	return one * 8 * payload / (nobody*slot + one*success + (1-nobody-one)*(opening+difs))
}

package engine_test

import (
	"context"
	"fmt"
	"log"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/airtime/airtime/engine"
)

// An M/M/1 queue with arrival rate λ and service rate μ holds a customer for
// 1/(μ-λ) on average.
func Example_queue() {
	const lambda, mu = 3.0, 5.0
	sim := engine.New(1)
	gap := distuv.Exponential{Rate: lambda, Src: sim.Stream("queue", "arrivals")}
	service := distuv.Exponential{Rate: mu, Src: sim.Stream("queue", "service")}

	var (
		waiting            []engine.Time
		total, served      float64
		arrival, departure *engine.Timer
	)
	serve := func() {
		if len(waiting) > 0 && !departure.Pending() {
			departure.After(engine.Seconds(service.Rand()))
		}
	}
	arrival = sim.NewTimer(func() {
		waiting = append(waiting, sim.Now())
		arrival.After(engine.Seconds(gap.Rand()))
		serve()
	})
	departure = sim.NewTimer(func() {
		total += (sim.Now() - waiting[0]).Seconds()
		served++
		waiting = waiting[1:]
		serve()
	})

	arrival.At(0)
	if err := sim.RunUntil(context.Background(), 500_000*engine.Second); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("simulated %.2f s, theory %.2f s\n", total/served, 1/(mu-lambda))
	// Output: simulated 0.50 s, theory 0.50 s
}

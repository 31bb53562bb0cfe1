package engine_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/airtime/airtime/engine"
)

func run(t *testing.T, s *engine.Sim) {
	t.Helper()
	if err := s.Run(t.Context()); err != nil {
		t.Fatal(err)
	}
}

func TestTiesRunEarlyTimersFirstThenInSchedulingOrder(t *testing.T) {
	s := engine.New(1)
	got := ""
	say := func(word string) func() { return func() { got += word } }
	moved := s.NewTimer(say("d"))
	moved.At(5)
	s.At(5, say("b"))
	s.At(5, func() { got += "c"; s.After(0, say("e")) })
	moved.At(5)
	s.NewEarlyTimer(say("a")).At(5)
	run(t, s)
	if got != "abcde" {
		t.Errorf("order %q", got)
	}
}

// The twin is a list that is searched in full for its least entry.
func TestTimersAgreeWithAPlainList(t *testing.T) {
	type setting struct {
		at    engine.Time
		order int
	}
	for seed := range uint64(30) {
		s := engine.New(seed)
		rng := s.Stream("test", "steps")
		timers := make([]*engine.Timer, 1+rng.IntN(300))
		pending := map[int]setting{}
		order, fired := 0, 0
		set := func(i int) {
			order++
			at := s.Now() + engine.Time(rng.Int64N(1<<rng.IntN(34)))
			timers[i].At(at)
			pending[i] = setting{at, order}
			if i%5 == 0 {
				pending[i] = setting{at, order - 1e9}
			}
		}
		for i := range timers {
			fire := func() {
				mine, ok := pending[i]
				if !ok || mine.at != s.Now() || timers[i].Pending() {
					t.Fatalf("seed %d: timer %d fired at %v, set to %v", seed, i, s.Now(), mine)
				}
				for j, other := range pending {
					if other.at < mine.at || other.at == mine.at && other.order < mine.order {
						t.Fatalf("seed %d: timer %d fired before %d", seed, i, j)
					}
				}
				delete(pending, i)
				fired++
				if fired < 2000 {
					set(rng.IntN(len(timers)))
					j := rng.IntN(len(timers))
					timers[j].Stop()
					delete(pending, j)
					set(rng.IntN(len(timers)))
					set(i)
				}
			}
			timers[i] = s.NewTimer(fire)
			if i%5 == 0 {
				timers[i] = s.NewEarlyTimer(fire)
			}
			set(i)
		}
		for end := engine.Time(1); end < 1<<30; end *= 3 {
			if err := s.RunUntil(t.Context(), end); err != nil {
				t.Fatal(err)
			}
			set(rng.IntN(len(timers)))
		}
		run(t, s)
		if len(pending) > 0 || fired < 2000 {
			t.Errorf("seed %d: %d timers fired and %d never did", seed, fired, len(pending))
		}
	}
}

func TestRunUntilIncludesItsEndAndCanGoOn(t *testing.T) {
	s := engine.New(1)
	var got []engine.Time
	for _, at := range []engine.Time{10, 20, 30, 40} {
		s.At(at, func() { got = append(got, s.Now()) })
	}
	s.At(30, s.Stop)
	for _, step := range []struct {
		until, now engine.Time
		events     int
	}{{20, 20, 2}, {25, 25, 2}, {100, 30, 3}, {100, 100, 4}} {
		if err := s.RunUntil(t.Context(), step.until); err != nil || s.Now() != step.now || len(got) != step.events {
			t.Fatalf("until %v: now %v, events %v, error %v", step.until, s.Now(), got, err)
		}
	}
}

func TestRunEndsOnFailureCancellationAndStall(t *testing.T) {
	endless := func(delay engine.Time) *engine.Sim {
		s := engine.New(1)
		var timer *engine.Timer
		timer = s.NewTimer(func() { timer.After(delay) })
		timer.At(0)
		return s
	}
	broken := errors.New("broken")

	s := endless(1)
	s.At(7, func() { s.Fail(broken) })
	for range 2 {
		if err := s.Run(t.Context()); !errors.Is(err, broken) || s.Now() != 7 {
			t.Errorf("after Fail: %v at %v", err, s.Now())
		}
	}

	s = endless(1)
	ctx, cancel := context.WithCancelCause(t.Context())
	s.At(7, func() { cancel(broken) })
	if err := s.Run(ctx); !errors.Is(err, broken) {
		t.Errorf("after cancel: %v", err)
	}

	if err := endless(0).Run(t.Context()); err == nil || !strings.Contains(err.Error(), "time is not advancing") {
		t.Errorf("zero delay: %v", err)
	}
}

func TestEventsDoNotAllocate(t *testing.T) {
	s := engine.New(1)
	gap := distuv.Exponential{Rate: 1000, Src: s.Stream("test", "gaps")}
	var again func()
	timeout := s.NewTimer(func() {})
	again = func() {
		s.After(engine.Seconds(gap.Rand()), again)
		timeout.After(engine.Second)
	}
	for range 100 {
		again()
	}
	ctx := t.Context()
	step := func() { _ = s.RunUntil(ctx, s.Now()+100*engine.Millisecond) }
	step()
	if allocs := testing.AllocsPerRun(5, step); allocs != 0 || s.Events() < 50_000 {
		t.Errorf("%v allocations per step, %d events", allocs, s.Events())
	}
}

func TestStreamsDependOnlyOnSeedAndName(t *testing.T) {
	a, b := engine.New(1), engine.New(1)
	b.Stream("other", "x").Uint64()
	first := a.Stream("ab", "c").Uint64()
	if first != b.Stream("ab", "c").Uint64() {
		t.Error("another stream moved this one")
	}
	others := []uint64{a.Stream("ab", "c").Uint64(), a.Stream("a", "bc").Uint64(), engine.New(2).Stream("ab", "c").Uint64()}
	if slices.Contains(others, first) {
		t.Errorf("%d repeats in %v", first, others)
	}
}

func TestKeyedDrawsAreUniformAndIndependent(t *testing.T) {
	s := engine.NewStream(1, "test", "keyed")
	var x, next, swapped []float64
	for a := range uint64(200) {
		for b := range a {
			x, next, swapped = append(x, s.Keyed(a, b)), append(next, s.Keyed(a, b+1)), append(swapped, s.Keyed(b, a))
		}
	}
	mean, variance := stat.MeanVariance(x, nil)
	if math.Abs(mean-0.5) > 0.01 || math.Abs(variance-1./12) > 0.003 {
		t.Errorf("mean %v, variance %v", mean, variance)
	}
	for _, y := range [][]float64{next, swapped} {
		if r := stat.Correlation(x, y, nil); math.Abs(r) > 0.03 {
			t.Errorf("correlation %v", r)
		}
	}
}

func TestTimeConversions(t *testing.T) {
	for seconds, want := range map[float64]string{
		0: "0s", 1e-9: "1ns", 9e-6: "9us", 0.1 + 0.2: "300ms", 600.5: "600.5s", 1e300: "never",
	} {
		if got := engine.Seconds(seconds).String(); got != want {
			t.Errorf("%v s is %q, want %q", seconds, got, want)
		}
	}
}

func TestPuttingATimerOffForEverTakesNoMemory(t *testing.T) {
	s := engine.New(1)
	fired := 0
	timers := []*engine.Timer{s.NewTimer(func() { fired++ }), s.NewTimer(func() { fired++ })}
	putOff := func() {
		for i := range 100_000 {
			timers[0].After(engine.Time(i+1) << 20)
			timers[1].After(0)
		}
	}
	putOff()
	allocs := testing.AllocsPerRun(3, putOff)
	run(t, s)
	if allocs != 0 || fired != 2 || s.Now() != 100_000<<20 {
		t.Errorf("%v allocations; %d fired, the last at %v", allocs, fired, s.Now())
	}
}

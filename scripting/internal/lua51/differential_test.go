package lua51

import (
	"context"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"testing"

	lua "github.com/yuin/gopher-lua"
)

var seeds = flag.Uint64("seeds", 40, "generated programs for each kind of fault")

const separator = "\n--next program--\n"

// driver runs each program on standard input in Lua 5.1.
const driver = `
for source in io.read("*a"):gmatch("(.-)\n%-%-next program%-%-\n") do
  local ok, err = pcall(assert(loadstring(source, "=test.lua")))
  if not ok then print("uncaught", err) end
  io.write("\n--next program--\n")
end`

func referenceOutputs(t *testing.T, programs []string) []string {
	t.Helper()
	path, err := exec.LookPath("lua5.1")
	if err != nil && os.Getenv("CI") != "" {
		t.Fatal("lua5.1 must be installed where CI is set")
	} else if err != nil {
		t.Skip("lua5.1 is not installed")
	}
	var stderr strings.Builder
	command := exec.CommandContext(t.Context(), path, "-e", driver)
	command.Stdin, command.Stderr = strings.NewReader(strings.Join(programs, separator)+separator), &stderr
	out, err := command.Output()
	if err != nil {
		t.Fatalf("lua5.1: %v: %s", err, &stderr)
	}
	outputs := strings.Split(strings.ReplaceAll(string(out), "-nan", "nan"), separator)
	if len(outputs) != len(programs)+1 {
		t.Fatalf("lua5.1 ran %d of %d programs", len(outputs)-1, len(programs))
	}
	return outputs[:len(programs)]
}

func TestGeneratedProgramsAgreeWithLua51(t *testing.T) {
	for _, fault := range faults {
		t.Run(fault.name, func(t *testing.T) {
			programs := make([]string, *seeds)
			for seed := range *seeds {
				programs[seed] = generate(seed, fault.write)
			}
			stockFails := false
			for seed, want := range referenceOutputs(t, programs) {
				got, err := run(t, programs[seed])
				if difference := firstDifference(got, want); difference != "" || err != nil {
					t.Fatalf("seed %d, error %v: %s\n%s", seed, err, difference, strings.TrimPrefix(programs[seed], prelude))
				}
				stockFails = stockFails || runStock(t, programs[seed]) != want
			}
			if !stockFails {
				t.Error("stock gopher-lua passes too, so these programs reach no fault")
			}
		})
	}
}

// The check above would be empty if stock gopher-lua stumbled on the prelude.
func TestStockPassesAProgramWithoutFaults(t *testing.T) {
	program := generate(1, func(*generator) string { return "dump{1, 2, key = 3} try(id, 1, noisy('a'))" })
	if difference := firstDifference(runStock(t, program), referenceOutputs(t, []string{program})[0]); difference != "" {
		t.Error(difference)
	}
}

// budget is a context that ends after a number of instructions, each of which
// asks for Done, since stock gopher-lua can loop for ever.
type budget struct {
	context.Context
	cancel context.CancelFunc
	left   int
}

func (b *budget) Done() <-chan struct{} {
	b.left--
	if b.left == 0 {
		b.cancel()
	}
	return b.Context.Done()
}

func newBudget(t *testing.T, instructions int) *budget {
	ctx, cancel := context.WithCancel(t.Context())
	t.Cleanup(cancel)
	return &budget{ctx, cancel, instructions}
}

func runStock(t *testing.T, source string) string {
	var out strings.Builder
	ls := lua.NewState()
	defer ls.Close()
	ls.SetContext(newBudget(t, 1_000_000))
	ls.Register("print", func(ls *lua.LState) int {
		var words []string
		for _, v := range arguments(ls, 1) {
			words = append(words, v.String())
		}
		fmt.Fprintln(&out, strings.Join(words, "\t"))
		return 0
	})
	fn, err := ls.Load(strings.NewReader(source), "test.lua")
	if err == nil {
		err = ls.CallByParam(lua.P{Fn: fn, Protect: true})
	}
	if err != nil {
		fmt.Fprintln(&out, "uncaught", err)
	}
	return out.String()
}

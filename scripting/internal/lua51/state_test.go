package lua51

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"

	lua "github.com/yuin/gopher-lua"
)

var errRefused = errors.New("refused")

// host is a State with the kinds of function that bindings have.
type host struct {
	*State
	out strings.Builder
}

func newHost(ctx context.Context, t testing.TB, o Options) *host {
	h := &host{}
	o.Print = &h.out
	h.State = New(ctx, o)
	t.Cleanup(h.Close)
	h.L.Register("sleep", h.Suspend)
	h.L.Register("here", func(ls *lua.LState) int {
		fmt.Fprint(&h.out, position(h.Where(ls)))
		return 0
	})
	h.L.Register("inProcess", func(ls *lua.LState) int { return push(ls, lua.LBool(h.Running(ls) != nil)) })
	h.L.Register("refuse", func(ls *lua.LState) int {
		h.Raise(ls, errRefused)
		return 0
	})
	h.L.Register("crash", func(ls *lua.LState) int { return len(arguments(ls, 1)[5].String()) })
	h.L.Register("callback", func(ls *lua.LState) int {
		results, err := h.Call(ls.Get(1), arguments(ls, 2)...)
		if err != nil {
			h.Raise(ls, err)
		}
		return push(ls, results...)
	})
	return h
}

func (h *host) load(t testing.TB, source string) *lua.LFunction {
	t.Helper()
	fn, err := h.Load("test.lua", source)
	if err != nil {
		t.Fatal(err)
	}
	return fn
}

func TestDialect(t *testing.T) {
	for _, c := range []struct{ source, want string }{
		{"print(table.unpack(table.pack(1, 2)))", "1\t2\n"},
		{"print(math.log(8, 2) == 3, math.log(125, 5) == 3, math.atan(1, -1) == math.atan2(1, -1))", "true\ttrue\ttrue\n"},
		{"print(math.tointeger(3), math.tointeger(3.5), ('a'):rep(3, ','), xpcall(select, print, 2, 'a', 'b'))", "3\tnil\ta,a,a\ttrue\tb\n"},
		{"print(load('return x', 'n', 't', {x = 4})(), collectgarbage('count'), 0/0, -(0/0))", "4\t0\tnan\tnan\n"},
		{"local t = {} print(t, print, t, coroutine.create(print))", "table: 0x00000001\tfunction: 0x00000002\ttable: 0x00000001\tthread: 0x00000003\n"},
		{"for k in pairs{z = 1, 7, [0.5] = 1, a = 1, 8} do print(k) end", "1\n2\nz\n0.5\na\n"},
		{"print(os, io, debug, package, channel, dofile, loadfile, module, _printregs)", strings.Repeat("nil\t", 8) + "nil\n"},
		{"print(coroutine.wrap(function() pcall(coroutine.yield, 5) end)())", "5\n"},
		{"#!/bin/x\r\nhere()\rhere()\r\nprint [[a\r\nb]]", "test.lua:2: test.lua:3: a\nb\n"},
		{"\nhere {\n1,\n}\nlocal function f()\nreturn here {\n} end\nf()\npcall(here)", "test.lua:2: test.lua:6: test.lua:9: "},
		{"print(pcall(refuse))", "false\ttest.lua:1: refused\n"},
		{"local n = 0 local function add() n = n + 1 end pcall(callback, function() add() error() end) add() print(n)", "2\n"},
		{"local a = 0 * -1 print(0)", "0\n"},
	} {
		h := newHost(t.Context(), t, Options{})
		if err := execute(h.State, c.source); err != nil || h.out.String() != c.want {
			t.Errorf("%s\nprinted %q with error %v, want %q", c.source, &h.out, err, c.want)
		}
	}
}

func TestErrorsGiveTheLineAndARemedy(t *testing.T) {
	for _, c := range []struct{ source, want string }{
		{"x = 7 // 2", "Lua 5.1, which has no '//': write math.floor"},
		{"x = a & b", "no '&'"}, {"x = a | b", "no '|'"}, {"x = ~a", "no '~'"},
		{"x = a << 1", "a * 2^n"}, {"x = a >> 1", "no '>>'"},
		{"local x <const> = 1", "no '<const>'"},
		{"x = a != b", "write ~="}, {"x += 1", "a = a + b"}, {"x = a && b", "write and"}, {"x = a || b", "write or"},
		{"goto done", "no 'goto'"}, {"::done::", "no '::'"},
		{`x = "\x41"`, `no '\x'`}, {`x = "\256"`, "too large"},
		{"x = 5ms", "malformed number near '5ms'"}, {"x = 1e", "malformed number"},
		{"x = “a”", "unexpected symbol '“'"},
		{"x = 'a\n'", "unfinished string"}, {"x = [[a\n", "unfinished long string"},
		{"if x then\n\n", "'end' expected (to close 'if' at line 2) near '<eof>'"},
		{"f(function() x = 1 )", "'end' expected (to close 'function' at line 2) near ')'"},
		{"x =", "near '<eof>'"}, {"x = = 1", "near '='"}, {"break", "no loop to break"},
		{"x = " + strings.Repeat("(", 300), "nest more than"},
		{"x = a" + strings.Repeat(" + a", 3000), "too many syntax levels"},
		{"repeat x = {" + strings.Repeat("a, ", 50_000) + "} until x", "control structure too long"},
		{"x = os.time()", "'os' is not available: use sim.now()"},
		{"io.open('f')", "sim.read_table(path)"}, {"dofile('f')", "use require"}, {"require 'os'", "sim.now()"},
		{"require 'none'", "module 'none' not found"},
		{"math.type(1)", "every number is a float"}, {"x = math.maxinteger - 1", "'maxinteger' is not available"},
		{"x = ('x'):rep(2^40)", "not enough memory"},
		{"error(select(2, pcall(string.rep, 'x', 1e12)), 0)", "not enough memory"},
		{"unpack({}, 1, 2^40)", "too many results"},
		{"x = ('%d'):format(1/0)", "inf has no integer representation"},
		{"x = ('a'):gsub('a', '5%')", "write '%%'"},
		{"local function f() return 1 + f() end f()", "stack overflow"},
		{"local function f(...) return 1 + f(...) end f(unpack({}, 1, 50000))", "stack overflow"},
		{"local function f() error(select(2, pcall(f)), 0) end f()", "stack overflow"},
		{"local function f() coroutine.wrap(f)() end f()", "stack overflow"},
		{"x = setmetatable({}, {__index = function(t, k) return t[k] end}).y", "stack overflow"},
		{"error({})", "(error object is a table value)"},
		{"error(setmetatable({}, {__tostring = function() return 'mine' end}))", "mine"},
		{"coroutine.yield()", "outside a coroutine"}, {"sleep()", "only a process can"},
		{"pcall(callback, crash)", "internal error"},
	} {
		err := execute(newHost(t.Context(), t, Options{}).State, "\n"+c.source)
		var e *Error
		if !errors.As(err, &e) || e.File != "test.lua" || e.Line != 2 || !strings.Contains(e.Message, c.want) {
			t.Errorf("%.80s\ngave %.200v, want line 2 and %q", c.source, err, c.want)
		}
	}
}

func TestRaiseKeepsItsCauseAndPlace(t *testing.T) {
	h := newHost(t.Context(), t, Options{})
	err := execute(h.State, "local function f()\nrefuse()\nend\ncallback(coroutine.wrap(f))")
	var e *Error
	if !errors.Is(err, errRefused) || !errors.As(err, &e) || err.Error() != "test.lua:2: refused" {
		t.Fatalf("got %v", err)
	}
	if want := "stack traceback:\n\ttest.lua:2: in function <test.lua:1>\n\ttest.lua:4: in main chunk"; e.Traceback != want {
		t.Errorf("traceback %q, want %q", e.Traceback, want)
	}
	err = execute(h.State, "local function f() error('blame', 2) end\nf()")
	if !errors.As(err, &e) || e.Line != 2 || e.Message != "blame" || errors.Is(err, errRefused) {
		t.Errorf("got %#v", err)
	}
}

func TestToStringOutsideAScript(t *testing.T) {
	h := newHost(t.Context(), t, Options{})
	values, err := h.Call(h.load(t, "return 0.1 + 0.2, setmetatable({}, {__tostring = function() error('no') end})"))
	if err != nil {
		t.Fatal(err)
	}
	if a, b := h.ToString(h.L, values[0]), h.ToString(h.L, values[1]); a != "0.3" || b != "test.lua:1: no" {
		t.Errorf("got %q and %q", a, b)
	}
}

func TestProcessSuspendsAnywhere(t *testing.T) {
	h := newHost(t.Context(), t, Options{})
	p := h.NewProcess(h.load(t, `
		print(..., inProcess(), select(2, pcall(inProcess)), coroutine.wrap(inProcess)(), callback(inProcess), coroutine.running())
		print(sleep(), pcall(sleep))
		print(setmetatable({}, {__index = function() return sleep() end}).x)
		for n in sleep do print(n) break end
		table.sort({1, 2}, function() sleep() end)
		print((pcall(coroutine.wrap(sleep))), (pcall(callback, sleep)), (pcall(coroutine.yield)))
		refuse()`))
	for turn := range 5 {
		if done, err := p.Resume(lua.LNumber(turn)); done || err != nil {
			t.Fatalf("turn %d: done %v, error %v", turn, done, err)
		}
		if h.Running(h.L) != nil {
			t.Fatal("a suspended process counts as running")
		}
	}
	if done, err := p.Resume(); !done || !errors.Is(err, errRefused) {
		t.Errorf("last turn: done %v, error %v", done, err)
	}
	if _, err := p.Resume(); err == nil {
		t.Error("a dead process was resumed")
	}
	if want := "0\ttrue\ttrue\tfalse\tfalse\tnil\n1\ttrue\t2\n3\n4\nfalse\tfalse\tfalse\n"; h.out.String() != want {
		t.Errorf("printed %q, want %q", &h.out, want)
	}
}

func TestCloseEndsProcessesWithoutRunningThem(t *testing.T) {
	h := newHost(t.Context(), t, Options{})
	unwound := 0
	h.L.Register("wait", func(ls *lua.LState) int {
		defer func() { unwound++ }()
		return h.Suspend(ls)
	})
	for range 3 {
		if _, err := h.NewProcess(h.load(t, "xpcall(wait, print) print('after')")).Resume(); err != nil {
			t.Fatal(err)
		}
	}
	h.Close()
	if unwound != 3 || h.out.Len() > 0 {
		t.Errorf("%d of 3 processes unwound, and printed %q", unwound, &h.out)
	}
}

func TestUnreachableCoroutinesAreFreed(t *testing.T) {
	h := newHost(t.Context(), t, Options{})
	batch := h.load(t, `for i = 1, 300 do
		local get = coroutine.wrap(function() local own = i coroutine.yield(function() return own end) end)()
		kept = kept or get
	end assert(kept() == 1)`)
	for range 10 {
		if _, err := h.Call(batch); err != nil {
			t.Fatal(err)
		}
		runtime.GC()
	}
	if len(h.coroutines) > 1000 {
		t.Errorf("%d of 3000 coroutines remain", len(h.coroutines))
	}
}

func TestCancellingStopsEveryLoop(t *testing.T) {
	for _, source := range []string{
		"while true do end",
		"while true do pcall(function() while true do end end) end",
		"return xpcall(function() while true do end end, print)",
		"return coroutine.resume(coroutine.create(function() repeat until false end))",
		"return load(function() repeat until false end)",
		"return pcall(callback, function() repeat until false end)",
	} {
		h := newHost(newBudget(t, 1000), t, Options{})
		if err := execute(h.State, source); !errors.Is(err, context.Canceled) || h.out.Len() > 0 {
			t.Errorf("%s\ngave %v and printed %q", source, err, &h.out)
		}
	}
}

func TestCancellingStopsAPattern(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	h := newHost(ctx, t, Options{})
	cancel()
	find := h.L.GetField(h.L.GetGlobal("string"), "find")
	_, err := h.Call(find, lua.LString(strings.Repeat("a", 200)), lua.LString(strings.Repeat("a*", 20)+"b"))
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestRequire(t *testing.T) {
	modules := map[string]string{"once": "print(...) return {}", "a": "require 'b'", "b": "require 'a'", "bad": "\nx = = 1"}
	h := newHost(t.Context(), t, Options{Module: func(name string) (string, string, error) {
		if source, ok := modules[name]; ok {
			return name + ".lua", source, nil
		}
		return "", "", fs.ErrNotExist
	}})
	err := execute(h.State, "print(require 'once' == require 'once') print(pcall(require, 'a')) print(pcall(require, 'bad')) require 'none'")
	want := "once\ntrue\nfalse\tb.lua:1: modules require each other in a cycle: a -> b -> a\nfalse\tbad.lua:2: syntax error near '='\n"
	if !errors.Is(err, fs.ErrNotExist) || h.out.String() != want {
		t.Errorf("printed %q with error %v, want %q", &h.out, err, want)
	}
}

func TestRandomSourcesComeFromOptions(t *testing.T) {
	var asked []string
	h := newHost(t.Context(), t, Options{Random: func(seed float64, seeded bool) rand.Source {
		asked = append(asked, fmt.Sprint(seed, seeded))
		return rand.NewPCG(1, 2)
	}})
	if len(asked) > 0 {
		t.Error("New asked for a source")
	}
	err := execute(h.State, `local seen = {}
		for _ = 1, 200 do seen[math.random(-1, 1) + 2] = "x" end
		math.randomseed(2.5)
		print(table.concat(seen), seen[0])`)
	if err != nil || h.out.String() != "xxx\tnil\n" || !slices.Equal(asked, []string{"0 false", "2.5 true"}) {
		t.Errorf("asked %q and printed %q with error %v", asked, &h.out, err)
	}
}

func TestStatesShareACache(t *testing.T) {
	const source = "n = (n or 0) + 1 print(n .. #'ab' % 3)"
	var cache Cache
	first := newHost(t.Context(), t, Options{Cache: &cache}).load(t, source)
	var group sync.WaitGroup
	for range 4 {
		h := newHost(t.Context(), t, Options{Cache: &cache})
		if h.load(t, source).Proto != first.Proto || h.load(t, "return").Proto == first.Proto {
			t.Error("the cache does not go by the source")
		}
		group.Go(func() {
			if err := execute(h.State, source); err != nil || h.out.String() != "12\n" {
				t.Errorf("printed %q with error %v", &h.out, err)
			}
		})
	}
	group.Wait()
}

func TestAFarKeyTakesLittleMemory(t *testing.T) {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	out, err := run(t, "local t = {} t[1e7] = 1 print(t[1e7], next(t))")
	runtime.ReadMemStats(&after)
	if used := after.TotalAlloc - before.TotalAlloc; err != nil || out != "1\t10000000\t1\n" || used > 4<<20 {
		t.Errorf("printed %q with error %v, using %d bytes", out, err, used)
	}
}

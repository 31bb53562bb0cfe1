package lua51

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
)

// prelude starts every generated program, on one line. The programs avoid what
// Lua leaves open: the order of pairs, the length of a table with arbitrary
// holes, and side effects on a variable that the same expression reads.
const prelude = `local function show(...) local s = "" for i = 1, select("#", ...) do local v = select(i, ...) ` +
	`if type(v) == "table" or type(v) == "function" then v = type(v) end s = s .. tostring(v) .. "|" end print(s) end ` +
	`local function id(...) return ... end local function noisy(v) print("eval", type(v)) return v end ` +
	`local function try(f, ...) show((function(ok, ...) if ok then return ... end return "failed" end)(pcall(f, ...))) end ` +
	`local function dump(t) local n, sum = 0, 0 for k, v in pairs(t) do n = n + 1 if type(v) == "number" then ` +
	`sum = sum + v * (type(k) == "number" and k or #k) end end show(n, sum, #t, t[1], t[50], t[51]) end ` +
	`local magic = setmetatable({}, {__index = function(_, k) return noisy(k) end, __add = function(_, n) return n end, ` +
	`__concat = function(n) return id(n) end, __call = function(_, ...) return ... end}) ` +
	`local saved, t = {}, {1, 2, x = 3} function t:get(k) return self[k] end g1, g2 = 1, nil local n1, n2, v1, v2 = 1, 2.5, "a", false` + "\n"

// generator writes random Lua 5.1 programs.
type generator struct {
	*rand.Rand
	numbers, values []string // The variables in scope: those that hold numbers, and the rest.
	names           int
	inLoop, varargs bool
}

// faults has a way to reach each kind of fault that gopher-lua has.
var faults = []struct {
	name  string
	write func(*generator) string
}{
	{"multiple assignment", (*generator).multipleAssignment},
	{"and, or into a local", (*generator).logicalAssignment},
	{"shadowing function", (*generator).shadowingFunction},
	{"constructors", (*generator).constructor},
	{"generic for", (*generator).genericFor},
	{"jumps", (*generator).jumps},
	{"closures and break", (*generator).closuresAndBreak},
	{"caught errors", (*generator).caughtError},
	{"error levels", (*generator).errorLevel},
	{"coroutines", (*generator).coroutines},
	{"depth", (*generator).depth},
	{"arithmetic", (*generator).arithmetic},
	{"conversions", (*generator).conversion},
	{"math", (*generator).mathCall},
	{"string.format", (*generator).formatCall},
	{"patterns", (*generator).patternCall},
	{"strings", (*generator).stringCall},
	{"tables", (*generator).tableCalls},
	{"everything", func(g *generator) string { return g.block(3) }},
}

func generate(seed uint64, write func(*generator) string) string {
	g := &generator{
		Rand:    rand.New(rand.NewPCG(seed, 51)),
		numbers: []string{"n1", "n2", "g1", "t.x", "t[1]"},
		values:  []string{"v1", "v2", "g2", "t.y"},
	}
	start := prelude
	if seed%4 == 3 { // Past 256 constants, the compiler has to load them into registers.
		start += "do local _ = {" + g.list(260, 260, ", ", func() string { return "'" + g.fresh() + "'" }) + "} end\n"
	}
	return start + g.list(6, 6, "\n", func() string { return "do " + write(g) + " end " + g.showAll() })
}

func (g *generator) pick(choices ...string) string { return choices[g.IntN(len(choices))] }

func (g *generator) between(low, high int) string { return strconv.Itoa(low + g.IntN(high-low+1)) }

func (g *generator) list(least, most int, separator string, item func() string) string {
	items := make([]string, least+g.IntN(most-least+1))
	for i := range items {
		items[i] = item()
	}
	return strings.Join(items, separator)
}

func (g *generator) fresh() string {
	g.names++
	return "x" + strconv.Itoa(g.names)
}

func (g *generator) showAll() string {
	return "show(" + strings.Join(slices.Concat(g.numbers, g.values), ", ") + ")"
}

// fill picks a template and expands each $ and letter in it.
func (g *generator) fill(depth int, templates ...string) string {
	var out strings.Builder
	for rest := g.pick(templates...); ; rest = rest[1:] {
		plain, after, found := strings.Cut(rest, "$")
		out.WriteString(plain)
		if !found {
			return out.String()
		}
		rest = after
		out.WriteString(g.expand(rest[0], depth-1))
	}
}

func (g *generator) expand(letter byte, depth int) string {
	switch letter {
	case 'n':
		return g.number(depth)
	case 'v':
		return g.value(depth)
	case 'l':
		return g.list(1, 4, ", ", func() string { return g.value(depth) })
	case 'N':
		return g.pick(g.numbers...)
	case 'V':
		return g.pick(g.values...)
	case 'c':
		return g.pick("true", "false", "nil", "1", `"s"`, "not true", "not nil")
	case 'i':
		return g.between(-7, 7)
	case 'k':
		return g.between(1, 4)
	case 'f':
		return g.float()
	case 's':
		return g.subject()
	case 'p':
		return g.pattern()
	case 'b':
		return g.block(depth)
	case 'B':
		defer func(inLoop bool) { g.inLoop = inLoop }(g.inLoop)
		g.inLoop = true
		return g.block(depth)
	case 'F':
		defer func(inLoop, varargs bool) { g.inLoop, g.varargs = inLoop, varargs }(g.inLoop, g.varargs)
		g.inLoop, g.varargs = false, true
		return g.block(depth) + g.fill(2, "", " return", " return $l", " return id($l)", " return (id($l))")
	}
	panic("no expansion for $" + string(letter))
}

// number adds 0 wherever a result could be -0, which gopher-lua does not keep.
func (g *generator) number(depth int) string {
	if depth <= 0 {
		return g.fill(0, "$N", "$N", "$k", "0.1", "0")
	}
	return g.fill(depth, "$N", "($n + $n)", "($n - $n)", "($n * $n % 97)", "($n / $k)", "($n % 0.7)", "(-$n + 0)",
		"($k ^ $k)", "#{$k, $n}", "id($n)", "(id($n, 1))", "noisy($n)", "(($v) and $n or $n)", `("$k" + $n)`, "select('#', $l)")
}

func (g *generator) value(depth int) string {
	if depth <= 0 {
		if g.varargs && g.IntN(4) == 0 {
			return g.pick("...", "(...)")
		}
		return g.fill(0, "$V", "$V", "$N", "$c")
	}
	return g.fill(depth, "$V", "$c", "$n", "$v and $v", "$v or $v", "($v and $v)", "($v or $v)", "not ($v)", "not $V",
		"$n < $n", "$n >= $n", "($v) == ($v)", "($v) ~= $c", `($n .. "" .. $n)`, "id($l)", "(id($l))", "id()", "noisy($v)",
		"t:get('y')", "magic[$k]", "magic + $n", "($n) .. magic", "magic($l)",
		"({$l})[$k]", "({k = $v, $l}).k", "(function() return $V end)()")
}

func (g *generator) block(depth int) string {
	defer func(numbers, values []string) { g.numbers, g.values = numbers, values }(g.numbers, g.values)
	body := g.list(0, 4, " ", func() string { return g.statement(depth) + ";" })
	if g.inLoop && g.IntN(5) == 0 {
		body += g.fill(2, " do break end", " if $v then break end")
	}
	return body
}

func (g *generator) statement(depth int) string {
	switch choice := g.IntN(10); {
	case choice == 0:
		return g.multipleAssignment()
	case choice == 1:
		a, b, c := g.fresh(), g.fresh(), g.fresh()
		statement := "local " + a + ", " + b + ", " + c + g.fill(3, " = $n", " = $n, $l")
		g.numbers, g.values = append(g.numbers, a), append(g.values, b, c)
		return statement
	case choice < 5 || depth <= 0:
		return g.fill(4, "$V = $v", "$V = $l", "$N = $n % 1000", "show($l)", "show($V, $N)",
			"saved[#saved % 5 + 1] = function() $N = $N + 1 return $V, $N end", "if saved[1] then show(saved[#saved]()) end")
	}
	return g.fill(depth, "if $v then $b end", "if $v then $b else $b end", "if $c then $b elseif $v then $b else $b end",
		"for i = 1, $k do $B end", "for i = $k, 1, -1.5 do $B end", "for _ in ipairs{1, 2} do $B end",
		"for _, _ in next, {1, 2} do $B end", "do local n = 0 while n < 2 and ($v) do n = n + 1 $B end end",
		"do local n = 0 repeat n = n + 1 local m = n $B until m > 1 or $v end", "while $c do $B break end", "do $b end",
		"show((function(...) $F end)($l))", "show(pcall(function(...) $F end, $l))",
		"pcall(function(...) do $F end error('x') end)", "show(coroutine.wrap(function(...) $F end)($l))")
}

func (g *generator) multipleAssignment() string {
	return g.fill(2, "$N, $N = $N, $N", "$V, $V, $V = $l", "$N, $V, $N = $n, $v, $n", "$V, $N = $N, $n, $l",
		"do local i, u = 1, {} i, u[i], u = 2, 5, u show(i, u[1], u[2]) end")
}

func (g *generator) logicalAssignment() string {
	return g.fill(3, "v1 = $v and $v", "v2 = ($v or $v) and v2", "v1 = t.none and $v",
		"show((function(a) local b = 7 a = (id(b, a)) return a, b end)($v))",
		"show((function(...) local a, b = 1, 2 a = (...) return a, b end)($l))")
}

func (g *generator) shadowingFunction() string {
	return g.fill(2, "local f = $n local f = function() return f end show(f())", "local function f() return f end show(f())")
}

func (g *generator) constructor() string {
	fields := make([]string, []int{0, 1, 2, 48, 49, 50, 51, 99, 100, 101, 150}[g.IntN(11)])
	for i := range fields {
		fields[i] = g.fill(0, "$k", "$i", "id($k, 9)")
	}
	for i := range g.IntN(3) {
		place := max(len(fields)-g.IntN(3)*g.IntN(30), 0)
		fields = slices.Insert(fields, place, fmt.Sprint("key", i, g.fill(0, " = $k", " = id($k, 8)")))
	}
	return "dump{" + strings.Join(append(fields, g.pick("", "", "id()", "id(5, 6, 7)", "(id(5, 6))")), ", ") + "}"
}

func (g *generator) genericFor() string {
	names := g.pick("a", "a, b", "a, b, c, d")
	return g.fill(1, "do local a, b, c, d = 1, 1, 1, 1 end for "+names+" in "+g.pick(
		"next, {4, 5, 6}", "next, {4, 5, 6}, 1", "next, id({4, 5, 6}, 2)", "id(next), {4, 5}, nil, noisy(1)",
		"id(ipairs)({7, 8})", "id{pairs}[id(1)]{7, 8}", `("a b"):gmatch("%a")`,
	)+" do show("+names+") end")
}

func (g *generator) jumps() string {
	return g.fill(2, "for _, v in ipairs{1, 2, 3} do if $c then show(0) end show(v) end",
		"for _, v in ipairs{1, 2} do local a = $c and $v or v show(a) end", "for _ in ipairs{1, 2} do break end",
		"while false do end", "while $c and false do $B end",
		"local n = 0 repeat if $c then show(n) end n = n + 1 until n > 2",
		"local n = 0 while true do if $c or n > 1 then break end n = n + 1 show(n) end")
}

func (g *generator) closuresAndBreak() string {
	loop, end, _ := strings.Cut(g.pick("for i = 1, 5 do/end", "while true do/end", "repeat/until false", "for _ in pairs{1, 2, 3} do/end"), "/")
	return g.fill(2, "local fs = {} "+loop+" do local own = $n fs[#fs + 1] = function() own = own + 1 return own end "+
		"if #fs == $k then break end end "+end+" local a, b, c, d, e, f = 11, 12, 13, 14, 15, 16 "+
		"for _, get in ipairs(fs) do show(get(), get()) end show(a, b, c, d, e, f)")
}

func (g *generator) caughtError() string {
	return g.fill(2, "local count, leak = 0 local function add() count = count + 1 end "+
		"local function fail() local own = $n leak = function() own = own + 1 return own end add() "+
		g.pick("error('x')", "error({})", "local _ = t.none.none", "string.rep()")+" end "+
		g.pick("pcall(fail)", "xpcall(fail, add)", "xpcall(function() pcall(fail) fail() end, id)", "pcall(table.sort, {2, 1}, fail)")+
		" add() show(count, leak(), leak())")
}

func (g *generator) errorLevel() string {
	return g.fill(1, "local function inner() error("+g.pick(`"m"`, "12.5", "t", "nil", `"100%d"`)+", "+g.between(0, 4)+") end\n"+
		"local function outer()\n"+g.pick("inner()", "return inner()")+" end\nshow(pcall(function()\nouter() end))")
}

func (g *generator) coroutines() string {
	return g.fill(2, "local co co = coroutine.create(function(...) local a, b, c = coroutine.yield(...) show(a, b, c, coroutine.status(co), "+
		"coroutine.running() == co, coroutine.wrap(function() return coroutine.status(co) end)()) "+
		g.pick("return coroutine.yield($l)", "error({})", "return")+" end) "+
		"for _ = 1, 4 do show(coroutine.resume(co, $l)) show(coroutine.status(co)) end",
		"local f = coroutine.wrap(function() coroutine.yield() error('m') end) show(f()) show(pcall(f)) show(pcall(f))")
}

func (g *generator) depth() string {
	return g.fill(0, "", "", "", "local function f(n) if n == 0 then return 0 end return 1 + f(n - 1) end show(f($k000))",
		"local u = {} for i = 1, $k500 do u[i] = i end show(#table.concat(u, ','), select('#', unpack(u)))")
}

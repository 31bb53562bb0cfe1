package lua51

import "strconv"

func (g *generator) float() string {
	if g.IntN(2) == 0 {
		return g.pick("1", "2", "3", "10", "0.1", "0.5", "1000", "(-3)", "(-0.25)", "1e14", "1e15", "2^53", "1e-5", "1e100", "(1/3)", "0x1F", "0010")
	}
	return "(" + strconv.FormatFloat(g.NormFloat64(), 'f', 1+g.IntN(17), 64) + "1e" + g.between(-6, 6) + ")"
}

func (g *generator) subject() string {
	return `"` + g.list(0, 8, "", func() string {
		return g.pick("a", "a", "b", "ab", "B", "1", "23", " ", "(", ")", ".", "-", "]", "%", "^", `\n`, `\200`, "é")
	}) + `"`
}

func (g *generator) pattern() string {
	item := func() string {
		return g.pick("a", "b", ".", ".", "%a", "%d", "%S", "%w", "%p", "%u", "%L", "%x", "%c", "%.", "[ab]", "[^a]", "[a-c1]", "[%d.-]", "[]]", "[^]%s]") +
			g.pick("", "", "*", "+", "-", "?")
	}
	return `"` + g.pick("", "", "", "^") + g.list(0, 3, "", func() string {
		if g.IntN(12) == 0 {
			return g.pick("%1", "%b()", "%f[%w]", "%f[%W]", "()", "(", ")", "[", "%", "^", "$", "*")
		}
		return g.pick(item(), item(), "("+item()+")", "("+item()+"("+item()+"))")
	}) + g.pick("", "", "", "$") + `"`
}

func (g *generator) arithmetic() string {
	return g.fill(0, "show($f % $f + 0, id($f) % $f + 0, $f % math.huge)", "show($f ^ $i + 0, 2 ^ id($i), 10 ^ $i == 10 ^ id(3))",
		"show(math.floor(($k * $k) ^ 3 ^ 1), (8 * $k) ^ (1 / 3), $f * $f / $f - $f)", "for i = '$k', id('5'), ' 0x2 ' do show(i) end",
		"for i = $k, 0, -0.7 do show(i) end")
}

func (g *generator) conversion() string {
	text := `"` + g.list(1, 3, "", func() string {
		return g.pick("0", "1", "10", "7", "0x", "f", "e", "e2", ".", "-", "+", " ", "_", "0b", "0o", `\t`, `\r`)
	}) + `"`
	return g.fill(0, "show($f .. '', tostring($f), table.concat({$f, $f}, $f), string.len($f), ('x'):rep('$k'))",
		"show(tonumber("+text+"), tonumber('$k$k', "+g.pick("2", "8", "16", "36")+"))",
		"try(function() return "+text+" + 1, 2 * "+text+" + 0, "+text+" % 5, -"+text+" + 0, math.abs("+text+") end)")
}

func (g *generator) mathCall() string {
	return g.fill(0, "show(math.huge, -math.huge, math.floor(math.log10(10 ^ ($k * $k))))",
		"show(math."+g.pick("floor", "ceil", "abs", "sqrt", "exp", "log", "log10", "deg", "rad")+"($f) + 0)",
		"show(math."+g.pick("max", "min", "fmod", "pow")+"($f, $f) + 0)", "show(math.modf($f) + 0, math.frexp($f))",
		"math.randomseed($k) local r = math.random(1000) math.randomseed(9) r = math.random() math.randomseed(9) show(r == math.random())")
}

func (g *generator) formatCall() string {
	spec := "%" + g.list(0, 2, "", func() string { return g.pick("-", "+", " ", "#", "0") }) + g.pick("", "", "3", "12") + g.pick("", "", ".0", ".2", ".17")
	return g.fill(0, `try(string.format, "<`+spec+g.pick("e", "E", "f", "g", "G")+`>", `+g.pick("$f", "$f", "0", "1/0", "'2.5'")+")",
		`try(string.format, "<`+spec+g.pick("d", "i")+`>%%", $i * 37.5)`, `try(string.format, "`+spec+g.pick("x", "X", "o", "u")+`", $k * 99 - 99)`,
		`try(string.format, "`+spec+`s %q %s %3c", $s, $s, $f, 200)`, `try(string.format, "`+g.pick("%d", "%s", "%y", "%")+`"`+g.pick("", ", {}", ", 'x'")+")")
}

func (g *generator) patternCall() string {
	return g.fill(0, "try(string.find, $s, $p)", "try(string.find, $s, $p, $i)", "try(string.find, $s, 'a.', $i, true)",
		"try(string.match, $s, $p)", "try(string.match, $s, $p, $i)",
		"try(function() local f = string.gmatch($s, $p) for _ = 1, 4 do show(f()) end end)",
		"try(string.gsub, $s, $p, "+g.pick(`"<%0>"`, `"%1%%"`, `"%2"`, `""`, "0.1 + 0.2", "{a = 1, b = false, [1] = 'p'}", "id", "function() end")+g.pick("", ", $i")+")")
}

func (g *generator) stringCall() string {
	return g.fill(0, "try(string.sub, $s, $i, $i)", "try(string.sub, $s, $i)", "try(string.byte, $s, $i, $i)", "try(string.byte, $s, $i)",
		"try(string.byte, $s)", "try(string.rep, $s, $i)", "try(string.char, $i * 40 + 1, 65)", "show($s < $s, $s <= $s)",
		"try(string."+g.pick("upper", "lower", "reverse", "len")+", $s)")
}

func (g *generator) tableCalls() string {
	return "local u = {" + g.list(0, 12, ", ", func() string { return g.between(1, 9) }) + "} " + g.list(1, 6, " ", func() string {
		return g.fill(0, "table.insert(u, $i)", "table.insert(u, math.min($k, #u + 1), $i)", "show(table.remove(u))", "show(table.remove(u, $i))",
			"u[#u + 1] = $k", "u[#u] = nil", "table.sort(u)", "table.sort(u, function(a, b) return a % 3 < b % 3 end)",
			"show(unpack(u, $i, $i))", "try(select, $i, unpack(u))", "try(table.concat, u, '-', $k, $k)", "show(table.maxn(u))",
			"do local w, n = {1, 2, 3, a = 1, b = 2}, 0 for k in pairs(w) do n = n + 1 if k == 3 then table.remove(w) end end show(n) end",
			"do local w = {1, 2, 3} w[$k0] = 1 show(#w, #{1, nil, $k}, #{id(nil, $k)}) end")
	}) + " show(#u, unpack(u))"
}

print(tonumber("0x10"), tonumber("1e1"), tonumber(" 5 "), tonumber(""), tonumber("1 2"), tonumber("0x"), tonumber("1_0"), tonumber("0b1"))
print(tonumber("ff", 16), tonumber("0xff", 16), tonumber("z", 36), tonumber("8", 8), tonumber(11, 2), tonumber(nil), tonumber("1e999"))
for i = 0, 22 do assert(math.log10(10 ^ i) == i and math.log10(tonumber("1e-" .. i)) == -i, i) end
print(math.log(1), math.exp(0), math.log(0), math.exp(1000), math.exp(-1000), math.log(math.exp(1)) == 1, math.modf(1 / 0))
print(math.acos(0.99999999), math.asin(0.99999999), math.acos(-1) == math.pi, math.acos(1), math.asin(-1))
print(math.fmod(-7, 3), math.ldexp(1, 10), math.floor(-0.5), math.max(1, "3"), math.deg(math.pi), math.rad(180) == math.pi)
print(("%5s|%-5s|%.2s|%5.1f|%d|%g|%g|%e"):format("é", "a", "abc", 2.25, 3.9, 1e20, 0.1, 1))
print(("%q"):format('a\0b\r\n"\\'), ("%d %x"):format(2 ^ 53, 2 ^ 40), ("%5s"):format(1 / 3))
print(("hello world"):gsub("o", "0", 1))
print(("abc"):gsub("", "-"))
print(("a b"):gsub("%w*", "<%0>"))
print(("f(a(b)c) d"):match("%b()"), ("THE (quick) fox"):find("%f[%a]%l+"))
print(("abc"):find("", 10), ("abc"):find("b", -2), ("a.b"):find(".", 1, true), ("abab"):match("(ab)%1"), ("a\0b"):find("%z"))
for k, v in ("a=1, b=2"):gmatch("(%w+)=(%w+)") do print(k, v) end
local t = { 1, 2, 3 }
table.insert(t, 7, "x")
print(t[7], t[4], table.maxn(t), table.remove({}), select("#", table.remove({})), table.getn { 1, 2 })
table.foreachi({ "a", "b" }, print)
table.foreach({ k = "v" }, print)
print(pcall(table.sort, { 3, 1, 2, 4, 5 }, function() return true end) == false)
print(assert(1, 2, 3))
print(xpcall(function() error({ code = 7 }) end, function(e) return e.code end))
print(xpcall(function() return 1, 2 end, print))
print(coroutine.running(), type(coroutine.create(function() end)), next({}), rawget({ 5 }, 1), _VERSION)
local outer
outer = coroutine.create(function() print(coroutine.resume(outer)) return coroutine.wrap(function() return coroutine.resume(outer) end)() end)
print(coroutine.resume(outer))

-- A list that is longer than gopher-lua's slice.
local long = {}
for i = 1, 2 ^ 20 + 5 do long[i] = i end
table.insert(long, "last")
local count = 0
for _ in pairs(long) do count = count + 1 end
print(#long, count, table.remove(long), unpack(long, 2 ^ 20 - 1, 2 ^ 20 + 1))
do
  local globals, other = getfenv(0), { marker = "other", tostring = tostring }
  print(select("#", setfenv(0, other)), getfenv(0) == other, getfenv(1) == globals, loadstring("return marker")(), marker)
  setfenv(0, globals)
  print(loadstring("return marker")(), pcall(table.setn, {}, 3))
end

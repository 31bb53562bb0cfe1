#!/usr/bin/env lua
--[= not a long comment
print(0010, 0xff, 1e999, -1e999, .5, 3., 1e15, 2^53, 1e-5, "\065\10\\\'\q", [==[
a]]b]==])
do local goto = { goto = 1 }; function goto:goto() return 2 end; print(goto:goto(), next(goto) == "goto") end
print(1 % 0.1, -5 % 3, 5 % -3, 5.5 % 2, 8 ^ (1 / 3) == 2, 10 ^ -5 == 1e-5, 10 ^ 22 == 1e22, -2 ^ 2, (-2) ^ 3, 0 ^ 0)

-- Varargs, and the table "arg" of Lua 5.0.
local function old(...) return arg end
local function viaTail(...) return old(...) end
print(viaTail(1, nil, 3).n, old().n, select(-1, 1, 2, 3), (select("#", nil, nil)))
local function packed(...) return { n = select("#", ...), ... } end
print(packed(1, nil, 3).n, #packed(1, nil, 3), unpack { pcall(error) })

-- Lengths with holes.
local function assigned(...) local t = {} for _, k in ipairs { ... } do t[k] = true end return #t end
print(assigned(2), assigned(5), assigned(1, 2, 4), assigned(1, 2, 3, 10), assigned(1, 3), assigned(3, 2, 1), assigned(1e7))
print(#{ nil }, #{ nil, 2 }, #{ 1, nil, 3 }, #{ 1, nil, 3, nil }, #{ 1, 2, nil }, #{ nil, nil, 3 }, #{ n = 1 })
local list = {}
for i = 1, 10 do list[i] = i end
list[5] = nil
print(#list)

-- Metamethods.
local meta = {}
for _, event in ipairs { "add", "sub", "mul", "div", "mod", "pow", "concat" } do
  meta["__" .. event] = function(a, b) return event .. ":" .. type(a) .. "," .. type(b) end
end
meta.__unm = function() return "unm" end
meta.__len = function() return 99 end
meta.__call = function(_, a, b) return b, a end
meta.__lt = function() return 1 end
meta.__eq = function() return 1 end
meta.__tostring = function() return "object" end
local o, p = setmetatable({}, meta), setmetatable({}, meta)
print(o + 1, "1" - o, "x" * o, 1 / o, o % 1, "2" ^ o, -o, #o, o)
print(1 .. 2 .. o, o .. 1 .. 2, "a" .. o .. "b" .. 0.1, o < p, o <= p, o == p, o ~= p, rawequal(o, p), o(1, 2))
print(pcall(o, 1, 2))
print(getmetatable(setmetatable({}, { __metatable = "mine" })), getmetatable("").__index == string)

-- Operators do not depend on the environment.
local function bare(a) return a .. #a .. 7 % 4 .. 2 ^ 3, unknown end
print(setfenv(bare, { unknown = 1 })("x"))
print((function() setfenv(1, { y = 5 }) return y end)(), getfenv() == _G, getfenv(print) == _G)

-- Endless tail calls take no stack, and endless recursion can be caught.
local function spin(n) if n == 0 then error("done") end return spin(n - 1) end
print(pcall(spin, 1e5))
local function sink() return 1 + sink() end
print(pcall(sink))

-- Constructors past the 511th batch, and functions with many constants.
local big = loadstring("return {" .. ("7, "):rep(200) .. "k = 1, ...}")(8, 9)
print(#big, big[200], big[202], big.k)
for i = 1, 25600 do big[i] = (-1) ^ i * (i + 0.5) end
big = loadstring("return {" .. table.concat(big, ",") .. "}")()
print(#big, big[1], big[25549], big[25550], big[25551], big[25600])
local fields = {}
for i = 1, 300 do fields[i] = "k" .. i .. " = " .. i + 0.5 end
print(loadstring("local t = {" .. table.concat(fields, ",") .. "} function t:m(a) return self.k300 % a .. 'z' end t.q = t:m(7) return t.q")())
local pieces = { "local a, b = 1, 2 ", "a, b = b, a ", "return a, b" }
print(load(function() return table.remove(pieces, 1) end)())

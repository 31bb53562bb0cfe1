package lua51

import (
	"slices"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/airtime/airtime/scripting/internal/lua51/vm"
)

func (s *State) openString() {
	t := s.open("string", library{
		{"byte", s.stringByte},
		{"char", s.stringChar},
		{"find", s.find},
		{"format", s.format},
		{"gfind", s.gmatch},
		{"gmatch", s.gmatch},
		{"gsub", s.gsub},
		{"len", func(L *lua.LState) int { return push(L, lua.LNumber(len(s.checkText(L, 1)))) }},
		{"lower", s.changeCase('A', 'Z')},
		{"match", s.match},
		{"rep", s.rep},
		{"reverse", s.reverse},
		{"sub", s.sub},
		{"upper", s.changeCase('a', 'z')},
	})
	meta := s.L.CreateTable(0, 1+len(vm.StringArithmetic))
	meta.RawSetString("__index", t)
	for _, handler := range vm.StringArithmetic {
		// Having no environment marks these as operators.
		meta.RawSetString(handler.Event, &lua.LFunction{IsG: true, GFunction: handler.Function})
	}
	s.L.SetMetatable(lua.LString(""), meta)
}

// fromStart turns a position that may count from the end into one that does not.
func fromStart(text string, position int) int {
	if position < 0 {
		return max(position+len(text)+1, 0)
	}
	return position
}

func substring(text string, first, last int) string {
	first, last = max(fromStart(text, first), 1), min(fromStart(text, last), len(text))
	if first > last {
		return ""
	}
	return text[first-1 : last]
}

func (s *State) sub(L *lua.LState) int {
	return push(L, lua.LString(substring(s.checkText(L, 1), s.checkInt(L, 2), s.optInt(L, 3, -1))))
}

func (s *State) stringByte(L *lua.LState) int {
	text, first := s.checkText(L, 1), s.optInt(L, 2, 1)
	text = substring(text, first, s.optInt(L, 3, first))
	reserve(L, len(text))
	for i := range len(text) {
		L.Push(lua.LNumber(text[i]))
	}
	return len(text)
}

func (s *State) stringChar(L *lua.LState) int {
	text := make([]byte, L.GetTop())
	for i := range text {
		code := s.checkInt(L, i+1)
		if code < 0 || code > 255 {
			s.badArgument(i+1, "invalid value")
		}
		text[i] = byte(code)
	}
	return push(L, lua.LString(text))
}

// changeCase works on ASCII alone: Go's functions would rewrite other bytes.
func (s *State) changeCase(first, last byte) lua.LGFunction {
	return func(L *lua.LState) int {
		text := []byte(s.checkText(L, 1))
		for i, c := range text {
			if c >= first && c <= last {
				text[i] ^= 'a' - 'A'
			}
		}
		return push(L, lua.LString(text))
	}
}

// rep takes the separator of Lua 5.2, which 5.1 would silently ignore.
func (s *State) rep(L *lua.LState) int {
	text, count, separator := s.checkText(L, 1), s.checkInt(L, 2), s.optText(L, 3, "")
	if count <= 0 {
		return push(L, lua.LString(""))
	}
	vm.CheckSize(L, float64(count)*float64(len(text)+len(separator)))
	repeated := strings.Repeat(text+separator, count)
	return push(L, lua.LString(repeated[:len(repeated)-len(separator)]))
}

func (s *State) reverse(L *lua.LState) int {
	text := []byte(s.checkText(L, 1))
	slices.Reverse(text)
	return push(L, lua.LString(text))
}

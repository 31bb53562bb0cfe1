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
		{"len", func(ls *lua.LState) int { return push(ls, lua.LNumber(len(s.checkText(ls, 1)))) }},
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

func (s *State) sub(ls *lua.LState) int {
	return push(ls, lua.LString(substring(s.checkText(ls, 1), s.checkInt(ls, 2), s.optInt(ls, 3, -1))))
}

func (s *State) stringByte(ls *lua.LState) int {
	text, first := s.checkText(ls, 1), s.optInt(ls, 2, 1)
	text = substring(text, first, s.optInt(ls, 3, first))
	reserve(ls, len(text))
	for i := range len(text) {
		ls.Push(lua.LNumber(text[i]))
	}
	return len(text)
}

func (s *State) stringChar(ls *lua.LState) int {
	text := make([]byte, ls.GetTop())
	for i := range text {
		code := s.checkInt(ls, i+1)
		if code < 0 || code > 255 {
			s.badArgument(i+1, "invalid value")
		}
		text[i] = byte(code)
	}
	return push(ls, lua.LString(text))
}

// changeCase works on ASCII alone: Go's functions would rewrite other bytes.
func (s *State) changeCase(first, last byte) lua.LGFunction {
	return func(ls *lua.LState) int {
		text := []byte(s.checkText(ls, 1))
		for i, c := range text {
			if c >= first && c <= last {
				text[i] ^= 'a' - 'A'
			}
		}
		return push(ls, lua.LString(text))
	}
}

// rep takes the separator of Lua 5.2, which 5.1 would silently ignore.
func (s *State) rep(ls *lua.LState) int {
	text, count, separator := s.checkText(ls, 1), s.checkInt(ls, 2), s.optText(ls, 3, "")
	if count <= 0 {
		return push(ls, lua.LString(""))
	}
	vm.CheckSize(ls, float64(count)*float64(len(text)+len(separator)))
	repeated := strings.Repeat(text+separator, count)
	return push(ls, lua.LString(repeated[:len(repeated)-len(separator)]))
}

func (s *State) reverse(ls *lua.LState) int {
	text := []byte(s.checkText(ls, 1))
	slices.Reverse(text)
	return push(ls, lua.LString(text))
}

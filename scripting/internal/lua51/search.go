package lua51

import (
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/airtime/airtime/scripting/internal/lua51/pattern"
	"github.com/airtime/airtime/scripting/internal/lua51/vm"
)

// matcher takes the subject and the pattern from the first two arguments.
func (s *State) matcher(ls *lua.LState) *pattern.Matcher {
	return &pattern.Matcher{
		Subject: s.checkText(ls, 1),
		Pattern: s.checkText(ls, 2),
		Poll:    s.checkContext,
		Fail:    func(message string) { s.throw(position(s.current.where()) + message) },
	}
}

// capture is capture i of the last match. With none, capture 0 is the whole match.
func capture(m *pattern.Matcher, i int) lua.LValue {
	c := m.Capture(i)
	if c.IsPosition {
		return lua.LNumber(c.Start + 1)
	}
	return lua.LString(m.Subject[c.Start:c.End])
}

func pushCaptures(ls *lua.LState, m *pattern.Matcher, atLeast int) int {
	count := max(m.Captures(), atLeast)
	for i := range count {
		ls.Push(capture(m, i))
	}
	return count
}

// startOf is the offset that the third argument gives.
func (s *State) startOf(ls *lua.LState, subject string) int {
	return min(max(fromStart(subject, s.optInt(ls, 3, 1))-1, 0), len(subject))
}

func (s *State) find(ls *lua.LState) int {
	m := s.matcher(ls)
	from := s.startOf(ls, m.Subject)
	if lua.LVAsBool(ls.Get(4)) || !strings.ContainsAny(m.Pattern, "^$*+?.([%-") {
		if i := strings.Index(m.Subject[from:], m.Pattern); i >= 0 {
			return push(ls, lua.LNumber(from+i+1), lua.LNumber(from+i+len(m.Pattern)))
		}
	} else if m.Find(from, m.CutAnchor()) {
		return push(ls, lua.LNumber(m.Start+1), lua.LNumber(m.End)) + pushCaptures(ls, m, 0)
	}
	return push(ls, lua.LNil)
}

func (s *State) match(ls *lua.LState) int {
	if m := s.matcher(ls); m.Find(s.startOf(ls, m.Subject), m.CutAnchor()) {
		return pushCaptures(ls, m, 1)
	}
	return push(ls, lua.LNil)
}

func (s *State) gmatch(ls *lua.LState) int {
	m := s.matcher(ls)
	from := s.startOf(ls, m.Subject) // Lua 5.4's argument, which 5.1 would silently ignore.
	return push(ls, ls.NewFunction(func(ls *lua.LState) int {
		if !m.Find(from, false) {
			return 0
		}
		from = max(m.End, m.Start+1)
		return pushCaptures(ls, m, 1)
	}))
}

func (s *State) gsub(ls *lua.LState) int {
	m := s.matcher(ls)
	replacement, limit := ls.Get(3), s.optInt(ls, 4, len(m.Subject)+1)
	if text, ok := vm.ToText(replacement); ok {
		replacement = lua.LString(text)
	} else if kind := replacement.Type(); kind != lua.LTTable && kind != lua.LTFunction {
		s.badArgument(3, "string/function/table expected")
	}
	anchored := m.CutAnchor()
	if anchored {
		limit = min(limit, 1)
	}
	var out strings.Builder
	count, copied := 0, 0
	for from := 0; count < limit && m.Find(from, anchored); from = max(m.End, m.Start+1) {
		out.WriteString(m.Subject[copied:m.Start])
		substitute(ls, &out, m, replacement)
		count, copied = count+1, m.End
	}
	out.WriteString(m.Subject[copied:])
	return push(ls, lua.LString(out.String()), lua.LNumber(count))
}

func substitute(ls *lua.LState, out *strings.Builder, m *pattern.Matcher, replacement lua.LValue) {
	var value lua.LValue
	switch replacement := replacement.(type) {
	case lua.LString:
		expand(ls, out, m, string(replacement))
		return
	case *lua.LTable:
		value = ls.GetTable(replacement, capture(m, 0))
	default:
		ls.Push(replacement)
		ls.Call(pushCaptures(ls, m, 1), 1)
		value = ls.Get(-1)
		ls.Pop(1)
	}
	text, ok := vm.ToText(value)
	if lua.LVIsFalse(value) {
		text = m.Subject[m.Start:m.End]
	} else if !ok {
		ls.RaiseError("invalid replacement value (a %s)", value.Type())
	}
	vm.CheckSize(ls, float64(out.Len()+len(text)))
	out.WriteString(text)
}

func expand(ls *lua.LState, out *strings.Builder, m *pattern.Matcher, template string) {
	for i := 0; i < len(template); i++ {
		text := template[i : i+1]
		if text == "%" {
			i++
			if i == len(template) { // Lua 5.1 would write a zero byte.
				ls.RaiseError("%s", "invalid use of '%' in replacement string: write '%%' for a percent sign")
			}
			text = template[i : i+1]
			if text == "0" {
				text = m.Subject[m.Start:m.End]
			} else if text[0] >= '1' && text[0] <= '9' {
				text, _ = vm.ToText(capture(m, int(text[0]-'1')))
			}
		}
		vm.CheckSize(ls, float64(out.Len()+len(text)))
		out.WriteString(text)
	}
}

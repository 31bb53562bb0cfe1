package lua51

import (
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/airtime/airtime/scripting/internal/lua51/vm"
)

func (s *State) openTable() {
	s.open("table", library{
		{"concat", s.tableConcat},
		{"foreach", s.foreach},
		{"foreachi", s.foreachi},
		{"getn", func(L *lua.LState) int { return push(L, lua.LNumber(vm.Length(s.checkTable(L, 1)))) }},
		{"insert", s.insert},
		{"maxn", s.maxn},
		{"pack", tablePack},
		{"remove", s.remove},
		{"sort", s.sort},
		{"unpack", s.unpack},
	})
}

func (s *State) tableConcat(L *lua.LState) int {
	t, separator := s.checkTable(L, 1), s.optText(L, 2, "")
	var joined strings.Builder
	for i, last := s.optInt(L, 3, 1), s.optInt(L, 4, vm.Length(t)); i <= last; i++ {
		text, ok := vm.ToText(vm.Item(t, i))
		if !ok {
			L.RaiseError("invalid value (%s) at index %d in table for 'concat'", vm.Item(t, i).Type(), i)
		}
		vm.CheckSize(L, float64(joined.Len()+len(text)+len(separator)))
		joined.WriteString(text)
		if i < last {
			joined.WriteString(separator)
		}
	}
	return push(L, lua.LString(joined.String()))
}

func (s *State) foreach(L *lua.LState) int {
	t, visit := s.checkTable(L, 1), s.checkType(L, 2, lua.LTFunction)
	for k, v := t.Next(lua.LNil); k != lua.LNil; k, v = t.Next(k) {
		if result := call(L, visit, k, v); result != lua.LNil {
			return push(L, result)
		}
	}
	return 0
}

func (s *State) foreachi(L *lua.LState) int {
	t, visit := s.checkTable(L, 1), s.checkType(L, 2, lua.LTFunction)
	for i := range vm.Length(t) {
		if result := call(L, visit, lua.LNumber(i+1), vm.Item(t, i+1)); result != lua.LNil {
			return push(L, result)
		}
	}
	return 0
}

func (s *State) insert(L *lua.LState) int {
	const lowest = -1 << 20 // Every place between this and the end is shifted.
	t := s.checkTable(L, 1)
	end := vm.Length(t) + 1
	place := end
	if L.GetTop() == 3 {
		place = s.checkInt(L, 2)
	} else if L.GetTop() != 2 {
		L.RaiseError("wrong number of arguments to 'insert'")
	}
	if place < lowest {
		s.badArgument(2, "position out of bounds")
	}
	for i := end; i > place; i-- {
		t.RawSetInt(i, vm.Item(t, i-1))
	}
	t.RawSetInt(place, L.Get(-1))
	return 0
}

// remove leaves a nil behind. Shortening the slice would make next skip a key.
func (s *State) remove(L *lua.LState) int {
	t := s.checkTable(L, 1)
	last := vm.Length(t)
	place := s.optInt(L, 2, last)
	if place < 1 || place > last {
		return 0
	}
	L.Push(vm.Item(t, place))
	for i := place; i < last; i++ {
		t.RawSetInt(i, vm.Item(t, i+1))
	}
	t.RawSetInt(last, lua.LNil)
	return 1
}

func (s *State) maxn(L *lua.LState) int {
	t, largest := s.checkTable(L, 1), lua.LNumber(0)
	for k, _ := t.Next(lua.LNil); k != lua.LNil; k, _ = t.Next(k) {
		if n, ok := k.(lua.LNumber); ok {
			largest = max(largest, n)
		}
	}
	return push(L, largest)
}

func tablePack(L *lua.LState) int {
	t := vm.Pack(L)
	t.RawSetString("n", lua.LNumber(L.GetTop()))
	return push(L, t)
}

func (s *State) unpack(L *lua.LState) int {
	t := s.checkTable(L, 1)
	first, last := s.optInt(L, 2, 1), s.optInt(L, 3, vm.Length(t))
	count := max(last-first+1, 0)
	reserve(L, count)
	for i := range count {
		L.Push(vm.Item(t, first+i))
	}
	return count
}

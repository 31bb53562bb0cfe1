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
		{"getn", func(ls *lua.LState) int { return push(ls, lua.LNumber(vm.Length(s.checkTable(ls, 1)))) }},
		{"insert", s.insert},
		{"maxn", s.maxn},
		{"pack", tablePack},
		{"remove", s.remove},
		{"setn", s.setn},
		{"sort", s.sort},
		{"unpack", s.unpack},
	})
}

// setn is left over from Lua 5.0, and fails in 5.1 too.
func (s *State) setn(ls *lua.LState) int {
	s.checkTable(ls, 1)
	s.throw(s.place(1) + "'setn' is obsolete")
	return 0
}

func (s *State) tableConcat(ls *lua.LState) int {
	t, separator := s.checkTable(ls, 1), s.optText(ls, 2, "")
	var joined strings.Builder
	for i, last := s.optInt(ls, 3, 1), s.optInt(ls, 4, vm.Length(t)); i <= last; i++ {
		text, ok := vm.ToText(vm.Item(t, i))
		if !ok {
			ls.RaiseError("invalid value (%s) at index %d in table for 'concat'", vm.Item(t, i).Type(), i)
		}
		vm.CheckSize(ls, float64(joined.Len()+len(text)+len(separator)))
		joined.WriteString(text)
		if i < last {
			joined.WriteString(separator)
		}
	}
	return push(ls, lua.LString(joined.String()))
}

func (s *State) foreach(ls *lua.LState) int {
	t, visit := s.checkTable(ls, 1), s.checkType(ls, 2, lua.LTFunction)
	for k, v := t.Next(lua.LNil); k != lua.LNil; k, v = t.Next(k) {
		if result := call(ls, visit, k, v); result != lua.LNil {
			return push(ls, result)
		}
	}
	return 0
}

func (s *State) foreachi(ls *lua.LState) int {
	t, visit := s.checkTable(ls, 1), s.checkType(ls, 2, lua.LTFunction)
	for i := range vm.Length(t) {
		if result := call(ls, visit, lua.LNumber(i+1), vm.Item(t, i+1)); result != lua.LNil {
			return push(ls, result)
		}
	}
	return 0
}

func (s *State) insert(ls *lua.LState) int {
	const lowest = -1 << 20 // Every place between this and the end is shifted.
	t := s.checkTable(ls, 1)
	end := vm.Length(t) + 1
	place := end
	if ls.GetTop() == 3 {
		place = s.checkInt(ls, 2)
	} else if ls.GetTop() != 2 {
		ls.RaiseError("wrong number of arguments to 'insert'")
	}
	if place < lowest {
		s.badArgument(2, "position out of bounds")
	}
	for i := end; i > place; i-- {
		t.RawSetInt(i, vm.Item(t, i-1))
	}
	t.RawSetInt(place, ls.Get(-1))
	return 0
}

// remove leaves a nil behind. Shortening the slice would make next skip a key.
func (s *State) remove(ls *lua.LState) int {
	t := s.checkTable(ls, 1)
	last := vm.Length(t)
	place := s.optInt(ls, 2, last)
	if place < 1 || place > last {
		return 0
	}
	ls.Push(vm.Item(t, place))
	for i := place; i < last; i++ {
		t.RawSetInt(i, vm.Item(t, i+1))
	}
	t.RawSetInt(last, lua.LNil)
	return 1
}

func (s *State) maxn(ls *lua.LState) int {
	t, largest := s.checkTable(ls, 1), lua.LNumber(0)
	for k, _ := t.Next(lua.LNil); k != lua.LNil; k, _ = t.Next(k) {
		if n, ok := k.(lua.LNumber); ok {
			largest = max(largest, n)
		}
	}
	return push(ls, largest)
}

func tablePack(ls *lua.LState) int {
	t := vm.Pack(ls)
	t.RawSetString("n", lua.LNumber(ls.GetTop()))
	return push(ls, t)
}

func (s *State) unpack(ls *lua.LState) int {
	t := s.checkTable(ls, 1)
	first, last := s.optInt(ls, 2, 1), s.optInt(ls, 3, vm.Length(t))
	count := max(last-first+1, 0)
	reserve(ls, count)
	for i := range count {
		ls.Push(vm.Item(t, first+i))
	}
	return count
}

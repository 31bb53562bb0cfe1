package vm

import (
	"math/bits"
	"reflect"

	lua "github.com/yuin/gopher-lua"
)

// gopher-lua stores every whole key below MaxArrayIndex in a slice, however
// sparse, so the default lets one assignment take a gigabyte. The setting is
// process-wide, and is never written again.
func init() { lua.MaxArrayIndex = 1 << 20 }

var arrayField = fieldIndex(reflect.TypeFor[lua.LTable](), "array")

// Item is t[i] without metamethods. LTable.RawGetInt misses keys outside the slice.
func Item(t *lua.LTable, i int) lua.LValue {
	if i > 0 && i < lua.MaxArrayIndex {
		return t.RawGetInt(i)
	}
	return t.RawGetH(lua.LNumber(i))
}

// Length is #t. Where t has holes any border is a legal answer; this searches
// as Lua 5.1 does, so that it picks the same one in the common cases.
func Length(t *lua.LTable) int {
	array := reflect.ValueOf(t).Elem().Field(arrayField)
	size := array.Len()
	if size == 0 {
		return 0
	}
	// Constructors leave no spare room. Lua grows other tables in powers of two,
	// and only while they are half full.
	if size != array.Cap() {
		size = 1 << bits.Len(uint(size-1))
		if Item(t, 1) == lua.LNil && Item(t, size/2) == lua.LNil {
			return 0
		}
	}
	present, absent := 0, size
	if Item(t, size) != lua.LNil {
		present, absent = size, size+1
		for absent < 1<<30 && Item(t, absent) != lua.LNil {
			present, absent = absent, 2*absent
		}
	}
	for absent-present > 1 {
		if middle := present + (absent-present)/2; Item(t, middle) == lua.LNil {
			absent = middle
		} else {
			present = middle
		}
	}
	return present
}

// Pack is {...} for a Go function's arguments.
func Pack(ls *lua.LState) *lua.LTable {
	t := ls.CreateTable(ls.GetTop(), 0)
	for i := 1; i <= ls.GetTop(); i++ {
		t.RawSetInt(i, ls.Get(i))
	}
	return t
}

func pack(ls *lua.LState) int {
	ls.Push(Pack(ls))
	return 1
}

// extend takes a new table, its number of list items, and further items.
func extend(ls *lua.LState) int {
	head, count := ls.CheckTable(1), ls.CheckInt(2)
	t := ls.CreateTable(count+ls.GetTop()-2, 0)
	for k, v := head.Next(lua.LNil); k != lua.LNil; k, v = head.Next(k) {
		t.RawSet(k, v)
	}
	for i := 3; i <= ls.GetTop(); i++ {
		t.RawSetInt(count+i-2, ls.Get(i))
	}
	ls.Push(t)
	return 1
}

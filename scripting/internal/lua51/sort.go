package lua51

import (
	lua "github.com/yuin/gopher-lua"

	"github.com/airtime/airtime/scripting/internal/lua51/vm"
)

// sorter is quicksort on a median of three. It compares and swaps in the order
// that Lua 5.1 does, so that ties end up in the same places, whatever Go's version.
type sorter struct {
	state      *State
	L          *lua.LState
	table      *lua.LTable
	comparator lua.LValue
}

func (s *State) sort(ls *lua.LState) int {
	q := sorter{s, ls, s.checkTable(ls, 1), ls.Get(2)}
	if q.comparator != lua.LNil {
		s.checkType(ls, 2, lua.LTFunction)
	}
	q.sort(1, vm.Length(q.table))
	return 0
}

func (q sorter) at(i int) lua.LValue { return vm.Item(q.table, i) }

func (q sorter) less(a, b lua.LValue) bool {
	if q.comparator == lua.LNil {
		return q.L.LessThan(a, b)
	}
	return lua.LVAsBool(call(q.L, q.comparator, a, b))
}

func (q sorter) swap(i, j int) {
	a, b := q.at(i), q.at(j)
	q.table.RawSetInt(i, b)
	q.table.RawSetInt(j, a)
}

// order swaps two items if they are the wrong way round, and says whether it did.
func (q sorter) order(i, j int) bool {
	wrong := q.less(q.at(j), q.at(i))
	if wrong {
		q.swap(i, j)
	}
	return wrong
}

func (q sorter) sort(low, high int) {
	for low < high {
		q.order(low, high)
		if high-low == 1 {
			return
		}
		middle := (low + high) / 2
		if !q.order(low, middle) {
			q.order(middle, high)
		}
		if high-low == 2 {
			return
		}
		q.state.checkContext()
		// Recursing into the smaller side bounds the depth.
		if split := q.partition(low, middle, high); split-low < high-split {
			q.sort(low, split-1)
			low = split + 1
		} else {
			q.sort(split+1, high)
			high = split - 1
		}
	}
}

// partition splits the items around the middle one, and returns its final place.
func (q sorter) partition(low, middle, high int) int {
	pivot := q.at(middle)
	q.swap(middle, high-1)
	up, down := low, high-1
	for {
		for up++; q.less(q.at(up), pivot); up++ {
			q.checkOrder(up <= high)
		}
		for down--; q.less(pivot, q.at(down)); down-- {
			q.checkOrder(down >= low)
		}
		if down < up {
			q.swap(high-1, up)
			return up
		}
		q.swap(up, down)
	}
}

func (q sorter) checkOrder(inRange bool) {
	if !inRange {
		q.L.RaiseError("invalid order function for sorting")
	}
}

// Package lua51 makes gopher-lua behave as Lua 5.1, from outside, and makes a
// script's results a pure function of its inputs. docs/reference/lua-dialect.md lists what
// differs. It knows nothing of networks, and may import only gopher-lua, the
// standard library and its own sub-packages.
//
// Go code that works with a State must keep off the parts of gopher-lua that are
// wrong. Use [State.Load] and [State.Call], never LState's Load, DoString, PCall
// or Resume; [FormatNumber] and [State.ToString], never a value's String method;
// and LTable.Next, never ForEach, whose order is random. Keys from 2^20 up are
// stored apart from the list, where LTable's Len, Append and RawGetInt miss them:
// use [Length], RawSetInt and RawGet.
package lua51

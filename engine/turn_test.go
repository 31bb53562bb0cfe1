package engine

import (
	"slices"
	"testing"
)

func TestReservedTurnsRunWhereTheyWereReserved(t *testing.T) {
	s := New(1)
	var got []int
	note := func(i int) func() { return func() { got = append(got, i) } }
	s.At(5, note(1))
	first := s.ReserveTurns(3)
	s.At(5, note(5))
	s.NewTimer(note(4)).AtTurn(5, first+2)
	s.At(4, func() {
		s.NewTimer(func() {
			got = append(got, 2)
			s.NewTimer(note(3)).AtTurn(5, first+1)
		}).AtTurn(5, first)
	})
	if err := s.Run(t.Context()); err != nil || !slices.Equal(got, []int{1, 2, 3, 4, 5}) {
		t.Error(got, err)
	}
}

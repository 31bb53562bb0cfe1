package lua51

import "testing"

func BenchmarkNew(b *testing.B) {
	for b.Loop() {
		New(b.Context(), Options{}).Close()
	}
}

func BenchmarkCall(b *testing.B) {
	h := newHost(b.Context(), b, Options{})
	fn := h.load(b, "n = 1")
	for b.Loop() {
		if _, err := h.Call(fn); err != nil {
			b.Fatal(err)
		}
	}
}

func BenchmarkResume(b *testing.B) {
	h := newHost(b.Context(), b, Options{})
	p := h.NewProcess(h.load(b, "while true do sleep() end"))
	for b.Loop() {
		if _, err := p.Resume(); err != nil {
			b.Fatal(err)
		}
	}
}

func BenchmarkWholeProcess(b *testing.B) {
	h := newHost(b.Context(), b, Options{})
	fn := h.load(b, "n = 1")
	for b.Loop() {
		if _, err := h.NewProcess(fn).Resume(); err != nil {
			b.Fatal(err)
		}
	}
}

func BenchmarkStatement(b *testing.B) {
	for _, statement := range []string{"x = i + 1", "x = i % 7", "x = i ^ 1.5", "x = #t", "x = 'n' .. i", "pcall(error)"} {
		b.Run(statement, func(b *testing.B) {
			h := newHost(b.Context(), b, Options{})
			fn := h.load(b, "local t, x = {1, 2, 3} for i = 1, "+FormatNumber(float64(b.N))+" do "+statement+" end")
			if _, err := h.Call(fn); err != nil {
				b.Fatal(err)
			}
		})
	}
}

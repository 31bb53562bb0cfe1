package engine

import (
	"crypto/sha256"
	"encoding/binary"
	"math/rand/v2"
)

// Stream is a sequence of random numbers that depends only on the seed and the
// stream's name. It is a rand.Source, so it drives gonum's distributions:
//
//	service := distuv.Exponential{Rate: 1, Src: sim.Stream("server", "service")}
type Stream struct {
	rand.Rand
	source rand.PCG
	key    uint64
}

type streamName struct{ owner, purpose string }

// Stream returns the stream that owner, such as a node, uses for one purpose.
// Asking again returns the same stream, where it left off.
func (s *Sim) Stream(owner, purpose string) *Stream {
	name := streamName{owner, purpose}
	stream := s.streams[name]
	if stream == nil {
		stream = NewStream(s.seed, owner, purpose)
		s.streams[name] = stream
	}
	return stream
}

// NewStream returns the stream of that seed and name, at its beginning.
func NewStream(seed uint64, owner, purpose string) *Stream {
	le := binary.LittleEndian
	var buffer [96]byte
	// The owner's length keeps ("ab", "c") apart from ("a", "bc").
	name := le.AppendUint64(le.AppendUint64(buffer[:0], seed), uint64(len(owner)))
	sum := sha256.Sum256(append(append(name, owner...), purpose...))

	s := &Stream{key: le.Uint64(sum[16:])}
	s.source.Seed(le.Uint64(sum[:]), le.Uint64(sum[8:]))
	s.Rand = *rand.New(&s.source)
	return s
}

// Keyed returns a number uniform on (0, 1) that depends only on the stream's
// name and the two keys, such as a frame and its receiver. It does not advance
// the stream, so the order in which keys are visited changes nothing.
func (s *Stream) Keyed(a, b uint64) float64 {
	return (float64(mix(mix(s.key+a*goldenGamma)+b*goldenGamma)>>12) + 0.5) / (1 << 52)
}

const goldenGamma = 0x9e3779b97f4a7c15

// mix is the output function of SplitMix64 (Steele, Lea and Flood, 2014).
func mix(z uint64) uint64 {
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}

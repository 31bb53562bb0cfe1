package pcap

import "encoding/binary"

// The two ethertypes that IEEE 802 sets aside for local experiments.
const (
	dataEthertype  = 0x88b5
	otherEthertype = 0x88b6
)

const (
	snapSize = 8
	snapSAP  = 0xaa
	// localSAP is an LLC address outside the range that the IEEE assigns.
	localSAP       = 0x30
	unnumberedInfo = 0x03
)

// dataBody returns a body of room bytes, or the 3 of a bare LLC header if that is more.
func dataBody(room int) []byte {
	if room < snapSize {
		return zeroPadded([]byte{localSAP, localSAP, unnumberedInfo}, room)
	}
	return zeroPadded(snap(dataEthertype), room)
}

// otherBody carries the name of a kind that 802.11 lacks, whatever the room.
func otherBody(kind string, room int) []byte {
	return zeroPadded(append(snap(otherEthertype), kind...), room)
}

func snap(ethertype uint16) []byte {
	return binary.BigEndian.AppendUint16([]byte{snapSAP, snapSAP, unnumberedInfo, 0, 0, 0}, ethertype)
}

func zeroPadded(b []byte, size int) []byte {
	return append(b, make([]byte, max(0, size-len(b)))...)
}

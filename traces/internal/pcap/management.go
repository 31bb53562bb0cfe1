package pcap

import (
	"encoding/binary"
	"math"
	"time"

	"github.com/gopacket/gopacket/layers"
)

const (
	timeUnit       = 1024 * time.Microsecond
	capabilityIBSS = 1 << 1

	elementHeader = 2
	// Timestamp, interval and capabilities, three element headers and the ATIM window.
	beaconOverhead = 8 + 2 + 2 + 3*elementHeader + 2

	// A filler is a vendor's element, with at least an OUI and a type.
	minFiller = elementHeader + 3 + 1
	maxFiller = elementHeader + math.MaxUint8

	// The SSID is the name, cut short or with the tail that takes up what is too
	// little for a filler.
	networkName = "airtime"
	longestSSID = networkName + "_____"
)

// beaconBody returns a body of room bytes (9.3.3.3). To fit, it shortens the SSID
// and then the list of rates, but it keeps every element and one rate.
func (r *row) beaconBody(room int) []byte {
	room -= beaconOverhead
	rates := standards[r.standard].rates
	rates = rates[:min(max(room, 1), len(rates))]
	room = max(0, room-len(rates))
	ssid := networkName
	if room <= len(longestSSID) {
		ssid = longestSSID[:room]
	}

	body := binary.LittleEndian.AppendUint64(nil, uint64(r.start.Microseconds()))
	body = binary.LittleEndian.AppendUint16(body, timeUnits(r.interval))
	body = binary.LittleEndian.AppendUint16(body, capabilityIBSS)
	body = appendElement(body, layers.Dot11InformationElementIDSSID, []byte(ssid))
	body = appendElement(body, layers.Dot11InformationElementIDRates, rates)
	body = appendElement(body, layers.Dot11InformationElementIDIBSSSet, binary.LittleEndian.AppendUint16(nil, timeUnits(r.atimWindow)))
	return appendFiller(body, room-len(ssid))
}

// timeUnits never rounds down to 0, which as an ATIM window means no power save.
func timeUnits(d time.Duration) uint16 {
	if d <= 0 {
		return 0
	}
	return uint16(min(max(d.Round(timeUnit)/timeUnit, 1), math.MaxUint16))
}

func appendElement(body []byte, id layers.Dot11InformationElementID, content []byte) []byte {
	return append(append(body, byte(id), byte(len(content))), content...)
}

// appendFiller appends room bytes of elements that mean nothing, or none if even
// one does not fit.
func appendFiller(body []byte, room int) []byte {
	for room >= minFiller {
		size := room
		if room > maxFiller {
			size = min(maxFiller, room-minFiller)
		}
		localOUI := []byte{2, 0, 0}
		body = appendElement(body, layers.Dot11InformationElementIDVendor, zeroPadded(localOUI, size-elementHeader))
		room -= size
	}
	return body
}

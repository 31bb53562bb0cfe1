package report

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/airtime/airtime/traces/report/internal/chart"
	"github.com/airtime/airtime/traces/report/internal/unit"
)

var plainNames = map[string]string{
	"delay_mean_s": "Mean delay", "delay_p99_s": "99th-percentile delay", "energy_per_bit_j": "Energy per bit",
	"transport_bit_m_per_s": "Throughput × distance", "transport_bit_m2_per_s": "Throughput × distance²",
	"jain_index": "Jain's fairness index", "rate_p10_bps": "10th-percentile flow rate",
}

var acronyms = map[string]string{"mac": "MAC", "sinr": "SINR", "atim": "ATIM", "tdma": "TDMA", "psm": "PSM"}

// naming gives columns and values the text that a figure shows, from a study's labels.
type naming map[string]string

func (n naming) axis(column string) chart.Axis {
	stem, u := unit.Split(column)
	if strings.HasSuffix(column, "_per_bit_j") {
		stem += "_per_bit"
	}
	words := strings.Split(stem, "_")
	for i, word := range words {
		words[i] = cmp.Or(acronyms[word], word)
	}
	text := strings.Join(words, " ")
	if text != "" {
		text = strings.ToUpper(text[:1]) + text[1:]
	}
	return chart.Axis{Label: cmp.Or(n[column], plainNames[column], text), Unit: u, Column: column}
}

func (n naming) label(param, value string) string { return cmp.Or(n[param+"="+value], n[value]) }

func (n naming) value(param, value string) string {
	return cmp.Or(n.label(param, value), map[string]string{"inf": "∞", "-inf": "−∞"}[value], value, `""`)
}

// setting adds the parameter's name to a value that would say little without it.
func (n naming) setting(param, value string) string {
	_, err := strconv.ParseFloat(value, 64)
	bare := err == nil || value == "" || value == "true" || value == "false" || strings.ContainsAny(value[:1], "+-.0123456789")
	if bare && n.label(param, value) == "" {
		return cmp.Or(n[param], param) + " = " + n.value(param, value)
	}
	return n.value(param, value)
}

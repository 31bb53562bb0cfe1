package main

import (
	"context"
	"strings"
)

// fieldFlags are the columns of a reference row that set up a field.
var fieldFlags = []string{"n", "mixed", "speed", "warmup", "time"}

// fields returns ns-3's results for the fields that have the wanted values, with the
// error model that Airtime has too.
func fields(wanted flags) ([]flags, error) {
	return reference("dcf_field", flags{"error_model": "Nist", "keep_busy": "0"}.with(wanted))
}

func fieldName(row flags) string {
	n := strings.Replace(row["n"], "1600", "1,600", 1)
	if row.number("speed") > 0 {
		return n + " moving nodes"
	}
	return n + " nodes"
}

// compareMixedFields compares the fields of these numbers of nodes. Their packets
// differ in size, so that the stations cannot fall into lock-step.
func compareMixedFields(sizes ...string) func(context.Context) ([]comparison, error) {
	return func(ctx context.Context) ([]comparison, error) {
		var rows []flags
		for _, n := range sizes {
			more, err := fields(flags{"mixed": "1", "n": n})
			if err != nil {
				return nil, err
			}
			rows = append(rows, more...)
		}
		return compareThroughput(ctx, "dcf_field", rows, fieldName, fieldFlags...)
	}
}

func compareEqualFields(ctx context.Context) ([]comparison, error) {
	rows, err := fields(flags{"mixed": "0"})
	if err != nil {
		return nil, err
	}
	list, err := compareThroughput(ctx, "dcf_field", rows, fieldName, fieldFlags...)
	for i := 0; i < len(list) && err == nil; i++ {
		list[i].extra, err = meanMbps(ctx, "ns3/dcf_field", rows[i].only(fieldFlags...).with(flags{"like_ns3": "true"}))
	}
	return list, err
}

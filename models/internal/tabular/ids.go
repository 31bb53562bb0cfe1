package tabular

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"

	"github.com/airtime/airtime/models/input"
)

// NoID is the value of the setting id for a table that has none.
const NoID = "none"

var idKeys = []string{"id", "node_id", "nodeid", "node", "node_code", "name", "node_name", "nodename", "label", "vehicle_id", "vehicle"}

// FindID returns the index of the column that is given, or else of one with a usual
// name for ids, or -1.
func FindID(header []string, given string) (int, error) {
	keys := make([]string, len(header))
	for i, column := range header {
		keys[i] = input.Key(column)
	}
	wanted := idKeys
	if given != "" {
		if i := slices.Index(header, given); i >= 0 || given == NoID {
			return i, nil
		}
		wanted = []string{input.Key(given)}
	}
	for _, key := range wanted {
		if i := slices.Index(keys, key); i >= 0 {
			if slices.Contains(keys[i+1:], key) {
				return -1, fmt.Errorf("two columns are called %s; rename one", key)
			}
			return i, nil
		}
	}
	if given != "" {
		return -1, fmt.Errorf("id is %q, but the columns are: %.200s", given, strings.Join(header, " | "))
	}
	return -1, nil
}

var deviceKey = regexp.MustCompile(`^(?:node|mote|sensor|device|station|host|terminal|radio|ap|ue|user|gateway|site|car|veh|vehicle|taxi|bus|uav|drone|robot|person|agent)(?:_?(?:id|name|no|nr|num|number))?$`)

// DeviceColumns lists the columns that are named for a kind of node, as "moteid" is.
func DeviceColumns(header []string) (indexes []int) {
	for i, column := range header {
		if deviceKey.MatchString(input.Key(column)) {
			indexes = append(indexes, i)
		}
	}
	return indexes
}

// SameID is equal for the ways in which Unicode can write one id.
func SameID(id string) string { return norm.NFC.String(id) }

// SimilarID is equal for ids that differ only as typing or a spreadsheet makes
// them: in case, in spaces, in marks around them, or as 7, 07 and 7.0 do.
func SimilarID(id string) string {
	if whole, err := strconv.ParseUint(strings.TrimSuffix(id, ".0"), 10, 64); err == nil {
		return strconv.FormatUint(whole, 10)
	}
	return strings.Join(strings.Fields(cases.Fold().String(strings.Trim(norm.NFKC.String(id), ".,;:*'"))), " ")
}

package traces

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/airtime/airtime/models/record"
	"github.com/airtime/airtime/traces/internal/columnar"
)

// The fixed names in a result folder.
const (
	stagingDir   = ".incomplete"
	manifestFile = "manifest.json"
	runsTable    = "runs"
	summaryTable = "summary"
	captureTable = "pcap"
	sweepDir     = ".sweep"
	summaryFile  = summaryTable + ".parquet"
	partFile     = "part-00000.parquet"
)

// LogTable holds what the runs of a sweep printed, and their warnings.
const LogTable = "run_log"

var (
	// Windows opens a device for these names, whatever extension follows. They
	// are refused everywhere so that results can be copied there.
	deviceName = regexp.MustCompile(`(?i)^(con|prn|aux|nul|com[0-9]|lpt[0-9])(\.|$)`)
	fileName   = regexp.MustCompile(`^[\w-]{1,100}(\.[\w-]{1,30}){1,3}$`)
	partName   = regexp.MustCompile(`^part-[a-z0-9]+(-\d+)?\.parquet$`)
	figureName = regexp.MustCompile(`^\w[\w-]{0,99}$`)
)

// CheckTableName refuses a name that a table in a result folder cannot have.
func CheckTableName(name string) error {
	if err := record.CheckName(name); err != nil {
		return err
	}
	if slices.Contains([]string{runsTable, summaryTable, captureTable, LogTable}, strings.ToLower(name)) {
		return fmt.Errorf("the table name %q is reserved; choose another", name)
	}
	return checkNotDevice(name)
}

// isTableFile guards a path that comes from the inventory, since repairs delete by it.
func isTableFile(path string) bool {
	table, name, _ := strings.Cut(path, "/")
	return record.CheckName(table) == nil && checkFileName(name) == nil
}

func checkFileName(name string) error {
	if !fileName.MatchString(name) {
		return fmt.Errorf("%q is not a valid file name: use letters, digits, _ and -, with an extension", name)
	}
	return checkNotDevice(name)
}

func checkNotDevice(name string) error {
	if deviceName.MatchString(name) {
		return fmt.Errorf("the name %q is reserved for a device on Windows; choose another", name)
	}
	return nil
}

// checkColumns refuses columns that a query could not tell apart.
func checkColumns(table record.Schema) error {
	inUse := map[string]string{columnar.Key.Name: columnar.Key.Name}
	for _, column := range table.Columns {
		if column.Name == "" || column.Name != columnar.ValidText(column.Name) {
			return fmt.Errorf("table %q cannot have a column named %q", table.Name, column.Name)
		}
		if column.Type < record.Int || column.Type > record.String {
			return fmt.Errorf("column %q of table %q must hold int64, float64, bool or string", column.Name, table.Name)
		}
		folded := strings.ToLower(column.Name)
		if err := record.CheckDistinct(column.Name, inUse[folded]); err != nil {
			return fmt.Errorf("columns of table %q: %w", table.Name, err)
		}
		inUse[folded] = column.Name
	}
	return nil
}

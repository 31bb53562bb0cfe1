package catalog

import (
	"github.com/airtime/airtime/models/mac/tdma"
	"github.com/airtime/airtime/models/record"
)

// Tables lists the tables that single models write, which a run can be asked for
// whether or not it has those models.
func Tables() []record.Declaration { return []record.Declaration{tdma.Schedule} }

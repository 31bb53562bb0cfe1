package mobility

import (
	"strings"

	"github.com/airtime/airtime/models/internal/tabular"
)

// idSet tells which of a table's ids are one node.
type idSet struct {
	file    File
	exact   map[string]string
	similar map[string]firstUse
	warned  bool
}

type firstUse struct {
	id   string
	line int
}

func newIDSet(f File) *idSet {
	return &idSet{file: f, exact: map[string]string{}, similar: map[string]firstUse{}}
}

// canonical returns the id as it was first written.
func (r *idSet) canonical(id string, line int) string {
	if first, known := r.exact[tabular.SameID(id)]; known {
		return first
	}
	id = strings.Clone(id)
	exact, loose := tabular.SameID(id), tabular.SimilarID(id)
	switch like, found := r.similar[loose]; {
	case !found:
		r.similar[loose] = firstUse{id, line}
	case r.file.SimilarIDs == nil && !r.warned:
		r.warned = true
		r.file.File.Warn(line, `%.40q and %.40q on line %d look alike, and are taken for two nodes; set similar_ids = "merge" or "distinct"`, id, like.id, like.line)
	case r.file.SimilarIDs != nil && *r.file.SimilarIDs == "merge":
		id = like.id
	}
	r.exact[exact] = id
	return id
}

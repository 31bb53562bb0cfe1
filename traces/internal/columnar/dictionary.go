package columnar

import "slices"

// fewTexts is the size up to which searching a dictionary beats hashing.
const fewTexts = 8

// dictionary numbers the distinct texts of a column in one row group.
type dictionary struct {
	texts []string
	codes map[string]int32 // by the text as given, and as stored
	bytes int
}

func (d *dictionary) code(s string) int32 {
	if len(d.texts) <= fewTexts {
		if i := slices.Index(d.texts, s); i >= 0 {
			return int32(i)
		}
	}
	if code, ok := d.codes[s]; ok {
		return code
	}
	if d.codes == nil {
		d.codes = map[string]int32{}
	}
	code := int32(len(d.texts))
	if valid := ValidText(s); valid != s {
		code = d.code(valid)
	} else {
		d.texts = append(d.texts, s)
	}
	d.codes[s] = code
	d.bytes += len(s)
	return code
}

func (d *dictionary) reset() {
	clear(d.codes)
	clear(d.texts)
	d.texts, d.bytes = d.texts[:0], 0
}

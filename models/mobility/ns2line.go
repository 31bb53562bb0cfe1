package mobility

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/geo"
)

type ns2Verb uint8

const (
	ns2Nothing ns2Verb = iota // a comment, or a command that moves nobody
	ns2Set
	ns2SetDest
)

var ns2Axes = []string{"X_", "Y_", "Z_"}

// ns2Command is one line of an ns-2 movement file. Lines look like Tcl, but are
// matched against the few forms that generators write, and never evaluated.
type ns2Command struct {
	verb       ns2Verb
	isTimed    bool
	line, node int
	seconds    float64

	axis  int // of set
	value float64

	x, y, speed float64  // of setdest
	z           *float64 // which only BonnMotion's 3-D export gives
}

func parseNS2(line string) (c ns2Command, err error) {
	line, _, _ = strings.Cut(line, "#")
	// Joined files leave byte-order marks inside, and DOS ends a file with ^Z.
	line = strings.TrimFunc(line, func(r rune) bool {
		return unicode.IsSpace(r) || r == ';' || r == '\ufeff' || r == '\x1a'
	})
	words := strings.Fields(line)
	if len(words) == 0 {
		return c, nil
	}
	if len(words) > 3 && (words[0] == "$ns_" || words[0] == "$ns") && words[1] == "at" {
		c.isTimed = true
		if c.seconds, err = parseNumber("time", words[2], 0, math.Floor(engine.Never.Seconds())); err != nil {
			return c, err
		}
		if words, err = unquote(words[3:]); err != nil {
			return c, err
		}
	}
	if !isGod(words) {
		err = c.parseNode(words)
	}
	if errors.Is(err, errNS2Form) {
		err = fmt.Errorf("cannot read %.100q: %w", line, err)
	}
	return c, err
}

var errNS2Form = errors.New(`expected $node_(0) set X_ 10 or $ns_ at 1 "$node_(0) setdest X Y SPEED"`)

// unquote removes the quotes or braces around a scheduled command.
func unquote(words []string) ([]string, error) {
	s := strings.Join(words, " ")
	if n := len(s) - 1; n > 0 && (s[0] == '"' && s[n] == '"' || s[0] == '{' && s[n] == '}') {
		return strings.Fields(strings.TrimRight(s[1:n], "; ")), nil
	}
	return nil, errors.New(`the command after the time must stand between a pair of " and end the line; is the line cut short?`)
}

// isGod recognises the hop counts that setdest writes for ns-2's "general
// operations director". They follow from the movement and add nothing to it.
func isGod(words []string) bool {
	if len(words) == 5 && words[0] == "$god_" && words[1] == "set-dist" {
		return strings.Trim(words[2]+words[3]+words[4], "0123456789") == ""
	}
	return slices.Equal(words, []string{"set", "god_", "[God", "instance]"})
}

func (c *ns2Command) parseNode(words []string) (err error) {
	if len(words) < 3 {
		return errNS2Form
	}
	array, index, _ := strings.Cut(strings.TrimPrefix(words[0], `\`), "(")
	index, closed := strings.CutSuffix(index, ")")
	if array != "$node_" && array != "$node" || !closed {
		return errNS2Form
	}
	c.node, err = strconv.Atoi(index)
	if err != nil || c.node < 0 {
		return fmt.Errorf("the node's id is %.40q; it must be a whole number, 0 or more", index)
	}
	switch verb, args := words[1], words[2:]; {
	case verb == "set" && len(args) == 2 && slices.Contains(ns2Axes, args[0]):
		c.verb, c.axis = ns2Set, slices.Index(ns2Axes, args[0])
		c.value, err = parseNumber(args[0], args[1], -geo.Extent, geo.Extent)
		return err
	case verb == "setdest" && (len(args) == 3 || len(args) == 4):
		var errX, errY, errZ error
		c.verb = ns2SetDest
		c.x, errX = parseNumber("x", args[0], -geo.Extent, geo.Extent)
		c.y, errY = parseNumber("y", args[1], -geo.Extent, geo.Extent)
		if len(args) == 4 {
			c.z = new(float64)
			*c.z, errZ = parseNumber("z", args[2], -geo.Extent, geo.Extent)
		}
		c.speed, err = parseNumber("speed", args[len(args)-1], 0, lightSpeed)
		return cmp.Or(errX, errY, errZ, err)
	case verb == "random-motion" && len(args) == 1 && args[0] == "0":
		return nil
	}
	return errNS2Form
}

// lightSpeed, in m/s, bounds a speed. Some generators write a jump as a very fast move.
const lightSpeed = 299_792_458

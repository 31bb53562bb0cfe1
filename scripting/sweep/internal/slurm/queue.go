package slurm

import (
	"context"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
)

// Task is one task of an array.
type Task struct {
	// Job is the array's ID, and Script the path of its batch script.
	Job, Script               string
	state, reason, partitions string
}

// Queued lists the tasks of that name that have not ended.
func Queued(ctx context.Context, name string) ([]Task, error) {
	tasks, err := list(ctx, name)
	ended := []string{"BOOT_FAIL", "CANCELLED", "COMPLETED", "DEADLINE", "FAILED", "NODE_FAIL", "OUT_OF_MEMORY", "PREEMPTED", "REVOKED", "TIMEOUT"}
	return slices.DeleteFunc(tasks, func(t Task) bool { return slices.Contains(ended, t.state) }), err
}

func list(ctx context.Context, name string) (tasks []Task, err error) {
	// Unless asked for all, squeue leaves out some states that are not final. The name
	// separates the records, since a path can hold any character.
	output, err := call(ctx, "squeue", "--noheader", "--all", "--array", "--states=all", "--name="+name, "--format=%j|%F|%T|%r|%P|%o")
	// Where a cluster is named, some versions print its name first, despite --noheader.
	for _, record := range strings.Split("\n"+strings.TrimSuffix(output, "\n"), "\n"+name+"|")[1:] {
		if f := strings.SplitN(record, "|", 5); len(f) == 5 {
			tasks = append(tasks, Task{Job: f[0], state: f[1], reason: f[2], partitions: f[3], Script: f[4]})
		}
	}
	return tasks, err
}

// Cancel ends the arrays that the tasks belong to.
func Cancel(ctx context.Context, tasks []Task) error {
	jobs := map[string]bool{}
	for _, t := range tasks {
		jobs[t.Job] = true
	}
	if len(jobs) == 0 {
		return nil
	}
	_, err := call(ctx, "scancel", slices.Sorted(maps.Keys(jobs))...)
	return err
}

var meanings = map[string]string{
	"PartitionTimeLimit": "--time is above the partition's limit",
	"PartitionConfig":    "the partition does not allow what --time, --mem, --jobs or --sbatch asks for",
	"PartitionDown":      "the partition is down",
	"Resources":          "the nodes are busy",
	"Priority":           "other jobs come first",
	"JobArrayTaskLimit":  "--parallel holds them back",
	"JobHeldUser":        "they are held until scontrol release",
	"JobHeldAdmin":       "an administrator holds them",
	"BeginTime":          "their time to begin has not come",
}

// Reasons says why tasks wait, as in "3 pending: Resources (the nodes are busy)". It is
// empty if none does, or Slurm has not looked at them yet.
func Reasons(tasks []Task) string {
	counts := map[string]int{}
	for _, t := range tasks {
		if t.state == "PENDING" && t.reason != "None" {
			counts[t.reason]++
		}
	}
	var parts []string
	for _, reason := range slices.Sorted(maps.Keys(counts)) {
		part := fmt.Sprintf("%d pending: %s", counts[reason], reason)
		if meaning := meanings[reason]; meaning != "" {
			part += " (" + meaning + ")"
		}
		parts = append(parts, part)
	}
	return strings.Join(parts, "; ")
}

// permanentReason matches the reasons that no amount of waiting removes.
var permanentReason = regexp.MustCompile(`^(Partition(TimeLimit|Config)|BadConstraints|DependencyNeverSatisfied|Invalid(Account|QOS)|(Account|QOS)NotAllowed|` +
	`MaxMemPerLimit|(Assoc|QOS)Max(WallDuration|Cpu|Mem|Memory|Node)Per(Job|Node)(Limit)?)$`)

// Stuck reports whether there are tasks, and none of them can ever start.
func Stuck(tasks []Task) bool {
	return len(tasks) > 0 && !slices.ContainsFunc(tasks, func(t Task) bool {
		// A task that may use several partitions shows the reason of just one.
		return t.state != "PENDING" || !permanentReason.MatchString(t.reason) || strings.Contains(t.partitions, ",")
	})
}

// Unexamined reports whether Slurm has yet to say of some task if it can start.
func Unexamined(tasks []Task) bool {
	return slices.ContainsFunc(tasks, func(t Task) bool { return t.state == "PENDING" && t.reason == "None" })
}

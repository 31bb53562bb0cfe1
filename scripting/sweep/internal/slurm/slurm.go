// Package slurm submits, lists and cancels job arrays through Slurm's commands.
// It imports nothing of Airtime.
package slurm

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"al.essio.dev/pkg/shellescape"
)

// Array is a job array.
type Array struct {
	Name                  string
	Tasks, Parallel, CPUs int
	// Options are the user's, for sbatch.
	Options []string
	// Script is the absolute path to write the batch script to. Logs go beside it.
	Script string
	// Command runs in the present working directory, with the task's index, from
	// 0, as one more argument.
	Command []string
}

// Available says if jobs cannot be submitted from here.
func Available() error {
	for _, name := range []string{"sbatch", "squeue"} {
		if _, err := exec.LookPath(name); err != nil {
			return fmt.Errorf("--slurm needs the command %s, which is not on the PATH", name)
		}
	}
	return nil
}

// CheckOptions refuses what is no option, or would hide the job from Queued.
func CheckOptions(options []string) error {
	for _, option := range options {
		name, _, _ := strings.Cut(option, "=")
		if !strings.HasPrefix(name, "--") || len(name) == 2 || strings.ContainsAny(name, " \t") {
			return fmt.Errorf("%q is not an option for sbatch; write one at a time, in the long form, as in --qos=low", option)
		}
		// Sbatch takes any start of a name for the whole.
		reserved := []string{"--array", "--job-name", "--wait", "--wrap", "--clusters", "--test-only", "--help", "--usage", "--version"}
		if i := slices.IndexFunc(reserved, func(r string) bool { return strings.HasPrefix(r, name) }); i >= 0 {
			if name != reserved[i] {
				name += " (short for " + reserved[i] + ")"
			}
			return fmt.Errorf("a sweep cannot pass %s to sbatch, since it must find and follow its own array", name)
		}
	}
	return nil
}

// Ways in which Submit can fail.
var (
	ErrTooManyJobs = errors.New("the cluster limits the jobs that you may submit")
	// ErrUnanswered leaves open whether the job was accepted.
	ErrUnanswered = errors.New("the cluster did not answer")
)

var (
	jobID      = regexp.MustCompile(`(?m)^\d+\b`)
	tooMany    = regexp.MustCompile(`(?i)SubmitJob|job submit limit`)
	unanswered = regexp.MustCompile(`(?i)timed out|Zero Bytes|Unable to contact|communication|Connection (reset|refused)|signal:`)
)

// searchTime is how long a job is sought after sbatch got no answer.
const searchTime = 20 * time.Second

// Submit returns the job's ID, also if sbatch failed after Slurm had accepted the job.
func (a Array) Submit(ctx context.Context) (string, error) {
	here, err := os.Getwd()
	if err != nil {
		return "", err
	}
	// Options go on the command line, where no #SBATCH parser can misread them. The
	// first command ends the part of the script that sbatch searches for those.
	script := fmt.Sprintf("#!/bin/sh\ncd %s || exit\nexec %s \"$SLURM_ARRAY_TASK_ID\"\n", shellescape.Quote(here), shellescape.QuoteCommand(a.Command))
	if err := os.WriteFile(a.Script, []byte(script), 0o666); err != nil {
		return "", err
	}
	output, err := call(ctx, "sbatch", a.arguments()...)
	if id := jobID.FindString(output); id != "" {
		return id, nil
	}
	inDoubt := err != nil && (unanswered.MatchString(err.Error()) || ctx.Err() != nil)
	for start := time.Now(); ; time.Sleep(time.Second) {
		tasks, _ := list(ctx, a.Name)
		if i := slices.IndexFunc(tasks, func(t Task) bool { return t.Script == a.Script }); i >= 0 {
			return tasks[i].Job, nil
		}
		if !inDoubt || ctx.Err() != nil || time.Since(start) > searchTime {
			break
		}
	}
	switch {
	case err == nil:
		return "", errors.New("sbatch succeeded and yet made no job; check --sbatch and the SBATCH_ variables")
	case inDoubt:
		return "", fmt.Errorf("%w: %w", ErrUnanswered, err)
	case tooMany.MatchString(err.Error()):
		return "", fmt.Errorf("%w: %w", ErrTooManyJobs, err)
	}
	return "", err
}

func (a Array) arguments() []string {
	indexes := fmt.Sprintf("0-%d", a.Tasks-1)
	if a.Parallel > 0 {
		indexes += fmt.Sprintf("%%%d", a.Parallel)
	}
	// The log's name is a pattern, in which a backslash cannot be written.
	log := os.DevNull
	if dir := filepath.Dir(a.Script); !strings.Contains(dir, `\`) {
		log = strings.ReplaceAll(dir, "%", "%%") + "/%A_%a.log"
	}
	// Of an option that is given twice the last counts.
	defaults := []string{"--requeue", "--nodes=1", "--ntasks=1", "--cpus-per-task=" + strconv.Itoa(a.CPUs), "--output=" + log, "--open-mode=append"}
	return slices.Concat(defaults, a.Options, []string{"--parsable", "--job-name=" + a.Name, "--array=" + indexes, a.Script})
}

var arrayLimits = regexp.MustCompile(`(?m)(?:^MaxArraySize\s*=\s*|\bmax_array_tasks=)(\d+)`)

// ArrayLimit returns the most tasks that an array counting from 0 can have.
func ArrayLimit(ctx context.Context) int {
	config, _ := call(ctx, "scontrol", "show", "config")
	var limits []int
	for _, m := range arrayLimits.FindAllStringSubmatch(config, -1) {
		n, _ := strconv.Atoi(m[1])
		limits = append(limits, max(n, 1))
	}
	if limits == nil {
		return 1001 // Slurm's default
	}
	return slices.Min(limits)
}

func call(ctx context.Context, name string, arguments ...string) (string, error) {
	cmd := exec.CommandContext(ctx, name, arguments...)
	// A user's default filters would hide our jobs.
	cmd.Env = slices.DeleteFunc(os.Environ(), func(v string) bool {
		return strings.HasPrefix(v, "SQUEUE_") || strings.HasPrefix(v, "SCANCEL_") || strings.HasPrefix(v, "SBATCH_WAIT=")
	})
	// Only sbatch reads this, and the other commands must look where it submits.
	if clusters := os.Getenv("SBATCH_CLUSTERS"); clusters != "" {
		cmd.Env = append(cmd.Env, "SLURM_CLUSTERS="+clusters)
	}
	output, err := cmd.Output()
	if exit, ok := errors.AsType[*exec.ExitError](err); ok && len(exit.Stderr) > 0 {
		err = errors.New(strings.TrimSpace(string(exit.Stderr)))
	}
	if err != nil {
		return "", fmt.Errorf("%s failed: %w", name, err)
	}
	return string(output), nil
}

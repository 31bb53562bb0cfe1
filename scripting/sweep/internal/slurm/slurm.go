// Package slurm submits, counts and cancels job arrays through Slurm's commands.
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
		if slices.Contains([]string{"--array", "--job-name", "--wait", "--wrap", "--clusters", "--cluster", "--test-only"}, name) {
			return fmt.Errorf("a sweep cannot pass %s to sbatch, since it must find and follow its own array", name)
		}
	}
	return nil
}

// Submit returns the job's ID.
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
	if err != nil {
		return "", err
	}
	id, _, _ := strings.Cut(strings.TrimSpace(output), ";")
	return id, nil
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

// Queued counts the tasks of that name that have not ended.
func Queued(ctx context.Context, name string) (int, error) {
	output, err := call(ctx, "squeue", "--noheader", "--all", "--array", "--states=all", "--name="+name, "--format=%T")
	// Unless asked for all, squeue leaves out some states that are not final.
	ended := []string{"BOOT_FAIL", "CANCELLED", "COMPLETED", "DEADLINE", "FAILED", "NODE_FAIL", "OUT_OF_MEMORY", "PREEMPTED", "REVOKED", "TIMEOUT"}
	queued := 0
	for line := range strings.Lines(output) {
		// Where a cluster is named, some versions print its name despite --noheader.
		if state := strings.TrimSpace(line); state != "" && !strings.HasPrefix(state, "CLUSTER:") && !slices.Contains(ended, state) {
			queued++
		}
	}
	return queued, err
}

// Cancel ends the jobs of that name.
func Cancel(ctx context.Context, name string) error {
	_, err := call(ctx, "scancel", "--name="+name)
	return err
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

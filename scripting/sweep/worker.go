package sweep

import (
	"bufio"
	"context"
	"encoding/gob"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strings"
)

// worker is the sweep's end of a worker process, which it starts when needed.
type worker struct {
	setup setup

	cmd      *exec.Cmd // nil while there is no process
	requests *gob.Encoder
	in       *gob.Decoder
	stderr   *firstMegabyte
}

// crash is the end of a worker in mid-run.
type crash struct{ reason string }

func (c *crash) Error() string { return c.reason }

func (w *worker) start(ctx context.Context) error {
	program, err := executable()
	if err != nil {
		return err
	}
	if len(os.Args) > 1 && os.Args[1] == workerArgument {
		return errors.New("a program that runs sweeps must call sweep.Serve first")
	}
	cmd := exec.CommandContext(ctx, program, workerArgument)
	w.stderr = new(firstMegabyte)
	cmd.Args[0], cmd.Stderr = os.Args[0], w.stderr
	stdin, inErr := cmd.StdinPipe()
	stdout, outErr := cmd.StdoutPipe()
	if err = errors.Join(inErr, outErr); err == nil {
		err = cmd.Start()
	}
	if err != nil {
		return fmt.Errorf("cannot start a worker: %w", err)
	}
	reader := bufio.NewReaderSize(stdout, 64<<10)
	w.cmd, w.requests, w.in = cmd, gob.NewEncoder(stdin), gob.NewDecoder(reader)
	// A package may have printed something before Serve was called.
	err = w.requests.Encode(w.setup)
	for line := ""; err == nil && !strings.HasSuffix(line, readyLine); {
		line, err = reader.ReadString('\n')
	}
	if err != nil {
		return fmt.Errorf("cannot start a worker: %s", w.stop())
	}
	return nil
}

// stop ends the process, if there is one, and says what had become of it.
func (w *worker) stop() string {
	if w.cmd == nil {
		return ""
	}
	_ = w.cmd.Process.Kill()
	err := w.cmd.Wait()
	w.cmd = nil
	lines := strings.Split(strings.TrimSpace(string(*w.stderr)), "\n")
	for _, line := range lines {
		if strings.HasPrefix(line, "panic: ") || strings.HasPrefix(line, "fatal error: ") || strings.HasPrefix(line, "error: ") {
			return strings.TrimPrefix(line, "error: ")
		}
	}
	return fmt.Sprint(err)
}

// send gives the worker requests, whose results must then be received in turn.
func (w *worker) send(ctx context.Context, requests ...request) (err error) {
	// A worker can be killed while it starts, too.
	for tries := 0; w.cmd == nil; tries++ {
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		if tries == 3 {
			return err
		}
		err = w.start(ctx)
	}
	// If the worker has died, receive says how.
	_ = w.requests.Encode(requests)
	return nil
}

// receive passes a request's messages to take, and returns its result. After an
// error or a result with Exits, the remaining requests are not carried out.
func (w *worker) receive(ctx context.Context, take func(message) error) (*result, error) {
	for {
		var r message
		if err := w.in.Decode(&r); err != nil {
			reason := w.stop()
			if ctx.Err() != nil {
				return nil, context.Cause(ctx)
			}
			if reason == "signal: killed" {
				reason += ", perhaps by the system for want of memory"
			}
			return nil, &crash{"the run's process died: " + reason}
		}
		if r.Result != nil {
			if r.Result.Exits {
				w.stop()
			}
			return r.Result, nil
		}
		if err := take(r); err != nil {
			w.stop()
			return nil, err
		}
	}
}

// ask carries out one request, and ignores its output. A crash is its result.
func (w *worker) ask(ctx context.Context, req request) (*result, error) {
	if err := w.send(ctx, req); err != nil {
		return nil, err
	}
	r, err := w.receive(ctx, func(message) error { return nil })
	if c, crashed := errors.AsType[*crash](err); crashed {
		return &result{Error: c.reason, Exits: true}, nil
	}
	return r, err
}

// firstMegabyte keeps the start of what is written to it.
type firstMegabyte []byte

func (h *firstMegabyte) Write(p []byte) (int, error) {
	*h = append(*h, p[:min(len(p), 1<<20-len(*h))]...)
	return len(p), nil
}

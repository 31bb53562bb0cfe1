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
	briefing briefing

	cmd    *exec.Cmd // nil while there is no process
	orders *gob.Encoder
	in     *gob.Decoder
	stderr *head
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
	w.stderr = new(head)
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
	w.cmd, w.orders, w.in = cmd, gob.NewEncoder(stdin), gob.NewDecoder(reader)
	// A package may have printed something before Serve was called.
	err = w.orders.Encode(w.briefing)
	for line := ""; err == nil && !strings.HasSuffix(line, greeting); {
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

// send gives the worker orders, whose results must then be received in turn.
func (w *worker) send(ctx context.Context, orders ...order) (err error) {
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
	_ = w.orders.Encode(orders)
	return nil
}

// receive passes an order's reports to take, and returns its result. After an
// error or a result that is Spent, the remaining orders are void.
func (w *worker) receive(ctx context.Context, take func(report) error) (*result, error) {
	for {
		var r report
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
			if r.Result.Spent {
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

// ask carries out one order, and ignores its output. A crash is its result.
func (w *worker) ask(ctx context.Context, o order) (*result, error) {
	if err := w.send(ctx, o); err != nil {
		return nil, err
	}
	r, err := w.receive(ctx, func(report) error { return nil })
	if c, crashed := errors.AsType[*crash](err); crashed {
		return &result{Error: c.reason, Spent: true}, nil
	}
	return r, err
}

// head keeps the start of what is written to it.
type head []byte

func (h *head) Write(p []byte) (int, error) {
	*h = append(*h, p[:min(len(p), 1<<20-len(*h))]...)
	return len(p), nil
}

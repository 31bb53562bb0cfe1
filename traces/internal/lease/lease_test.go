package lease

import (
	"errors"
	"os"
	"path/filepath"
	"strconv"
	"sync"
	"testing"
	"time"
)

func TestHoldersTakeTurns(t *testing.T) {
	dir := t.TempDir()
	counter := filepath.Join(dir, "counter")
	var all sync.WaitGroup
	for range 6 {
		all.Go(func() {
			for range 10 {
				l, err := Acquire(t.Context(), filepath.Join(dir, "lease"), true)
				if err != nil {
					t.Error(err)
					return
				}
				text, _ := os.ReadFile(counter)
				n, _ := strconv.Atoi(string(text))
				if err := os.WriteFile(counter, []byte(strconv.Itoa(n+1)), 0o666); err != nil {
					t.Error(err)
				}
				l.Release()
			}
		})
	}
	all.Wait()
	text, _ := os.ReadFile(counter)
	if left, _ := os.ReadDir(dir); string(text) != "60" || len(left) != 1 {
		t.Errorf("counted to %s, leaving %v", text, left)
	}
}

func TestASilentHolderIsEvictedAndCanDoNoHarm(t *testing.T) {
	path := filepath.Join(t.TempDir(), "lease")
	sleeper, err := Acquire(t.Context(), path, false)
	if err != nil {
		t.Fatal(err)
	}
	if _, beat := readHolder(path); beat == "" {
		t.Error("a new lease has no beat, and NFS would remember that")
	}
	if _, err := Acquire(t.Context(), path, false); !errors.Is(err, ErrHeld) || !Held(path) {
		t.Fatalf("taking a held lease gave %v", err)
	}
	close(sleeper.stop)
	<-sleeper.stopped
	if err := os.WriteFile(sleeper.Path("staged"), nil, 0o666); err != nil {
		t.Fatal(err)
	}
	defer func(old time.Duration) { maxSilence = old }(maxSilence)
	maxSilence = 20 * time.Millisecond
	next, err := Acquire(t.Context(), path, false)
	if err != nil {
		t.Fatal(err)
	}
	defer next.Release()
	if os.Rename(sleeper.Path("staged"), path+".result") == nil {
		t.Error("the evicted holder published a file")
	}
	evict(path, sleeper.owner)
	if holder, _ := readHolder(path); holder != next.owner {
		t.Error("the evicted holder released its successor's lease")
	}
}

package sweep

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"sync"
)

var firstSeen = sync.OnceValues(func() (os.FileInfo, error) {
	path, err := os.Executable()
	if err != nil {
		return nil, err
	}
	return os.Stat(path)
})

// executable returns a path to the very program that is running, which a build
// may since have replaced.
func executable() (string, error) {
	const self = "/proc/self/exe"
	if _, err := os.Stat(self); err == nil && runtime.GOOS == "linux" {
		return self, nil
	}
	first, err := firstSeen()
	if err != nil {
		return "", err
	}
	path, _ := os.Executable() // firstSeen has met any error
	if now, err := os.Stat(path); err != nil || !os.SameFile(first, now) || !now.ModTime().Equal(first.ModTime()) {
		return "", fmt.Errorf("%s changed while the sweep ran", path)
	}
	return path, nil
}

func copyExecutable(to io.Writer) error {
	path, err := executable()
	if err != nil {
		return err
	}
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	_, err = io.Copy(to, file)
	return err
}

var executableHash = sync.OnceValues(func() (string, error) {
	h := sha256.New()
	err := copyExecutable(h)
	return fmt.Sprintf("%x", h.Sum(nil)), err
})

// setAside renames a sweep's folder, so that a new one can take its place.
func setAside(dir string) (string, error) {
	for n := 1; ; n++ {
		aside := fmt.Sprintf("%s.old-%d", dir, n)
		if _, err := os.Lstat(aside); errors.Is(err, os.ErrNotExist) {
			return aside, os.Rename(dir, aside)
		} else if err != nil {
			return "", err
		}
	}
}

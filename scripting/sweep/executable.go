package sweep

import (
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"runtime"
	"sync"
)

// originalFile is the program's file as it was when first needed.
var originalFile = sync.OnceValues(func() (os.FileInfo, error) {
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
	first, err := originalFile()
	if err != nil {
		return "", err
	}
	path, _ := os.Executable() // any error came up above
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

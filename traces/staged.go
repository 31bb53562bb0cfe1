package traces

import (
	"bufio"
	"crypto/rand"
	"errors"
	"io"
	"io/fs"
	"os"
	"runtime"
	"syscall"
)

// diskFile is the part of os.File through which tests make the disk fail.
type diskFile interface {
	io.WriteCloser
	Sync() error
}

func createOnDisk(path string) (diskFile, error) {
	return os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
}

// stagedFile is a file in the staging directory. A failure to write it fails
// the whole folder, so it cannot be published even if the error is dropped.
type stagedFile struct {
	folder *Folder
	path   string
	file   diskFile // nil once closed
	buffer *bufio.Writer
}

// stage starts a file. Its name matches no reader's pattern, not even **/*.parquet.
// It is random so that, if the folder is deleted under a run and claimed again,
// neither run can publish or remove the other's files.
func (f *Folder) stage() (*stagedFile, error) {
	path := f.path(stagingDir, rand.Text()+".tmp")
	file, err := f.create(path)
	if err != nil {
		return nil, f.fail(err)
	}
	s := &stagedFile{folder: f, path: path, file: file, buffer: bufio.NewWriterSize(file, 64<<10)}
	f.staged = append(f.staged, s)
	return s, nil
}

func (s *stagedFile) Write(p []byte) (int, error) {
	if s.folder.err != nil {
		return 0, s.folder.err
	}
	n, err := s.buffer.Write(p)
	return n, s.folder.fail(err)
}

// finish closes the file. Only one that will be published need be durable.
func (s *stagedFile) finish(durable bool) error {
	err := s.buffer.Flush()
	if err == nil && durable {
		err = s.file.Sync()
	}
	// NFS may report a full disk only now.
	if closeErr := s.file.Close(); err == nil {
		err = closeErr
	}
	s.file, s.buffer = nil, nil
	return s.folder.fail(err)
}

// syncDir makes a directory's entries durable, where the system can.
func syncDir(path string) error {
	if runtime.GOOS == "windows" {
		return nil
	}
	dir, err := os.Open(path)
	if err == nil {
		err = dir.Sync()
		_ = dir.Close()
	}
	if errors.Is(err, errors.ErrUnsupported) || errors.Is(err, syscall.EINVAL) || errors.Is(err, fs.ErrPermission) {
		return nil
	}
	return err
}

// cause drops the operation and path from an error, where they would name a
// staged file that means nothing to the user.
func cause(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	if linkErr, ok := errors.AsType[*os.LinkError](err); ok {
		return linkErr.Err
	}
	return err
}

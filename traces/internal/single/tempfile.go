package single

import (
	"bufio"
	"crypto/rand"
	"io"
	"os"

	"github.com/airtime/airtime/traces/internal/layout"
)

// diskFile is the part of os.File through which tests make the disk fail.
type diskFile interface {
	io.WriteCloser
	Sync() error
}

func createOnDisk(path string) (diskFile, error) {
	return os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
}

// tempFile is a file in DIR/.incomplete. A failure to write it fails
// the whole folder, so it cannot be committed even if the error is dropped.
type tempFile struct {
	folder *Folder
	path   string
	file   diskFile // nil once closed
	buffer *bufio.Writer
}

// newTempFile starts a file. Its name matches no reader's pattern, not even **/*.parquet.
// It is random so that, if the folder is deleted under a run and created again,
// neither run can commit or remove the other's files.
func (f *Folder) newTempFile() (*tempFile, error) {
	path := f.path(layout.IncompleteDir, rand.Text()+".tmp")
	file, err := f.create(path)
	if err != nil {
		return nil, f.fail(err)
	}
	s := &tempFile{folder: f, path: path, file: file, buffer: bufio.NewWriterSize(file, 64<<10)}
	f.temps = append(f.temps, s)
	return s, nil
}

func (s *tempFile) Write(p []byte) (int, error) {
	if s.folder.err != nil {
		return 0, s.folder.err
	}
	n, err := s.buffer.Write(p)
	return n, s.folder.fail(err)
}

// finish closes the file. Only one that will be kept need be durable.
func (s *tempFile) finish(durable bool) error {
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

package report

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// CheckPath refuses a path that cannot take a page, or that holds anything but
// an HTML file, so that a slip never replaces a database or its input.
func CheckPath(path string) error {
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		if _, err := os.Stat(filepath.Dir(path)); err != nil {
			return fmt.Errorf("the folder %s does not exist", filepath.Dir(path))
		}
		return nil
	case err != nil:
		return err
	case !info.Mode().IsRegular():
		return fmt.Errorf("%s is not a plain file; name one such as report.html, or - for standard output", path)
	}
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	const doctype = "<!doctype html"
	start, err := io.ReadAll(io.LimitReader(file, int64(len(doctype))))
	if err == nil && len(start) > 0 && !bytes.EqualFold(start, []byte(doctype)) {
		return fmt.Errorf("%s exists and is not an HTML page; remove it, or choose another name", path)
	}
	return err
}

// Save replaces the file at path with the page, whole or not at all.
func (r *Report) Save(path string) error {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	staged := filepath.Join(filepath.Dir(path), fmt.Sprintf(".cutsql-report-%d", os.Getpid()))
	mode := fs.FileMode(0o666)
	if old, err := os.Stat(path); err == nil {
		mode = old.Mode().Perm()
	}
	file, err := os.OpenFile(staged, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return fmt.Errorf("write %s: %w", path, err)
	}
	_, err = file.Write(r.HTML)
	if err = cmp.Or(err, file.Sync(), file.Close()); err == nil {
		err = os.Rename(staged, path)
	}
	if err != nil {
		return errors.Join(fmt.Errorf("write %s: %w", path, err), os.Remove(staged))
	}
	return nil
}

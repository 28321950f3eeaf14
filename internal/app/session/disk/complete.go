package disk

import (
	"os"
	"path/filepath"
	"strings"
)

// Complete returns, sorted by name, the files and folders whose paths extend
// partial. Each has partial as a prefix, and a folder ends in a slash. Spaces
// are not escaped, and a leading ~ is the home folder. Hidden files are listed
// only if the last part of partial starts with a dot.
func (Files) Complete(partial string) []string {
	if partial == "~" {
		return []string{"~/"}
	}
	typedFolder, prefix := filepath.Split(partial)
	folder := expandHome(typedFolder)
	if folder == "" {
		folder = "./"
	}
	// A folder that cannot be read has nothing to offer.
	entries, _ := os.ReadDir(folder)

	var paths []string
	if prefix == ".." {
		paths = append(paths, partial+"/")
	}
	for _, entry := range entries {
		name := entry.Name()
		if !strings.HasPrefix(name, prefix) || prefix == "" && strings.HasPrefix(name, ".") {
			continue
		}
		// Stat follows a symbolic link to a folder, which entry.IsDir does not.
		if info, err := os.Stat(folder + name); err == nil && info.IsDir() {
			name += "/"
		}
		paths = append(paths, typedFolder+name)
	}
	return paths
}

// expandHome replaces a first element ~ of path with the home folder.
func expandHome(path string) string {
	if len(path) < 2 || path[0] != '~' || !os.IsPathSeparator(path[1]) {
		return path
	}
	home, err := os.UserHomeDir()
	if err != nil {
		return path
	}
	return home + path[1:]
}

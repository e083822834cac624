package table

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

const deltaLogFolder = "_delta_log"

var deltaCommitName = regexp.MustCompile(`^\d{20}\.json$`)

// deltaFeatures are the reader features that leave rows as they are stored, or whose use we notice.
var deltaFeatures = []string{"timestampNtz", "deletionVectors", "columnMapping", "v2Checkpoint", "vacuumProtocolCheck", "typeWidening", "variantType"}

func isDelta(folder string) bool { return isFolder(filepath.Join(folder, deltaLogFolder)) }

// deltaCommits lists the commits of a Delta Lake table, oldest first. Any other folder has none.
func deltaCommits(folder string) (files []string) {
	entries, _ := os.ReadDir(filepath.Join(folder, deltaLogFolder))
	for _, entry := range entries {
		if deltaCommitName.MatchString(entry.Name()) {
			files = append(files, filepath.Join(folder, deltaLogFolder, entry.Name()))
		}
	}
	return files
}

type deltaFile struct {
	Path            string
	PartitionValues map[string]string
	DeletionVector  *struct{}
	version         int // the commit that added it
}

// A deltaTable is the state that the commits so far have left.
type deltaTable struct {
	live     map[string]deltaFile
	mapping  string // how columns are named in the files
	features []string
}

func unreadableDelta(format string, args ...any) error {
	return fmt.Errorf("this Delta Lake table cannot be read, since %w; export it as plain Parquet", fmt.Errorf(format, args...))
}

// deltaParts lists the files of the table's latest version, in the order in which they were added.
func deltaParts(folder string) ([]part, error) {
	commits := deltaCommits(folder)
	if len(commits) == 0 {
		return nil, unreadableDelta("its log has no commits")
	}
	table := deltaTable{live: map[string]deltaFile{}}
	for version, path := range commits {
		if filepath.Base(path) != fmt.Sprintf("%020d.json", version) {
			return nil, unreadableDelta("its log no longer holds commit %d", version)
		}
		commit, err := os.ReadFile(path)
		if err == nil {
			err = table.apply(commit, version)
		}
		if err != nil {
			return nil, unreadableDelta("commit %d is damaged (%w)", version, err)
		}
	}
	return table.parts()
}

func (t *deltaTable) apply(commit []byte, version int) error {
	var added []deltaFile
	for line := range bytes.Lines(commit) {
		var action struct {
			Add, Remove *deltaFile
			MetaData    *struct{ Configuration map[string]string }
			Protocol    *struct{ ReaderFeatures []string }
		}
		if err := json.Unmarshal(line, &action); err != nil && len(trim(line)) > 0 {
			return err
		}
		switch {
		case action.Add != nil:
			added = append(added, *action.Add)
		case action.Remove != nil:
			delete(t.live, unescapePath(action.Remove.Path))
		case action.MetaData != nil:
			t.mapping = action.MetaData.Configuration["delta.columnMapping.mode"]
		case action.Protocol != nil:
			t.features = action.Protocol.ReaderFeatures
		}
	}
	for _, file := range added { // last, since a commit may remove a file and add it again
		file.Path, file.version = unescapePath(file.Path), version
		t.live[file.Path] = file
	}
	return nil
}

func (t *deltaTable) parts() (parts []part, _ error) {
	if t.mapping != "" && t.mapping != "none" {
		return nil, unreadableDelta("it uses column mapping")
	}
	for _, feature := range t.features {
		if !slices.Contains(deltaFeatures, feature) {
			return nil, unreadableDelta("it uses the feature %q", feature)
		}
	}
	files := slices.SortedFunc(maps.Values(t.live), func(a, b deltaFile) int {
		return cmp.Or(a.version-b.version, compareNumbered(a.Path, b.Path))
	})
	for _, file := range files {
		switch {
		case file.DeletionVector != nil:
			return nil, unreadableDelta("it uses deletion vectors")
		case !filepath.IsLocal(file.Path) || strings.Contains(file.Path, ":/"):
			return nil, unreadableDelta("its file %q lies outside the folder", file.Path)
		}
		parts = append(parts, part{path: filepath.FromSlash(file.Path), partition: file.PartitionValues})
	}
	return parts, nil
}

package table

import (
	"cmp"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf8"
)

type folderFiles map[string]string

func writeFolder(t *testing.T, files folderFiles) string {
	folder := t.TempDir()
	for name, content := range files {
		path := filepath.Join(folder, name)
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o700), os.WriteFile(path, []byte(content), 0o600)); err != nil {
			t.Fatal(err)
		}
	}
	return folder
}

const (
	commit0 = "_delta_log/00000000000000000000.json"
	commit1 = "_delta_log/00000000000000000001.json"
)

func TestAFolderAndItsCopyAreOneTable(t *testing.T) {
	span, err := os.ReadFile("testdata/typed/spark.parquet")
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		files      folderFiles
		time, want string
	}{
		{folderFiles{"p-10.csv": "time,type\n3,c", "p-2.csv.gz": zipped("type,time\nb,2"), "p-1.csv": "type,time\na,1", "p-3.csv": "", "p-4.gz": zipped(""), "_SUCCESS": "x"}, "", "a@1 b@2 c@3"},
		{folderFiles{"time=10/p": "type\nc", "time=2.5/p": "type\nb", "time=2.25/p": "type\na"}, "", "a@2.25 b@2.5 c@10"},
		{folderFiles{"1": "type,time\na,1\n(1 row)", "2": "type,time\nb,2\n(1 row)"}, "", "a@1 b@2"},
		{folderFiles{"0.json": `{"type":"a","time":1}`, "1.json": `{"more":0,"type":"b","time":2}`}, "", "a@1 b@2"},
		{folderFiles{"type=New%20York/p": string(span), "type=b/p": string(span)}, "span", "New York@90 b@90"},
		{folderFiles{
			"old": string(span), "new one": string(span), "uncommitted": string(span),
			commit0: `{"add":{"path":"old","partitionValues":{"type":"a"}}}`,
			commit1: `{"remove":{"path":"old"}}` + "\n" + `{"add":{"path":"new%20one","partitionValues":{"type":"b"}}}`,
		}, "span", "b@90"},
	} {
		folder := writeFolder(t, c.files)
		needed, err := Parts(folder)
		if err != nil {
			t.Fatal(err)
		}
		copied := folderFiles{}
		for name, content := range c.files {
			for _, path := range needed {
				if strings.HasSuffix(filepath.ToSlash(path), "/"+name) {
					copied[name] = content
				}
			}
		}
		for _, path := range []string{folder, writeFolder(t, copied)} {
			if got, err := readLog(Spec{Path: path, Columns: map[string]string{"time": cmp.Or(c.time, "time")}}); got != c.want {
				t.Errorf("%s, %v; want %s", got, err, c.want)
			}
		}
	}
}

func TestAPartitionColumnIsNotTakenFromAPartsFirstCell(t *testing.T) {
	folder := writeFolder(t, folderFiles{"type=a/p": "user\nann\nbob"})
	r, err := Open(&Spec{Path: folder}, Schema{Required: []string{"type"}, Bare: []string{"type"}})
	if err != nil {
		t.Fatal(err)
	}
	defer r.Close()
	got := ""
	for r.Next() {
		got += string(r.ID(r.Column("type")))
	}
	if got != "aa" || r.Err() != nil {
		t.Errorf("%q, %v", got, r.Err())
	}
}

func TestFoldersThatCannotBeReadSayWhy(t *testing.T) {
	const rows = "type,time\na,1"
	for want, files := range map[string]folderFiles{
		"Hudi":                     {".hoodie/hoodie.properties": "", "p": rows},
		"Iceberg":                  {"metadata/v1.metadata.json": "{}", "data/p": rows},
		"no longer holds commit 0": {commit1: `{"add":{"path":"p"}}`, "p": rows},
		"deletion vectors":         {commit0: `{"add":{"path":"p","deletionVector":{"cardinality":1}}}`, "p": rows},
		"column mapping":           {commit0: `{"metaData":{"configuration":{"delta.columnMapping.mode":"name"}}}`},
		"outside the folder":       {commit0: `{"add":{"path":"../p"}}`},
		"holds a Delta Lake table": {"t/" + commit0: "", "t/p": rows},
		"the same header":          {"1": rows, "2": "b,2"},
		"its format is not":        {"1": rows, "2": `{"type":"a","time":1}`},
		"no file with data":        {"_SUCCESS": ""},
		"the cell is empty":        {"type=__HIVE_DEFAULT_PARTITION__/p": "time\n1"},
	} {
		if _, err := readLog(Spec{Path: writeFolder(t, files)}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v; want %q", err, want)
		}
	}
}

func FuzzPartNames(f *testing.F) {
	f.Add("day=-1.5/city=a%20b/part-10", "day=2/part-2")
	f.Fuzz(func(t *testing.T, a, b string) {
		if order := compareNumbered(a, b); order != -compareNumbered(b, a) || (order == 0) != (a == b) {
			t.Errorf("%q and %q have no one order", a, b)
		}
		for name, value := range partitionOf(a) {
			if !utf8.ValidString(name) || !utf8.ValidString(value) {
				t.Errorf("%q gives %q = %q", a, name, value)
			}
		}
	})
}

func FuzzDeltaLog(f *testing.F) {
	f.Add([]byte(`{"add":{"path":"a%20b","partitionValues":{"x":null}}}` + "\n" + `{"remove":{"path":"c"}}`))
	f.Fuzz(func(t *testing.T, commit []byte) {
		table := deltaTable{live: map[string]deltaFile{}}
		_ = table.apply(commit, 0)
		parts, _ := table.parts()
		for _, p := range parts {
			if !filepath.IsLocal(p.path) {
				t.Errorf("%q leads out of the folder", p.path)
			}
		}
	})
}

//go:build unix

package e2e

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

// quick makes a run that spends much of its time writing.
const quick = " --problem partition --effort fast --bound off --keep-jtrees 1 "

const userRows = "SELECT count(*), total(src * 3 + dst * 5 + capacity * src) FROM edges"

// expectIntact checks that g.db is sound, and that each run in it is whole.
func (d desk) expectIntact(user string) {
	d.Helper()
	d.ok("verify --db g.db")
	d.expect("PRAGMA integrity_check", "ok")
	d.expect("PRAGMA foreign_key_check", "")
	d.expect(userRows, user)
	d.expect("SELECT count(*) - (SELECT count(*) FROM jtrees) FROM cut_runs", "0")
}

// await returns once a file has content, or false if the process ends first.
func (p *process) await(name string) bool {
	for p.isRunning() {
		if info, err := os.Stat(p.d.path(name)); err == nil && info.Size() > 0 {
			return true
		}
		time.Sleep(200 * time.Microsecond)
	}
	return false
}

// isRunning takes the summary for the end: it is printed after the run is stored.
func (p *process) isRunning() bool {
	info, err := os.Stat(p.d.path("output"))
	return err == nil && info.Size() == 0
}

// watched sends all output to a file, for isRunning.
func (p *process) watched() *process {
	output, err := os.Create(p.d.path("output"))
	p.d.must(err)
	defer output.Close()
	p.Stdout, p.Stderr = output, output
	return p.start()
}

func (p *process) kill() {
	_ = p.Process.Kill() // it may have ended
	_ = p.Wait()
}

func TestKillLeavesRunsWholeOrAbsent(t *testing.T) {
	for mode, journal := range map[string]string{"delete": "g.db-journal", "wal": "g.db-wal"} {
		t.Run(mode, func(t *testing.T) {
			d := newDesk(t)
			d.sql("PRAGMA journal_mode = " + mode + "; PRAGMA user_version = 42;" + grid(150))
			user := d.rows("g.db", userRows)
			d.ok("run --db g.db" + quick)
			caught := 0
			for attempt := 0; attempt < 6 || caught == 0 && attempt < 40; attempt++ {
				run := d.cutsql("run --db g.db" + quick).watched()
				if run.await(journal) {
					time.Sleep(time.Duration(attempt%6*(attempt%6)) * time.Millisecond)
				}
				run.kill()
				if _, err := os.Stat(d.path(journal)); err == nil {
					caught++
				}
				d.expectIntact(user)
				d.ok("prune --db g.db --keep 1")
			}
			if caught == 0 {
				t.Error("no kill came while the run was being written")
			}
			d.expect("SELECT * FROM pragma_journal_mode, pragma_user_version", mode+" 42")
		})
	}
}

func TestKillNeverLeavesAMixedOrFalselyCompleteFolder(t *testing.T) {
	d := newDesk(t)
	d.sql(grid(100))
	d.write("out/mine.parquet", "not ours")
	line := "run --db g.db --out out" + quick + "--parts "
	members := map[string]int{}
	for parts := 2; parts <= 3; parts++ {
		d.ok(fmt.Sprint(line, parts))
		members[d.read("out/cut_members.parquet")], members[d.read("out/cut_edges.parquet")] = parts, parts
	}
	for attempt := range 12 {
		run := d.cutsql(fmt.Sprint(line, 2+attempt%2)).watched()
		run.await([]string{"out/.cutsql-staging/0", "out/.cutsql-staging/8", "out/_INCOMPLETE"}[attempt%3])
		run.kill()
		files := d.snapshot()
		a, b := members[files["out/cut_members.parquet"]], members[files["out/cut_edges.parquet"]]
		tables, _ := filepath.Glob(d.path("out/*.parquet"))
		_, complete := files["out/_SUCCESS"]
		if _, hasRuns := files["out/cut_runs.parquet"]; a != b && a*b != 0 || (complete || hasRuns) && (a == 0 || a != b || len(tables) != 19) {
			t.Fatalf("members are of the run with %d parts, edges of that with %d, among %q", a, b, tables)
		}
		d.must(os.RemoveAll(d.path("out/.cutsql-staging"))) // or await would return at once
	}
	d.ok(line + "2")
	if entries, _ := os.ReadDir(d.path("out")); len(entries) != 20 || d.read("out/mine.parquet") != "not ours" {
		t.Errorf("the folder holds %v", entries)
	}
}

// interrupt presses Ctrl-C. The promise is one second; the test allows a busy machine
// more, but less than the five for which SQLite waits on a lock.
func (p *process) interrupt() {
	p.d.Helper()
	p.d.must(p.Process.Signal(os.Interrupt))
	defer time.AfterFunc(3*time.Second, func() { _ = p.Process.Kill() }).Stop()
	p.d.contains(p.exits(1).stderr.String(), "interrupted")
}

// feed starts a run whose edges come through a named pipe. It returns once the
// run has opened the pipe, and so is past its checks of the target.
func (d desk) feed(line string) (*process, *os.File) {
	d.Helper()
	pipe := filepath.Join(d.TempDir(), "edges.csv")
	d.must(syscall.Mkfifo(pipe, 0o600))
	run := d.cutsql(line + " --edges " + pipe).start()
	in, err := os.OpenFile(pipe, os.O_WRONLY, 0)
	d.must(err)
	d.Cleanup(func() { in.Close() })
	return run, in
}

func (d desk) finish(in *os.File, edges string) {
	d.Helper()
	_, err := in.WriteString(edges)
	d.must(err)
	d.must(in.Close())
}

// gridText is a grid as CSV.
func gridText(side int) string {
	var text strings.Builder
	text.WriteString("src,dst\n")
	for v := range side * (side - 1) {
		fmt.Fprintf(&text, "%d,%d\n%d,%d\n", v, v+side, v%side*side+v/side, v%side*side+v/side+1)
	}
	return text.String()
}

// endless makes a run that goes on solving until it is stopped.
const endless = " --problem sparsest --problem partition --parts 64 --effort strong --samples 100000 --threads 1"

func TestInterruptIsAnsweredAtEveryStage(t *testing.T) {
	d := newDesk(t)
	d.sql(edges(bar))
	before := d.read("g.db")

	reading, _ := d.feed("run --db g.db")
	reading.interrupt()

	solving, in := d.feed("run --db g.db" + endless)
	d.finish(in, gridText(200))
	time.Sleep(300 * time.Millisecond)
	solving.interrupt()

	waiting, in := d.feed("run --db g.db")
	other := d.open("g.db")
	other.MustExec("BEGIN IMMEDIATE")
	d.finish(in, gridText(3))
	time.Sleep(300 * time.Millisecond)
	waiting.interrupt()
	other.MustExec("ROLLBACK")

	if d.read("g.db") != before {
		t.Error("the database has changed")
	}
}

// limited runs cutsql where no file may grow past a size, as on a full disk.
func (d desk) limited(bytes int, line string) *process {
	return d.under(fmt.Sprint("-f ", bytes/1024), line)
}

// under runs cutsql under a limit, given as the arguments of ulimit.
func (d desk) under(limit, line string) *process {
	return d.program("bash", append([]string{"-c", "ulimit " + limit + ` && exec "$@"`, "bash", binary}, strings.Fields(line)...)...)
}

func TestFullDiskLosesNothing(t *testing.T) {
	d := newDesk(t)
	d.sql(grid(60))
	user := d.rows("g.db", userRows)
	d.ok("run --db g.db" + quick)
	d.ok("run --db g.db --out out" + quick)
	for _, room := range []int{0, 8 << 10, 64 << 10} {
		d.limited(len(d.read("g.db"))+room, "run --db g.db"+quick).isRefused(1, "not stored")
	}
	for _, room := range []int{0, 4 << 10} {
		d.limited(room, "run --db g.db --out out --parts 3"+quick).isRefused(1, "out/", "too large")
		d.limited(room, "export --db g.db --out out").isRefused(1, "out/", "too large")
	}
	d.limited(4<<10, "prune --db g.db --keep 0").isRefused(1)
	d.expectIntact(user)
	d.expect("SELECT count(*) FROM cut_runs", "1")
}

// unprivileged makes permissions count, which for root they do not.
func (p *process) unprivileged() *process {
	if os.Geteuid() == 0 {
		p.d.must(os.Chmod(filepath.Dir(p.d.dir), 0o755))
		p.SysProcAttr = &syscall.SysProcAttr{Credential: &syscall.Credential{Uid: 65534, Gid: 65534}}
	}
	return p
}

func TestReadOnlyTargetsAreRefusedBeforeSolving(t *testing.T) {
	d := newDesk(t)
	d.sql(grid(200))
	d.ok("run --db g.db" + quick)
	d.write("locked/g.db", d.read("g.db"))
	for name, mode := range map[string]os.FileMode{".": 0o777, "g.db": 0o444, "locked/g.db": 0o666, "locked": 0o555} {
		d.must(os.Chmod(d.path(name), mode))
	}
	t.Cleanup(func() { d.must(os.Chmod(d.path("locked"), 0o755)) })
	for _, target := range []string{"--db g.db", "--db locked/g.db", "--db g.db --out locked", "--db g.db --out locked/new"} {
		d.cutsql("run "+target+endless).unprivileged().isRefused(1, "read-only")
	}
	d.cutsql("prune --db g.db --keep 0").unprivileged().isRefused(1, "readonly")
	for _, line := range []string{"verify --db g.db", "run --db g.db --out out" + quick} {
		d.cutsql(line).unprivileged().exits(0)
	}
}

package sqlitedb

// go-sqlite3 links SQLite in; math.c only declares what it calls.

/*
#cgo LDFLAGS: -lm
void cutsql_math_install(void);
*/
import "C"

// go-sqlite3 leaves SQLite's math functions out unless it is built with a tag,
// which a plain go install does not pass. They are added to every connection
// that the process opens, as a view must work through a caller's own driver too.
func init() { C.cutsql_math_install() }

// A scan steps through a SELECT and lays its rows out as a rows.Batch does.

#include <stddef.h>
#include <stdint.h>

typedef struct sqlite3 sqlite3;
typedef struct sqlite3_stmt sqlite3_stmt;

const char *sqlite3_errmsg(sqlite3 *);
void sqlite3_interrupt(sqlite3 *);

enum { SCAN_ROWS = 4096, SCAN_COLUMNS = 24 };

typedef struct {
	uint8_t types[SCAN_ROWS];
	uint64_t bits[SCAN_ROWS];
	unsigned char *bytes;
	size_t size, capacity;
} cutsql_column;

typedef struct {
	sqlite3_stmt *statement;
	int rows; // in this batch
	int done; // this batch is the last
	cutsql_column columns[SCAN_COLUMNS];
} cutsql_scan;

// Returns NULL on failure.
cutsql_scan *cutsql_scan_open(sqlite3 *db, const char *query);

// Replaces the batch by the next. Returns 0, or an error code of SQLite's.
int cutsql_scan_next(cutsql_scan *scan);

void cutsql_scan_close(cutsql_scan *scan);

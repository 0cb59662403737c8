// SQLite's math functions, on the C library as its own are. An argument that is
// NULL, a blob, or text that is not a number gives NULL. So does a result that
// is NaN, which SQLite stores as NULL.

#include <math.h>
#include <stddef.h>

// The part of SQLite's stable interface that is used here.
typedef struct sqlite3 sqlite3;
typedef struct sqlite3_context sqlite3_context;
typedef struct sqlite3_value sqlite3_value;
typedef void sql_function(sqlite3_context *, int, sqlite3_value **);
int sqlite3_auto_extension(void (*)(void));
int sqlite3_compileoption_used(const char *);
int sqlite3_create_function(sqlite3 *, const char *, int, int, void *, sql_function *, sql_function *, void (*)(sqlite3_context *));
void *sqlite3_user_data(sqlite3_context *);
int sqlite3_value_numeric_type(sqlite3_value *);
double sqlite3_value_double(sqlite3_value *);
void sqlite3_result_double(sqlite3_context *, double);
void sqlite3_result_value(sqlite3_context *, sqlite3_value *);
enum { SQLITE_INTEGER = 1, SQLITE_FLOAT };
enum { SQLITE_UTF8 = 1, SQLITE_DETERMINISTIC = 0x800, SQLITE_INNOCUOUS = 0x200000 };

typedef struct {
	const char *name;
	int arguments;
	sql_function *call;
	double (*unary)(double);
	double (*binary)(double, double);
} function;

static const double PI = 3.14159265358979323846;

// The logarithm of 0 is NULL, not minus infinity.
static double positive(double x) { return x > 0 ? x : NAN; }
static double natural_log(double x) { return log(positive(x)); }
static double decimal_log(double x) { return log10(positive(x)); }
static double binary_log(double x) { return log2(positive(x)); }
static double radians(double x) { return x * (PI / 180); }
static double degrees(double x) { return x * (180 / PI); }

static int is_number(sqlite3_value *value) {
	int type = sqlite3_value_numeric_type(value);
	return type == SQLITE_INTEGER || type == SQLITE_FLOAT;
}

static void apply(sqlite3_context *context, int count, sqlite3_value **arguments) {
	const function *f = sqlite3_user_data(context);
	if (is_number(arguments[0]) && is_number(arguments[count - 1])) {
		double x = sqlite3_value_double(arguments[0]);
		sqlite3_result_double(context, count == 1 ? f->unary(x) : f->binary(x, sqlite3_value_double(arguments[1])));
	}
}

// An integer stays one, with all its digits.
static void apply_rounding(sqlite3_context *context, int count, sqlite3_value **arguments) {
	if (sqlite3_value_numeric_type(arguments[0]) == SQLITE_INTEGER) {
		sqlite3_result_value(context, arguments[0]);
	} else {
		apply(context, count, arguments);
	}
}

// SQLite takes only a base above 1, and casts the second argument whatever it is.
static void log_to_base(sqlite3_context *context, int count, sqlite3_value **arguments) {
	if (is_number(arguments[0])) {
		double divisor = positive(natural_log(sqlite3_value_double(arguments[0])));
		sqlite3_result_double(context, natural_log(sqlite3_value_double(arguments[1])) / divisor);
	}
}

static void pi(sqlite3_context *context, int count, sqlite3_value **arguments) { sqlite3_result_double(context, PI); }

static const function functions[] = {
	{"pi", 0, pi},
	{"ceil", 1, apply_rounding, ceil}, {"ceiling", 1, apply_rounding, ceil},
	{"floor", 1, apply_rounding, floor}, {"trunc", 1, apply_rounding, trunc},
	{"sqrt", 1, apply, sqrt}, {"exp", 1, apply, exp}, {"ln", 1, apply, natural_log},
	{"log", 1, apply, decimal_log}, {"log10", 1, apply, decimal_log}, {"log2", 1, apply, binary_log}, {"log", 2, log_to_base},
	{"sin", 1, apply, sin}, {"cos", 1, apply, cos}, {"tan", 1, apply, tan},
	{"asin", 1, apply, asin}, {"acos", 1, apply, acos}, {"atan", 1, apply, atan},
	{"sinh", 1, apply, sinh}, {"cosh", 1, apply, cosh}, {"tanh", 1, apply, tanh},
	{"asinh", 1, apply, asinh}, {"acosh", 1, apply, acosh}, {"atanh", 1, apply, atanh},
	{"radians", 1, apply, radians}, {"degrees", 1, apply, degrees},
	{"pow", 2, apply, NULL, pow}, {"power", 2, apply, NULL, pow}, {"mod", 2, apply, NULL, fmod}, {"atan2", 2, apply, NULL, atan2},
};

static int add_functions(sqlite3 *db, char **message, const void *routines) {
	int status = 0;
	for (size_t i = 0; status == 0 && i < sizeof functions / sizeof *functions; i++) {
		const function *f = &functions[i];
		status = sqlite3_create_function(db, f->name, f->arguments, SQLITE_UTF8 | SQLITE_DETERMINISTIC | SQLITE_INNOCUOUS,
			(void *)f, f->call, NULL, NULL);
	}
	return status;
}

void cutsql_math_install(void) {
	if (!sqlite3_compileoption_used("ENABLE_MATH_FUNCTIONS")) {
		sqlite3_auto_extension((void (*)(void))add_functions);
	}
}

/* The thread's last error text, and the fixed phrases. */
#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>

enum { ERROR_SIZE = 384 };

#ifdef __TINYC__ /* has no thread-local storage */
static char error_text[ERROR_SIZE];
#else
static _Thread_local char error_text[ERROR_SIZE];
#endif

#define TEXT_OF(x) #x
#define VERSION_TEXT(major, minor, patch) TEXT_OF(major) "." TEXT_OF(minor) "." TEXT_OF(patch)

const char *swj_version(void) {
    return VERSION_TEXT(SWJ_VERSION_MAJOR, SWJ_VERSION_MINOR, SWJ_VERSION_PATCH);
}

const char *swj_status_message(swj_status status) {
    switch (status) {
    case SWJ_OK: return "success";
    case SWJ_ERR_ARGUMENT: return "invalid argument";
    case SWJ_ERR_GEOMETRY: return "the model cannot be built on these branches";
    case SWJ_ERR_REGIME: return "the model has no solution for this flow";
    case SWJ_ERR_CONVERGENCE: return "no convergence";
    case SWJ_ERR_MEMORY: return "out of memory";
    case SWJ_STOPPED: return "stopped by the caller";
    }
    return "unknown status";
}

const char *swj_last_error(void) { return error_text; }

static void write_error(const char *format, va_list arguments, const char *tail) {
    char text[ERROR_SIZE]; /* the tail may be the old text */
    (void)vsnprintf(text, sizeof text, format, arguments);
    size_t used = strlen(text), added = fewer(strlen(tail), sizeof text - 1 - used);
    memcpy(text + used, tail, added);
    text[used + added] = '\0';
    memcpy(error_text, text, used + added + 1);
}

void swj_set_error(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    write_error(format, arguments, "");
    va_end(arguments);
}

void swj_locate_error(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    write_error(format, arguments, error_text);
    va_end(arguments);
}

void swj_set_range_error(double value, struct range range, const char *name, ...) {
    swj_set_error(" = %.15g is not within [%g, %g]", value, range.low, range.high);
    va_list arguments;
    va_start(arguments, name);
    write_error(name, arguments, error_text);
    va_end(arguments);
}

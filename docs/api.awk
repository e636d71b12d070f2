# Writes docs/api.md from the headers that swj.h includes: comments become prose, and the
# declaration under each becomes a block of code with its name as a heading.

function flush(    name) {
    if (code != "") {
        name = code
        if (name ~ /^#define SWJ_VERSION/) name = "SWJ_VERSION_MAJOR, _MINOR, _PATCH"
        else if (match(name, /(swj|SWJ)_[A-Za-z_]+(\(| \{|;| [0-9])/)) {
            name = substr(name, RSTART, RLENGTH)
            sub(/[^A-Za-z_].*/, "", name)
        }
        printf "\n### %s\n\n```c\n%s```\n", name, code
    }
    if (prose != "") printf "\n%s", prose
    code = prose = ""
}

function read_header(file,    line, in_comment, indent) {
    while ((getline line <file) > 0) {
        if (line ~ /^\/\*\*/) flush()
        if (in_comment || line ~ /^\/\*\*/) {
            in_comment = !sub(/ *\*\/$/, "", line)
            if (in_comment || line != "") prose = prose substr(line, line ~ /^\// ? 5 : 4) "\n"
        } else if (line != "") {
            if (line ~ /^[^ ]/) indent = line ~ /^SWJ_API /
            code = code substr(line, indent ? 9 : 1) "\n"
        }
    }
    flush()
}

BEGIN {
    print "# API reference\n"
    print "Include `swj.h` and link with `-lswj`. `make docs` writes this page from the headers."
}

/^#include "/ { read_header("include/" substr($2, 2, length($2) - 2)) }

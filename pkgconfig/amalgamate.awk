# Joins the files named as arguments into one, with their includes from the folder `root` in place.
#
# A file that sets SWJ_WIDTH compiles the *lanes.h headers for its own vector type. Such files come
# last, and each gets a copy of those headers, in which macros give every name its width as a suffix.

function note_name(line,    word) {
    if (line ~ /^(LANEWISE|OUTLINE) /) sub(/\(.*/, "", line)
    else if (line ~ /^(struct [a-z_]+ \{|typedef )/) sub(/( __attribute__.*| \{|;)$/, "", line)
    else return
    word = line
    sub(/.*[ *]/, "", word)
    if (!(word in is_name)) names[++name_count] = word
    is_name[word] = 1
}

function start_width(line,    i, width, file) {
    width = substr(line, length("#define SWJ_WIDTH ") + 1)
    print "#undef SWJ_WIDTH"
    for (i = 1; i <= name_count; i++)
        printf "#undef %s\n#define %s %s_%s\n", names[i], names[i], names[i], width
    for (i = 1; i <= guard_count; i++) print "#undef " guards[i]
    for (file in seen) if (file ~ /lanes\.h$/) seen[file] = 0
    wide = 1
}

function exists(file,    line) {
    if (file in seen) return 1
    if ((getline line <file) < 0) return 0
    close(file)
    return 1
}

function emit(file,    line, header) {
    if (seen[file]) return
    seen[file] = 1
    print "/* ---- " file " ---- */"
    while ((getline line <file) > 0) {
        if (!wide && file ~ /lanes\.h$/) {
            note_name(line)
            if (line ~ /^#ifndef SWJ_.*_H$/) guards[++guard_count] = substr(line, 9)
        }
        if (line ~ /^#define SWJ_WIDTH /) start_width(line)
        header = line
        if (sub(/^#include "/, root "/", header) && sub(/".*/, "", header) && exists(header))
            emit(header)
        else
            print line
    }
    close(file)
}

BEGIN {
    print "/* libswj in two files, swj.c and swj.h, written by `make amalgamation`. */"
    if (root == "lib") print "#define SWJ_AMALGAMATION"
    for (i = 1; i < ARGC; i++) if (ARGV[i] !~ /_[0-9]\.c$/) emit(ARGV[i])
    for (i = 1; i < ARGC; i++) emit(ARGV[i])
}

# Sums gcov's listings over lib/. A line of a header counts once, as run if any file ran it.
BEGIN { FS = ":" }
$3 == "Source" { file = $4; next }
file ~ /^lib\// && $1 ~ /^ *([0-9]+\*?|#####)$/ {
    where[file, $2 + 0] = file
    if ($1 !~ /#/) ran[file, $2 + 0] = 1
}
END {
    for (line in where) {
        lines[where[line]]++
        total++
        if (line in ran) covered++
        else missed[where[line]]++
    }
    for (file in missed) printf "  %-32s %3d of %d lines not run\n", file, missed[file], lines[file] | "sort"
    close("sort")
    printf "Lines of lib/ that the tests run: %d of %d, %.1f%%\n", covered, total, total ? 100 * covered / total : 0
    exit !(total && covered >= 0.95 * total)
}

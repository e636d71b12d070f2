#!/bin/sh
# The examples, the code in the docs, and the shape of the built library. `make test` runs this, and
# sets BUILD, LIBRARY, CC, CFLAGS and VERSION.
# shellcheck disable=SC2016,SC2086 # awk's own $, and flags that are separate words
. tests/package/check.sh

# Runs an example, and an awk program over its output, which must set ok.
holds() {
    program=$1 example=$2
    shift 2
    "$BUILD/examples/$example" "$@" >"$scratch/out" 2>&1
    awk -F "${separator:-,}" "function abs(x) { return x < 0 ? -x : x }
        $program
        END { exit !ok }" "$scratch/out"
}

# The faces are those of the state behind the bore meeting still water, which the unit tests check.
the_first_network_splits_its_bore_evenly() {
    separator=' '
    holds '/^canal/ { h[$2] = $3; q[$2] = $5 }
        END { ok = abs(h[1] - 1.1005) < 1e-3 && h[2] == h[3] && abs(q[1] - 2 * q[2]) < 2e-4 }' network
}

# Every run has three canals of subcritical flow, and has let the bore into canal 2.
the_paper_example_runs() {
    holds 'NR > 1 { rows[$1]++; if (!($4 > 0 && abs($5) < sqrt(9.81 * $4))) bad = 1; if ($2 == 2 && $4 > 1.05) wave[$1] = 1 }
        END { for (run in rows) runs += rows[run] % 3 == 0 && wave[run]; ok = !bad && runs == '"$2"' }' paper "$1"
}

the_straight_junction_follows_the_exact_solution() {
    holds '$1 ~ /^straight/ { h[$2, $3] = $4 } $1 ~ /^exact/ { error += abs($4 - h[$2, $3]); n++ }
        END { ok = n == 1500 && error / n < 0.002 }' paper single
}

the_dam_break_is_sharper_at_second_order() {
    holds '$1 == "wet" { first += 0.05 * abs($4 - $3); second += 0.05 * abs($5 - $3) }
        END { ok = second > 0 && second < 1.33e-2 && first > 2 * second }' dam_break
}

the_backwater_curve_follows_the_theory() {
    holds 'NR > 1 { good += abs($3 - $4) < 1e-3 } END { ok = good == 100 }' backwater
}

# The hydrograph holds 3 m^3/s for 8 h, and 13 more for 2.25 h: 191700 m^3.
the_flood_is_damped_and_its_budget_closes() {
    separator='[, ]+'
    holds '/^[0-9]/ { if ($8 > peak) peak = $8 } /Budget in/ { closed = /in 191700.000,/ && abs($NF) < 1e-7 }
        END { ok = closed && peak > 8 && peak < 16 }' flood
}

# It starts at its targets, is disturbed, and ends within 1 cm of them, with all seven gates moved.
the_controlled_canal_returns_to_its_targets() {
    holds 'NR == 2 { for (i = 18; i <= 24; i++) opening[i] = $i }
        NR > 1 { for (i = 2; i <= 16; i += 2) {
            if ($1 <= 2 && abs($i) > 1e-3 || $1 >= 8.5 && abs($i) > 0.01) bad = 1
            if (abs($i) > 0.05) disturbed = 1 } }
        END { for (i in opening) moved += $i > 1.02 * opening[i]
            ok = !bad && disturbed && moved == 7 && $1 == 18 && abs($3 - 0.83) < 1e-3 }' control
}

the_host_gets_the_networks_result() {
    separator=' '
    holds '/^Depths/ { moved = $7 > 1.1 } /^Largest/ { ok = moved && $(NF - 1) < 1e-12 }' host
}

# The inflow rises by 0.02 m^3/s each second.
a_run_goes_on_from_its_file() {
    holds '/to 40 s; the canal holds 16.000000/ { ok = 1 }' checkpoint "$scratch/run.swj"
    holds '/40 s to 100 s; the canal holds 100.000000/ { ok = 1 }' checkpoint "$scratch/run.swj"
}

# Each block of C is a program, and the next block of text is what it prints.
the_code_runs_as_shown_in() {
    rm -f "$scratch"/shown*
    awk -v stem="$scratch/shown" '
        /^```/ { file = /^```c$/ ? stem (++n) ".c" : /^```text$/ ? stem n ".txt" : ""; next }
        file { print >file }' "$1"
    for source in "$scratch"/shown*.c; do
        $CC -std=c99 -Wall -Wextra -Werror $CFLAGS -Iinclude "$source" "$LIBRARY" -lm -o "$scratch/shown"
        (cd "$scratch" && ./shown) | diff "${source%.c}.txt" -
    done
}

the_api_reference_is_current() { awk -f docs/api.awk include/swj.h | diff docs/api.md -; }

links_in_the_docs_lead_somewhere() {
    for page in README.md docs/*.md; do
        grep -o ']([^):#]*[)#]' "$page" | sed 's/^](//; s/.$//' | while read -r target; do
            [ -e "$(dirname "$page")/$target" ] || echo "$page: $target"
        done
    done | nothing
}

# Each number in a row of the table must stand on the page that the row links to.
the_headline_figures_are_those_of_the_docs() {
    sed -n '/^## Headline figures/,/^## Doc/p' README.md | grep -F '](docs/' >"$scratch/rows"
    [ "$(wc -l <"$scratch/rows")" -ge 5 ]
    while read -r row; do
        page=$(echo "$row" | sed 's/.*](\(docs[^)#]*\).*/\1/')
        echo "$row" | sed 's/](.*//' | grep -oE '[0-9][0-9,]*(\.[0-9]+)?' | while read -r number; do
            grep -qF "$number" "$page" || echo "$page: $number"
        done
    done <"$scratch/rows" | nothing
}

the_changelog_starts_with_this_version() { grep -m 1 '^## ' CHANGELOG.md | grep -Fx "## $VERSION"; }

includes_point_downward() {
    above='\.\.'
    for layer in io network steady implicit time node structure canal junction riemann section base; do
        grep -rE "#include \"($above)/" lib | grep -E "^lib/($layer)/" | nothing
        above="$above|$layer"
    done
}

# tsort fails on a circle: first of files, then of folders.
no_includes_run_in_a_circle() {
    grep -r '^#include ".*/' lib | sed 's|^lib/\([^:]*\):#include "\([^"]*\)".*|\1 \2|' >"$scratch/pairs"
    tsort "$scratch/pairs"
    sed 's|/[^ ]*||g' "$scratch/pairs" | tsort
}

# Elsewhere, a number would get the locale's decimal point.
only_one_file_formats_text() { grep -rlE 'printf *\(' lib | grep -vx 'lib/base/error\.[ch]' | nothing; }

the_makefile_names_pages_that_list_its_targets() {
    pages=$(head -n 1 Makefile | grep -o '[a-zA-Z/]*\.md')
    for target in install uninstall amalgamation dist test coverage abi-check; do grep -F "\`make $target" $pages; done
}

the_fortran_module_binds_every_function() {
    declared_functions >"$scratch/declared"
    sed -n "s/.*name='\\(.*\\)'.*/\\1/p" "$BUILD/swj.f90" | sort | diff "$scratch/declared" -
}

the_shared_library_exports_the_header_and_needs_only_libm() {
    declared_functions >"$scratch/declared"
    nm -D --defined-only "$BUILD/libswj.so" | awk '$3 !~ /^_(init|fini)$/ { print $3 }' | sort |
        diff "$scratch/declared" -
    readelf -d "$BUILD/libswj.so" >"$scratch/dynamic"
    grep -F "[libswj.so.${VERSION%%.*}]" "$scratch/dynamic"
    grep NEEDED "$scratch/dynamic" | grep -v '\[lib[cm]\.' | nothing
}

# Nor does it print, exit, read the environment, or hold any variable but the error text.
the_archive_keeps_to_itself() {
    nm "$BUILD/libswj.a" >"$scratch/names"
    awk '$2 ~ /^[A-Z]$/ && $3 !~ /^(swj_|_)/' "$scratch/names" | nothing
    awk '$2 ~ /^[bBdDC]$/ && $3 !~ /error_text|^[$._]/' "$scratch/names" | nothing
    grep -E ' U (f?printf|f?puts|fopen|exit|abort|getenv|pthread_.*)$' "$scratch/names" | nothing
}

check prints_the_papers_junction "$BUILD/examples/junction"
check the_first_network_splits_its_bore_evenly
for experiment in convergence symmetric asymmetric widths merging; do
    check the_paper_example_runs $experiment 4
done
check the_paper_example_runs diverging_transient 3
check the_paper_example_runs merging_transient 3
check the_straight_junction_follows_the_exact_solution
check the_dam_break_is_sharper_at_second_order
check the_backwater_curve_follows_the_theory
check the_flood_is_damped_and_its_budget_closes
check the_controlled_canal_returns_to_its_targets
check the_host_gets_the_networks_result
check a_run_goes_on_from_its_file
check the_code_runs_as_shown_in README.md
check the_code_runs_as_shown_in docs/tutorial.md
check the_api_reference_is_current
check links_in_the_docs_lead_somewhere
check the_headline_figures_are_those_of_the_docs
check the_changelog_starts_with_this_version
check includes_point_downward
check no_includes_run_in_a_circle
check only_one_file_formats_text
check the_makefile_names_pages_that_list_its_targets
check the_fortran_module_binds_every_function
case $(uname)$CFLAGS in
*-fsanitize* | *--coverage* | *-flto*) ;; # these add symbols and libraries of their own
Linux*)
    check the_shared_library_exports_the_header_and_needs_only_libm
    check the_archive_keeps_to_itself
    ;;
esac
finish

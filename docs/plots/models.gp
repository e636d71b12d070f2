# One dot per case, and a bar at the mean.
set ylabel "error in the discharges (%)"
set xrange [-0.6:4.6]
set yrange [0:*]
set xtics ("triangle" 0, "equal level" 1, "equal head" 2, "equal momentum" 3, "mixing" 4)
set grid noxtics
unset key
do for [m = 0:4] {
    stats [*:*] data skip 1 using ($1 == m ? $4 : NaN) nooutput
    set arrow from m - 0.33, STATS_mean to m + 0.33, STATS_mean nohead front linewidth 2 linecolor "black"
}
plot data skip 1 using ($1 + 0.5 * ($3 / 59 - 0.5)):4:($1 + 1) with points pointtype 7 pointsize 0.8 linecolor variable

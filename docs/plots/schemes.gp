script = ARG0; load system("dirname '".ARG0."'")."/style.gp"
of(run, column) = strcol(1) eq run ? column(column) : NaN
steps(run) = system("grep -c '^".run."' '".data."'")
set multiplot layout 1, 2
set title "A dam break: the explicit scheme has the right bore"
set xlabel "x (m)"
set ylabel "depth (m)"
set key top right
plot data using 2:(of("dam explicit", 4)) with lines linewidth 1 linecolor "black" title "exact", \
    data using 2:(of("dam explicit", 3)) with points linetype 1 pointtype 7 pointsize 0.5 title "explicit", \
    data using 2:(of("dam implicit", 3)) with points linetype 2 pointtype 7 pointsize 0.5 title "implicit"
set title "A tide: the implicit scheme needs few steps"
set xlabel "time (h)"
set ylabel "level at the head of the estuary (m)"
set yrange [-1.5:2]
plot data using 2:(of("tide explicit", 3)) with lines linetype 1 title "explicit, ".steps("tide explicit")." steps", \
    data using 2:(of("tide implicit", 3)) with points linetype 2 pointtype 7 pointsize 0.7 \
    title "implicit, ".steps("tide implicit")." steps"
unset multiplot

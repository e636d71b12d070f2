# Loaded before each plot. The Makefile sets name, data and figure.
set terminal pngcairo size 960, 380 font "sans,10" noenhanced
set output figure
set datafile separator comma
set datafile missing NaN
set border 3 linecolor "gray40"
set tics nomirror
set grid linecolor "gray85" linetype 1
set key samplen 2 Left reverse
do for [i = 1:7] {
    set linetype i linewidth 2 linecolor rgb word("#0072b2 #e69f00 #009e73 #cc79a7 #d55e00 #56b4e9 #555555", i)
}

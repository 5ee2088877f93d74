# Redraw with: gnuplot plot-time.gp
set encoding utf8
set terminal svg dynamic font "sans-serif,13" noenhanced background "white" size 760,206
set output "plot-time.svg"
set lmargin at screen 0.4574
set rmargin at screen 0.9547
set bmargin at screen 0.3262
set tmargin at screen 0.7961
set border 3
set tics nomirror out scale 0.6,0.3
set style fill solid
set grid xtics linetype 1 linecolor "#e4e4e4"
unset key
set label "Time taken by 500 operations on a DST of 2,000 nodes" at screen 0.5, screen 0.9184 center
set label "Time with an operation under way (simulated s)" at graph 0.5, screen 0.1121 center
set label "Workload" at screen 0.0180, graph 0.5 center rotate by 90
set xrange [0:12.3329699]
set xtics ("0" 0 0, "2" 2 0, "4" 4 0, "6" 6 0, "8" 8 0, "10" 10 0, "12" 12 0)
set label "Joins, one at a time" at graph 0, first 0 right offset -1,0
set label "Joins, all at once" at graph 0, first 1 right offset -1,0
set label "Joins and departures, one at a time" at graph 0, first 2 right offset -1,0
set label "Joins and departures, all at once" at graph 0, first 3 right offset -1,0
unset ytics
set yrange [3.5:-0.5]
plot \
  "plot-time.dat" index 0 using ($2/2):($1+0):($2/2):(0.36) with boxxyerror linecolor "#0072B2" notitle, \
  "" index 0 using ($2-$3):($1+0):($3>0 ? 2*$3 : NaN):(0) with vectors heads size screen 0.005,90 fixed linecolor "#000000" notitle

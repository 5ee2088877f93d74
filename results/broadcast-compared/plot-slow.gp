# Redraw with: gnuplot plot-slow.gp
set encoding utf8
set terminal svg dynamic font "sans-serif,13" noenhanced background "white" size 760,194
set output "plot-slow.svg"
set lmargin at screen 0.3555
set rmargin at screen 0.9547
set bmargin at screen 0.3464
set tmargin at screen 0.7835
set border 3
set tics nomirror out scale 0.6,0.3
set style fill solid
set grid xtics linetype 1 linecolor "#e4e4e4"
unset key
set label "Mean delay at 500 kB when all hosts send at 20 Mbit/s" at screen 0.5, screen 0.9134 center
set label "Mean delay to those reached (simulated s)" at graph 0.5, screen 0.1191 center
set label "Case" at screen 0.0180, graph 0.5 center rotate by 90
set xrange [0:1.848158279]
set xtics ("0" 0 0, "0.2" 0.2 0, "0.4" 0.4 0, "0.6" 0.6 0, "0.8" 0.8 0, "1" 1 0, "1.2" 1.2 0, "1.4" 1.4 0, "1.6" 1.6 0, "1.8" 1.8 0)
set label "DST, slow hosts only" at graph 0, first 0 right offset -1,0
set label "GossipSub, slow hosts only" at graph 0, first 1 right offset -1,0
unset ytics
set yrange [1.5:-0.5]
plot \
  "plot-slow.dat" index 0 using ($2/2):($1+0):($2/2):(0.36) with boxxyerror linecolor "#0072B2" notitle, \
  "" index 0 using ($2-$3):($1+0):($3>0 ? 2*$3 : NaN):(0) with vectors heads size screen 0.005,90 fixed linecolor "#000000" notitle

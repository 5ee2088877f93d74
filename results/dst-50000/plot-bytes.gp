# Redraw with: gnuplot plot-bytes.gp
set encoding utf8
set terminal svg size 760,222 dynamic noenhanced font "sans-serif,13" background "white"
set output "plot-bytes.svg"
set border 3
set tics nomirror out scale 0.6,0.3
set rmargin 5
set grid xtics linetype 1 linecolor "#e4e4e4"
set style fill solid
set pointintervalbox 1e-6
set bmargin at screen 0.3784
unset key
set title "Bytes to build a DST of 50,000 nodes"
set xlabel "Traffic in the run (bytes)"
set format x "%.1s %c"
set xrange [0:*]
set label "2,4" at graph 0, first 0 right offset -1,0
set label "3,6" at graph 0, first 1 right offset -1,0
set label "5,10" at graph 0, first 2 right offset -1,0
set label "Bounds" at screen 0.025, graph 0.5 center rotate by 90
unset ytics
set yrange [2.6:-0.6]
set lmargin at screen 0.121
plot \
  "plot-bytes.dat" index 0 using ($2/2):($1+0):($2/2):(0.36) with boxxyerror linecolor "#0072B2" title "ringtree"

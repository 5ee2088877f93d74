# Redraw with: gnuplot plot-messages.gp
set encoding utf8
set terminal svg size 760,297 dynamic noenhanced font "sans-serif,13" background "white"
set output "plot-messages.svg"
set border 3
set tics nomirror out scale 0.6,0.3
set rmargin 5
set grid xtics linetype 1 linecolor "#e4e4e4"
set style fill solid
set pointintervalbox 1e-6
set bmargin at screen 0.3535
set key at screen 0.04, screen 0.0707 top left vertical Left reverse maxrows 1
set title "Messages to build a DST of 50,000 nodes"
set xlabel "Messages in the run"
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
  "plot-messages.dat" index 0 using ($2/2):($1-0.2):($2/2):(0.18) with boxxyerror linecolor "#0072B2" title "ringtree", \
  "plot-messages.dat" index 1 using ($2/2):($1+0.2):($2/2):(0.18) with boxxyerror fill empty linecolor "#D55E00" title "published (Enderlin)"

# Redraw with: gnuplot plot-mean-predecessors.gp
set encoding utf8
set terminal svg size 760,297 dynamic noenhanced font "sans-serif,13" background "white"
set output "plot-mean-predecessors.svg"
set border 3
set tics nomirror out scale 0.6,0.3
set rmargin 5
set grid xtics linetype 1 linecolor "#e4e4e4"
set style fill solid
set pointintervalbox 1e-6
set bmargin at screen 0.3535
set key at screen 0.04, screen 0.0707 top left vertical Left reverse maxrows 1
set title "Mean predecessors of a node"
set xlabel "Mean predecessors (nodes)"
set format x "%.10g"
set xrange [0:*]
set label "balanced" at graph 0, first 0 right offset -1,0
set label "random" at graph 0, first 1 right offset -1,0
set label "nearest" at graph 0, first 2 right offset -1,0
set label "Policy" at screen 0.025, graph 0.5 center rotate by 90
unset ytics
set yrange [2.6:-0.6]
set lmargin at screen 0.168
plot \
  "plot-mean-predecessors.dat" index 0 using ($2/2):($1-0.2):($2/2):(0.18) with boxxyerror linecolor "#0072B2" title "after the joins", \
  "" index 0 using 2:($1-0.2):3 with xerrorbars linecolor "black" pointtype -1 notitle, \
  "plot-mean-predecessors.dat" index 1 using ($2/2):($1+0.2):($2/2):(0.18) with boxxyerror linecolor "#D55E00" title "after half have left", \
  "" index 1 using 2:($1+0.2):3 with xerrorbars linecolor "black" pointtype -1 notitle

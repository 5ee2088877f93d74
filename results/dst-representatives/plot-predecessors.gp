# Redraw with: gnuplot plot-predecessors.gp
set encoding utf8
set terminal svg dynamic font "sans-serif,13" noenhanced background "white" size 760,257
set output "plot-predecessors.svg"
set lmargin at screen 0.1518
set rmargin at screen 0.9547
set bmargin at screen 0.3432
set tmargin at screen 0.8366
set border 3
set tics nomirror out scale 0.6,0.3
set style fill solid
set grid xtics linetype 1 linecolor "#e4e4e4"
set key Left reverse samplen 3
set label "Predecessors of the most used node, in a DST built to 1,000 nodes" at screen 0.5, screen 0.9346 center
set label "Most predecessors (nodes)" at graph 0.5, screen 0.1716 center
set label "Policy" at screen 0.0180, graph 0.5 center rotate by 90
set xrange [0:195.2862153]
set xtics ("0" 0 0, "20" 20 0, "40" 40 0, "60" 60 0, "80" 80 0, "100" 100 0, "120" 120 0, "140" 140 0, "160" 160 0, "180" 180 0)
set label "balanced" at graph 0, first 0 right offset -1,0
set label "random" at graph 0, first 1 right offset -1,0
set label "nearest" at graph 0, first 2 right offset -1,0
unset ytics
set yrange [2.5:-0.5]
plot \
  "plot-predecessors.dat" index 0 using ($2/2):($1-0.2):($2/2):(0.18) with boxxyerror linecolor "#0072B2" title "after the joins" at screen 0.0792, screen 0.0654, \
  "" index 0 using ($2-$3):($1-0.2):($3>0 ? 2*$3 : NaN):(0) with vectors heads size screen 0.005,90 fixed linecolor "#000000" notitle, \
  "plot-predecessors.dat" index 1 using ($2/2):($1+0.2):($2/2):(0.18) with boxxyerror linecolor "#D55E00" title "after half have left" at screen 0.4125, screen 0.0654, \
  "" index 1 using ($2-$3):($1+0.2):($3>0 ? 2*$3 : NaN):(0) with vectors heads size screen 0.005,90 fixed linecolor "#000000" notitle

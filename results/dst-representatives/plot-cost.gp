# Redraw with: gnuplot plot-cost.gp
set encoding utf8
set terminal svg dynamic font "sans-serif,13" noenhanced background "white" size 760,257
set output "plot-cost.svg"
set lmargin at screen 0.1518
set rmargin at screen 0.9547
set bmargin at screen 0.3432
set tmargin at screen 0.8366
set border 3
set tics nomirror out scale 0.6,0.3
set style fill solid
set grid xtics linetype 1 linecolor "#e4e4e4"
set key Left reverse samplen 3
set label "Cost of joins and departures" at screen 0.5, screen 0.9346 center
set label "Messages per operation" at graph 0.5, screen 0.1716 center
set label "Policy" at screen 0.0180, graph 0.5 center rotate by 90
set xrange [0:101.7156974]
set xtics ("0" 0 0, "10" 10 0, "20" 20 0, "30" 30 0, "40" 40 0, "50" 50 0, "60" 60 0, "70" 70 0, "80" 80 0, "90" 90 0, "100" 100 0)
set label "balanced" at graph 0, first 0 right offset -1,0
set label "random" at graph 0, first 1 right offset -1,0
set label "nearest" at graph 0, first 2 right offset -1,0
unset ytics
set yrange [2.5:-0.5]
plot \
  "plot-cost.dat" index 0 using ($2/2):($1-0.2):($2/2):(0.18) with boxxyerror linecolor "#0072B2" title "Mean messages per join" at screen 0.0792, screen 0.0654, \
  "" index 0 using ($2-$3):($1-0.2):($3>0 ? 2*$3 : NaN):(0) with vectors heads size screen 0.005,90 fixed linecolor "#000000" notitle, \
  "plot-cost.dat" index 1 using ($2/2):($1+0.2):($2/2):(0.18) with boxxyerror linecolor "#D55E00" title "Mean messages per leave" at screen 0.5792, screen 0.0654, \
  "" index 1 using ($2-$3):($1+0.2):($3>0 ? 2*$3 : NaN):(0) with vectors heads size screen 0.005,90 fixed linecolor "#000000" notitle

# Redraw with: gnuplot plot-join.gp
set encoding utf8
set terminal svg dynamic font "sans-serif,13" noenhanced background "white" size 760,215
set output "plot-join.svg"
set lmargin at screen 0.1732
set rmargin at screen 0.9547
set bmargin at screen 0.4102
set tmargin at screen 0.8047
set border 3
set tics nomirror out scale 0.6,0.3
set style fill solid
set grid xtics linetype 1 linecolor "#e4e4e4"
set key Left reverse samplen 3
set label "Messages of a join" at screen 0.5, screen 0.9219 center
set label "Mean messages per join" at graph 0.5, screen 0.2051 center
set label "What a peer does" at screen 0.0180, graph 0.5 center rotate by 90
set label "when it goes" at screen 0.0456, graph 0.5 center rotate by 90
set label "offline" at screen 0.0732, graph 0.5 center rotate by 90
set xrange [0:403.6160765]
set xtics ("0" 0 0, "50" 50 0, "100" 100 0, "150" 150 0, "200" 200 0, "250" 250 0, "300" 300 0, "350" 350 0, "400" 400 0)
set label "leave" at graph 0, first 0 right offset -1,0
set label "crash" at graph 0, first 1 right offset -1,0
unset ytics
set yrange [1.5:-0.5]
plot \
  "plot-join.dat" index 0 using ($2/2):($1-0.2):($2/2):(0.18) with boxxyerror linecolor "#0072B2" title "DST" at screen 0.0792, screen 0.0781, \
  "" index 0 using ($2-$3):($1-0.2):($3>0 ? 2*$3 : NaN):(0) with vectors heads size screen 0.005,90 fixed linecolor "#000000" notitle, \
  "plot-join.dat" index 1 using ($2/2):($1+0.2):($2/2):(0.18) with boxxyerror linecolor "#D55E00" title "Chord" at screen 0.2459, screen 0.0781, \
  "" index 1 using ($2-$3):($1+0.2):($3>0 ? 2*$3 : NaN):(0) with vectors heads size screen 0.005,90 fixed linecolor "#000000" notitle

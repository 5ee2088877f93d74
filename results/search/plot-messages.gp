# Redraw with: gnuplot plot-messages.gp
set encoding utf8
set terminal svg dynamic font "sans-serif,13" noenhanced background "white" size 760,364
set output "plot-messages.svg"
set lmargin at screen 0.1342
set rmargin at screen 0.9547
set bmargin at screen 0.2423
set tmargin at screen 0.8846
set border 3
set tics nomirror out scale 0.6,0.3
set style fill solid
set grid xtics linetype 1 linecolor "#e4e4e4"
set key Left reverse samplen 3
set label "Messages of a search, at 100 searches a second" at screen 0.5, screen 0.9538 center
set label "Mean messages per search" at graph 0.5, screen 0.1212 center
set label "Share of the nodes that offer the" at screen 0.0180, graph 0.5 center rotate by 90
set label "service" at screen 0.0456, graph 0.5 center rotate by 90
set xrange [0:2969.982627]
set xtics ("0" 0 0, "500" 500 0, "1,000" 1000 0, "1,500" 1500 0, "2,000" 2000 0, "2,500" 2500 0)
set label "0.2%" at graph 0, first 0 right offset -1,0
set label "1%" at graph 0, first 1 right offset -1,0
set label "5%" at graph 0, first 2 right offset -1,0
unset ytics
set yrange [2.5:-0.5]
plot \
  "plot-messages.dat" index 0 using ($2/2):($1-0.3):($2/2):(0.09) with boxxyerror linecolor "#0072B2" title "overlay dst" at screen 0.0792, screen 0.0462, \
  "" index 0 using ($2-$3):($1-0.3):($3>0 ? 2*$3 : NaN):(0) with vectors heads size screen 0.005,90 fixed linecolor "#000000" notitle, \
  "plot-messages.dat" index 1 using ($2/2):($1-0.1):($2/2):(0.09) with boxxyerror linecolor "#D55E00" title "overlay graph" at screen 0.3292, screen 0.0462, \
  "" index 1 using ($2-$3):($1-0.1):($3>0 ? 2*$3 : NaN):(0) with vectors heads size screen 0.005,90 fixed linecolor "#000000" notitle, \
  "plot-messages.dat" index 2 using ($2/2):($1+0.1):($2/2):(0.09) with boxxyerror linecolor "#009E73" title "overlay tree" at screen 0.5792, screen 0.0462, \
  "" index 2 using ($2-$3):($1+0.1):($3>0 ? 2*$3 : NaN):(0) with vectors heads size screen 0.005,90 fixed linecolor "#000000" notitle, \
  "plot-messages.dat" index 3 using ($2/2):($1+0.3):($2/2):(0.09) with boxxyerror linecolor "#CC79A7" title "overlay chord" at screen 0.8292, screen 0.0462, \
  "" index 3 using ($2-$3):($1+0.3):($3>0 ? 2*$3 : NaN):(0) with vectors heads size screen 0.005,90 fixed linecolor "#000000" notitle

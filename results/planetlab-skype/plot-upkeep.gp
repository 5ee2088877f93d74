# Redraw with: gnuplot plot-upkeep.gp
set encoding utf8
set terminal svg dynamic font "sans-serif,13" noenhanced background "white" size 760,307
set output "plot-upkeep.svg"
set lmargin at screen 0.1455
set rmargin at screen 0.9547
set bmargin at screen 0.3557
set tmargin at screen 0.8632
set border 3
set tics nomirror out scale 0.6,0.3
set style fill solid
set grid xtics linetype 1 linecolor "#e4e4e4"
set key Left reverse samplen 3
set label "Maintenance and repair, within the window" at screen 0.5, screen 0.9453 center
set label "Messages for each node and second" at graph 0.5, screen 0.2121 center
set label "What a peer does when it" at screen 0.0180, graph 0.5 center rotate by 90
set label "goes offline" at screen 0.0456, graph 0.5 center rotate by 90
set xrange [0:0.09499216303]
set xtics ("0" 0 0, "0.01" 0.01 0, "0.02" 0.02 0, "0.03" 0.03 0, "0.04" 0.04 0, "0.05" 0.05 0, "0.06" 0.06 0, "0.07" 0.07 0, "0.08" 0.08 0, "0.09" 0.09 0)
set label "leave" at graph 0, first 0 right offset -1,0
set label "crash" at graph 0, first 1 right offset -1,0
unset ytics
set yrange [1.5:-0.5]
plot \
  "plot-upkeep.dat" index 0 using ($2/2):($1-0.3):($2/2):(0.09) with boxxyerror linecolor "#0072B2" title "DST, Maintenance messages" at screen 0.0792, screen 0.1231, \
  "" index 0 using ($2-$3):($1-0.3):($3>0 ? 2*$3 : NaN):(0) with vectors heads size screen 0.005,90 fixed linecolor "#000000" notitle, \
  "plot-upkeep.dat" index 1 using ($2/2):($1-0.1):($2/2):(0.09) with boxxyerror linecolor "#D55E00" title "DST, Repair messages" at screen 0.0792, screen 0.0547, \
  "" index 1 using ($2-$3):($1-0.1):($3>0 ? 2*$3 : NaN):(0) with vectors heads size screen 0.005,90 fixed linecolor "#000000" notitle, \
  "plot-upkeep.dat" index 2 using ($2/2):($1+0.1):($2/2):(0.09) with boxxyerror linecolor "#009E73" title "Chord, Maintenance messages" at screen 0.5792, screen 0.1231, \
  "" index 2 using ($2-$3):($1+0.1):($3>0 ? 2*$3 : NaN):(0) with vectors heads size screen 0.005,90 fixed linecolor "#000000" notitle, \
  "plot-upkeep.dat" index 3 using ($2/2):($1+0.3):($2/2):(0.09) with boxxyerror linecolor "#CC79A7" title "Chord, Repair messages" at screen 0.5792, screen 0.0547, \
  "" index 3 using ($2-$3):($1+0.3):($3>0 ? 2*$3 : NaN):(0) with vectors heads size screen 0.005,90 fixed linecolor "#000000" notitle

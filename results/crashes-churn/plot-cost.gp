# Redraw with: gnuplot plot-cost.gp
set encoding utf8
set terminal svg dynamic font "sans-serif,13" noenhanced background "white" size 760,462
set output "plot-cost.svg"
set lmargin at screen 0.1179
set rmargin at screen 0.9547
set bmargin at screen 0.2364
set tmargin at screen 0.9091
set border 3
set tics nomirror out scale 0.6,0.3
set style fill solid
set grid xtics ytics linetype 1 linecolor "#e4e4e4"
set key Left reverse samplen 3
set label "Maintenance and repair, within the window" at screen 0.5, screen 0.9636 center
set label "Arrivals a second, and as many crashes" at graph 0.5, screen 0.1409 center
set label "Messages for each node and second" at screen 0.0180, graph 0.5 center rotate by 90
set logscale x
set xrange [0.01739130435:0.69]
set xtics ("0.02" 0.02 0, "" 0.03 1, "" 0.04 1, "0.05" 0.05 0, "" 0.06 1, "" 0.07 1, "" 0.08 1, "" 0.09 1, "0.1" 0.1 0, "0.2" 0.2 0, "" 0.3 1, "" 0.4 1, "0.5" 0.5 0, "" 0.6 1)
set logscale y
set yrange [0.000899793913:0.5027240996]
set ytics ("" 0.0009 1, "0.001" 0.001 0, "0.002" 0.002 0, "" 0.003 1, "" 0.004 1, "0.005" 0.005 0, "" 0.006 1, "" 0.007 1, "" 0.008 1, "" 0.009 1, "0.01" 0.01 0, "0.02" 0.02 0, "" 0.03 1, "" 0.04 1, "0.05" 0.05 0, "" 0.06 1, "" 0.07 1, "" 0.08 1, "" 0.09 1, "0.1" 0.1 0, "0.2" 0.2 0, "" 0.3 1, "" 0.4 1, "0.5" 0.5 0)
plot \
  "plot-cost.dat" index 0 using 1:2 with linespoints linewidth 4 pointsize 1.19 pointtype 7 linecolor "#0072B2" title "DST, Maintenance messages" at screen 0.0792, screen 0.0818, \
  "" index 0 using 1:(low=($2>$3 ? $2-$3 : $2/1e9)):(0):($3>0 ? $2+$3-low : NaN) with vectors heads size screen 0.005,90 fixed linecolor "#0072B2" notitle, \
  "plot-cost.dat" index 1 using 1:2 with linespoints linewidth 1.5 pointsize 0.7 pointtype 5 linecolor "#D55E00" title "DST, Repair messages" at screen 0.0792, screen 0.0364, \
  "" index 1 using 1:(low=($2>$3 ? $2-$3 : $2/1e9)):(0):($3>0 ? $2+$3-low : NaN) with vectors heads size screen 0.005,90 fixed linecolor "#D55E00" notitle, \
  "plot-cost.dat" index 2 using 1:2 with linespoints linewidth 1.5 pointsize 0.7 pointtype 9 linecolor "#009E73" title "Chord, Maintenance messages" at screen 0.5792, screen 0.0818, \
  "" index 2 using 1:(low=($2>$3 ? $2-$3 : $2/1e9)):(0):($3>0 ? $2+$3-low : NaN) with vectors heads size screen 0.005,90 fixed linecolor "#009E73" notitle, \
  "plot-cost.dat" index 3 using 1:2 with linespoints linewidth 1.5 pointsize 0.7 pointtype 13 linecolor "#CC79A7" title "Chord, Repair messages" at screen 0.5792, screen 0.0364, \
  "" index 3 using 1:(low=($2>$3 ? $2-$3 : $2/1e9)):(0):($3>0 ? $2+$3-low : NaN) with vectors heads size screen 0.005,90 fixed linecolor "#CC79A7" notitle

# Redraw with: gnuplot plot-cost.gp
set encoding utf8
set terminal svg dynamic font "sans-serif,13" noenhanced background "white" size 760,462
set output "plot-cost.svg"
set lmargin at screen 0.1292
set rmargin at screen 0.9547
set bmargin at screen 0.2364
set tmargin at screen 0.9091
set border 3
set tics nomirror out scale 0.6,0.3
set style fill solid
set grid xtics ytics linetype 1 linecolor "#e4e4e4"
set key Left reverse samplen 3
set label "Maintenance and repair, within the window" at screen 0.5, screen 0.9636 center
set label "Nodes that crash, of 1,000" at graph 0.5, screen 0.1409 center
set label "Messages for each node and second" at screen 0.0180, graph 0.5 center rotate by 90
set logscale x
set xrange [0.8695652174:575]
set xtics ("" 0.9 1, "1" 1 0, "2" 2 0, "" 3 1, "" 4 1, "5" 5 0, "" 6 1, "" 7 1, "" 8 1, "" 9 1, "10" 10 0, "20" 20 0, "" 30 1, "" 40 1, "50" 50 0, "" 60 1, "" 70 1, "" 80 1, "" 90 1, "100" 100 0, "200" 200 0, "" 300 1, "" 400 1, "500" 500 0)
set logscale y
set yrange [3.410869565e-05:0.5396609427]
set ytics ("" 4e-05 1, "" 5e-05 1, "" 6e-05 1, "" 7e-05 1, "" 8e-05 1, "" 9e-05 1, "0.0001" 0.0001 0, "" 0.0002 1, "0.0003" 0.0003 0, "" 0.0004 1, "" 0.0005 1, "" 0.0006 1, "" 0.0007 1, "" 0.0008 1, "" 0.0009 1, "0.001" 0.001 0, "" 0.002 1, "0.003" 0.003 0, "" 0.004 1, "" 0.005 1, "" 0.006 1, "" 0.007 1, "" 0.008 1, "" 0.009 1, "0.01" 0.01 0, "" 0.02 1, "0.03" 0.03 0, "" 0.04 1, "" 0.05 1, "" 0.06 1, "" 0.07 1, "" 0.08 1, "" 0.09 1, "0.1" 0.1 0, "" 0.2 1, "0.3" 0.3 0, "" 0.4 1, "" 0.5 1)
plot \
  "plot-cost.dat" index 0 using 1:2 with linespoints linewidth 4 pointsize 1.19 pointtype 7 linecolor "#0072B2" title "DST, Maintenance messages" at screen 0.0792, screen 0.0818, \
  "" index 0 using 1:(low=($2>$3 ? $2-$3 : $2/1e9)):(0):($3>0 ? $2+$3-low : NaN) with vectors heads size screen 0.005,90 fixed linecolor "#0072B2" notitle, \
  "plot-cost.dat" index 1 using 1:2 with linespoints linewidth 1.5 pointsize 0.7 pointtype 5 linecolor "#D55E00" title "DST, Repair messages" at screen 0.0792, screen 0.0364, \
  "" index 1 using 1:(low=($2>$3 ? $2-$3 : $2/1e9)):(0):($3>0 ? $2+$3-low : NaN) with vectors heads size screen 0.005,90 fixed linecolor "#D55E00" notitle, \
  "plot-cost.dat" index 2 using 1:2 with linespoints linewidth 1.5 pointsize 0.7 pointtype 9 linecolor "#009E73" title "Chord, Maintenance messages" at screen 0.5792, screen 0.0818, \
  "" index 2 using 1:(low=($2>$3 ? $2-$3 : $2/1e9)):(0):($3>0 ? $2+$3-low : NaN) with vectors heads size screen 0.005,90 fixed linecolor "#009E73" notitle, \
  "plot-cost.dat" index 3 using 1:2 with linespoints linewidth 1.5 pointsize 0.7 pointtype 13 linecolor "#CC79A7" title "Chord, Repair messages" at screen 0.5792, screen 0.0364, \
  "" index 3 using 1:(low=($2>$3 ? $2-$3 : $2/1e9)):(0):($3>0 ? $2+$3-low : NaN) with vectors heads size screen 0.005,90 fixed linecolor "#CC79A7" notitle

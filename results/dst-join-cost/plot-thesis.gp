# Redraw with: gnuplot plot-thesis.gp
set encoding utf8
set terminal svg dynamic font "sans-serif,13" noenhanced background "white" size 760,483
set output "plot-thesis.svg"
set lmargin at screen 0.1292
set rmargin at screen 0.9547
set bmargin at screen 0.2696
set tmargin at screen 0.9130
set border 3
set tics nomirror out scale 0.6,0.3
set style fill solid
set grid xtics ytics linetype 1 linecolor "#e4e4e4"
set key Left reverse samplen 3
set label "The cost of a join with dst-thesis, over all the joins that build the tree" at screen 0.5, screen 0.9652 center
set label "Overlay size N (nodes)" at graph 0.5, screen 0.1783 center
set label "Messages per operation" at screen 0.0180, graph 0.5 center rotate by 90
set logscale x
set xrange [86.95652174:3450]
set xtics ("" 90 1, "100" 100 0, "200" 200 0, "" 300 1, "" 400 1, "500" 500 0, "" 600 1, "" 700 1, "" 800 1, "" 900 1, "1,000" 1000 0, "2,000" 2000 0, "" 3000 1)
set logscale y
set yrange [1.739130435:59289.50207]
set ytics ("" 2 1, "" 3 1, "" 4 1, "" 5 1, "" 6 1, "" 7 1, "" 8 1, "" 9 1, "10" 10 0, "" 20 1, "" 30 1, "" 40 1, "" 50 1, "" 60 1, "" 70 1, "" 80 1, "" 90 1, "100" 100 0, "" 200 1, "" 300 1, "" 400 1, "" 500 1, "" 600 1, "" 700 1, "" 800 1, "" 900 1, "1,000" 1000 0, "" 2000 1, "" 3000 1, "" 4000 1, "" 5000 1, "" 6000 1, "" 7000 1, "" 8000 1, "" 9000 1, "10,000" 10000 0, "" 20000 1, "" 30000 1, "" 40000 1, "" 50000 1)
plot \
  "plot-thesis.dat" index 0 using 1:2 with linespoints linewidth 1.5 pointsize 0.7 pointtype 7 linecolor "#0072B2" title "Mean messages per join" at screen 0.0792, screen 0.1217, \
  "" index 0 using 1:(low=($2>$3 ? $2-$3 : $2/1e9)):(0):($3>0 ? $2+$3-low : NaN) with vectors heads size screen 0.005,90 fixed linecolor "#0072B2" notitle, \
  "plot-thesis.dat" index 1 using 1:2 with linespoints linewidth 1.5 pointsize 1.19 pointtype 5 linecolor "#D55E00" title "Messages of the costliest join" at screen 0.0792, screen 0.0783, \
  "" index 1 using 1:(low=($2>$3 ? $2-$3 : $2/1e9)):(0):($3>0 ? $2+$3-low : NaN) with vectors heads size screen 0.005,90 fixed linecolor "#D55E00" notitle, \
  "plot-thesis.dat" index 2 using 1:2 with linespoints linewidth 1.5 pointsize 0.7 pointtype 9 linecolor "#009E73" title "Messages per join, 1st percentile" at screen 0.0792, screen 0.0348, \
  "" index 2 using 1:(low=($2>$3 ? $2-$3 : $2/1e9)):(0):($3>0 ? $2+$3-low : NaN) with vectors heads size screen 0.005,90 fixed linecolor "#009E73" notitle, \
  "plot-thesis.dat" index 3 using 1:2 with linespoints linewidth 1.5 pointsize 0.7 pointtype 13 linecolor "#CC79A7" title "Messages per join, median" at screen 0.5792, screen 0.1217, \
  "" index 3 using 1:(low=($2>$3 ? $2-$3 : $2/1e9)):(0):($3>0 ? $2+$3-low : NaN) with vectors heads size screen 0.005,90 fixed linecolor "#CC79A7" notitle, \
  "plot-thesis.dat" index 4 using 1:2 with linespoints linewidth 1.5 pointsize 0.7 pointtype 11 linecolor "#E69F00" title "Messages per join, 90th percentile" at screen 0.5792, screen 0.0783, \
  "" index 4 using 1:(low=($2>$3 ? $2-$3 : $2/1e9)):(0):($3>0 ? $2+$3-low : NaN) with vectors heads size screen 0.005,90 fixed linecolor "#E69F00" notitle, \
  "plot-thesis.dat" index 5 using 1:2 with linespoints linewidth 1.5 pointsize 0.7 pointtype 15 linecolor "#56B4E9" title "Messages per join, 99th percentile" at screen 0.5792, screen 0.0348, \
  "" index 5 using 1:(low=($2>$3 ? $2-$3 : $2/1e9)):(0):($3>0 ? $2+$3-low : NaN) with vectors heads size screen 0.005,90 fixed linecolor "#56B4E9" notitle

# Redraw with: gnuplot plot-size.gp
set encoding utf8
set terminal svg dynamic font "sans-serif,13" noenhanced background "white" size 760,420
set output "plot-size.svg"
set lmargin at screen 0.0953
set rmargin at screen 0.9547
set bmargin at screen 0.1600
set tmargin at screen 0.9000
set border 3
set tics nomirror out scale 0.6,0.3
set style fill solid
set grid xtics ytics linetype 1 linecolor "#e4e4e4"
unset key
set label "Capacity on links of 50 us, by size" at screen 0.5, screen 0.9600 center
set label "Overlay size N (nodes)" at graph 0.5, screen 0.0550 center
set label "Joins a second" at screen 0.0180, graph 0.5 center rotate by 90
set logscale x
set xrange [434.7826087:9200]
set xtics ("500" 500 0, "" 600 1, "" 700 1, "" 800 1, "" 900 1, "1,000" 1000 0, "2,000" 2000 0, "" 3000 1, "" 4000 1, "5,000" 5000 0, "" 6000 1, "" 7000 1, "" 8000 1, "" 9000 1)
set yrange [0:931.5406931]
set ytics ("0" 0 0, "200" 200 0, "400" 400 0, "600" 600 0, "800" 800 0)
plot \
  "plot-size.dat" index 0 using 1:2 with linespoints linewidth 1.5 pointsize 0.7 pointtype 7 linecolor "#0072B2" notitle, \
  "" index 0 using 1:(low=($2>$3 ? $2-$3 : $2/1e9)):(0):($3>0 ? $2+$3-low : NaN) with vectors heads size screen 0.005,90 fixed linecolor "#0072B2" notitle

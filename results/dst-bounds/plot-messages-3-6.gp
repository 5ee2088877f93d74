# Redraw with: gnuplot plot-messages-3-6.gp
set encoding utf8
set terminal svg dynamic font "sans-serif,13" noenhanced background "white" size 760,462
set output "plot-messages-3-6.svg"
set lmargin at screen 0.1179
set rmargin at screen 0.9547
set bmargin at screen 0.2364
set tmargin at screen 0.9091
set border 3
set tics nomirror out scale 0.6,0.3
set style fill solid
set grid xtics ytics linetype 1 linecolor "#e4e4e4"
set key Left reverse samplen 3
set label "Messages to build a DST with bounds [3,6]" at screen 0.5, screen 0.9636 center
set label "Overlay size N (nodes)" at graph 0.5, screen 0.1409 center
set label "Messages in the window" at screen 0.0180, graph 0.5 center rotate by 90
set logscale x
set xrange [86.95652174:11500]
set xtics ("" 90 1, "100" 100 0, "200" 200 0, "" 300 1, "" 400 1, "500" 500 0, "" 600 1, "" 700 1, "" 800 1, "" 900 1, "1,000" 1000 0, "2,000" 2000 0, "" 3000 1, "" 4000 1, "5,000" 5000 0, "" 6000 1, "" 7000 1, "" 8000 1, "" 9000 1, "10,000" 10000 0)
set logscale y
set yrange [3657.710702:5963881.6]
set ytics ("" 4000 1, "" 5000 1, "" 6000 1, "" 7000 1, "" 8000 1, "" 9000 1, "10 k" 10000 0, "" 20000 1, "30 k" 30000 0, "" 40000 1, "" 50000 1, "" 60000 1, "" 70000 1, "" 80000 1, "" 90000 1, "100 k" 100000 0, "" 200000 1, "300 k" 300000 0, "" 400000 1, "" 500000 1, "" 600000 1, "" 700000 1, "" 800000 1, "" 900000 1, "1 M" 1000000 0, "" 2000000 1, "3 M" 3000000 0, "" 4000000 1, "" 5000000 1)
plot \
  "plot-messages-3-6.dat" index 0 using 1:2 with linespoints linewidth 4 pointsize 1.19 pointtype 7 linecolor "#0072B2" title "dst-thesis" at screen 0.0792, screen 0.0818, \
  "" index 0 using 1:(low=($2>$3 ? $2-$3 : $2/1e9)):(0):($3>0 ? $2+$3-low : NaN) with vectors heads size screen 0.005,90 fixed linecolor "#0072B2" notitle, \
  "plot-messages-3-6.dat" index 1 using 1:2 with linespoints linewidth 1.5 pointsize 0.7 pointtype 5 linecolor "#D55E00" title "dst" at screen 0.0792, screen 0.0364, \
  "" index 1 using 1:(low=($2>$3 ? $2-$3 : $2/1e9)):(0):($3>0 ? $2+$3-low : NaN) with vectors heads size screen 0.005,90 fixed linecolor "#D55E00" notitle, \
  "plot-messages-3-6.dat" index 2 using 1:2 with linespoints dashtype 2 linewidth 1 pointsize 1.05 pointtype 8 linecolor "#009E73" title "published (Enderlin, later runs)" at screen 0.5792, screen 0.0818

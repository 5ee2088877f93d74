# Redraw with: gnuplot plot-bytes.gp
set encoding utf8
set terminal svg dynamic font "sans-serif,13" noenhanced background "white" size 760,441
set output "plot-bytes.svg"
set lmargin at screen 0.1179
set rmargin at screen 0.9547
set bmargin at screen 0.2000
set tmargin at screen 0.9048
set border 3
set tics nomirror out scale 0.6,0.3
set style fill solid
set grid xtics ytics linetype 1 linecolor "#e4e4e4"
set key Left reverse samplen 3
set label "Bytes of a distributed bootstrap" at screen 0.5, screen 0.9619 center
set label "Overlay size N (nodes)" at graph 0.5, screen 0.1000 center
set label "Traffic in the window (bytes)" at screen 0.0180, graph 0.5 center rotate by 90
set logscale x
set xrange [13.91304348:4710.4]
set xtics ("20" 20 0, "" 30 1, "" 40 1, "50" 50 0, "" 60 1, "" 70 1, "" 80 1, "" 90 1, "100" 100 0, "200" 200 0, "" 300 1, "" 400 1, "500" 500 0, "" 600 1, "" 700 1, "" 800 1, "" 900 1, "1,000" 1000 0, "2,000" 2000 0, "" 3000 1, "" 4000 1)
set logscale y
set yrange [8952.166318:238138780.1]
set ytics ("" 9000 1, "10 k" 10000 0, "" 20000 1, "" 30000 1, "" 40000 1, "" 50000 1, "" 60000 1, "" 70000 1, "" 80000 1, "" 90000 1, "100 k" 100000 0, "" 200000 1, "" 300000 1, "" 400000 1, "" 500000 1, "" 600000 1, "" 700000 1, "" 800000 1, "" 900000 1, "1 M" 1000000 0, "" 2000000 1, "" 3000000 1, "" 4000000 1, "" 5000000 1, "" 6000000 1, "" 7000000 1, "" 8000000 1, "" 9000000 1, "10 M" 10000000 0, "" 20000000 1, "" 30000000 1, "" 40000000 1, "" 50000000 1, "" 60000000 1, "" 70000000 1, "" 80000000 1, "" 90000000 1, "100 M" 100000000 0, "" 200000000 1)
plot \
  "plot-bytes.dat" index 0 using 1:2 with linespoints linewidth 1.5 pointsize 0.7 pointtype 7 linecolor "#0072B2" title "bootstrap leader" at screen 0.0792, screen 0.0381, \
  "" index 0 using 1:(low=($2>$3 ? $2-$3 : $2/1e9)):(0):($3>0 ? $2+$3-low : NaN) with vectors heads size screen 0.005,90 fixed linecolor "#0072B2" notitle, \
  "plot-bytes.dat" index 1 using 1:2 with linespoints linewidth 1.5 pointsize 0.7 pointtype 5 linecolor "#D55E00" title "bootstrap circulate" at screen 0.4125, screen 0.0381, \
  "" index 1 using 1:(low=($2>$3 ? $2-$3 : $2/1e9)):(0):($3>0 ? $2+$3-low : NaN) with vectors heads size screen 0.005,90 fixed linecolor "#D55E00" notitle

# Redraw with: gnuplot plot-time.gp
set encoding utf8
set terminal svg dynamic font "sans-serif,13" noenhanced background "white" size 760,588
set output "plot-time.svg"
set lmargin at screen 0.0953
set rmargin at screen 0.9547
set bmargin at screen 0.4000
set tmargin at screen 0.9286
set border 3
set tics nomirror out scale 0.6,0.3
set style fill solid
set grid xtics ytics linetype 1 linecolor "#e4e4e4"
set key Left reverse samplen 3
set label "Duration of a broadcast" at screen 0.5, screen 0.9714 center
set label "Overlay size N (nodes)" at graph 0.5, screen 0.3250 center
set label "Mean latency per broadcast (simulated s)" at screen 0.0180, graph 0.5 center rotate by 90
set logscale x
set xrange [86.95652174:3450]
set xtics ("" 90 1, "100" 100 0, "200" 200 0, "" 300 1, "" 400 1, "500" 500 0, "" 600 1, "" 700 1, "" 800 1, "" 900 1, "1,000" 1000 0, "2,000" 2000 0, "" 3000 1)
set yrange [0:4.396486777]
set ytics ("0" 0 0, "0.5" 0.5 0, "1" 1 0, "1.5" 1.5 0, "2" 2 0, "2.5" 2.5 0, "3" 3 0, "3.5" 3.5 0, "4" 4 0)
set label "0.008% missed" at graph 0.3364, graph 0.7011 center front textcolor "#0072B2"
set label "0.02% missed" at graph 0.6636, graph 0.8357 center front textcolor "#0072B2"
set label "0.007% missed" at graph 0.0922, graph 0.5236 center front textcolor "#009E73"
set label "0.01% missed" at graph 0.3364, graph 0.5766 center front textcolor "#009E73"
set label "Members that the broadcasts missed (after the joins, groups thesis): 0.008% at 300;" at screen 0.01, screen 0.1357 left textcolor "#444444"
set label "0.02% at 1,000." at screen 0.01, screen 0.1000 left textcolor "#444444"
set label "Members that the broadcasts missed (after a quarter have left, groups thesis): 0.007%" at screen 0.01, screen 0.0643 left textcolor "#444444"
set label "at 100; 0.01% at 300." at screen 0.01, screen 0.0286 left textcolor "#444444"
plot \
  "plot-time.dat" index 0 using 1:2 with linespoints linewidth 1.5 pointsize 1.19 pointtype 7 linecolor "#0072B2" title "after the joins, groups thesis" at screen 0.0792, screen 0.2786, \
  "" index 0 using 1:(low=($2>$3 ? $2-$3 : $2/1e9)):(0):($3>0 ? $2+$3-low : NaN) with vectors heads size screen 0.005,90 fixed linecolor "#0072B2" notitle, \
  "plot-time.dat" index 1 using 1:2 with linespoints linewidth 4 pointsize 1.19 pointtype 5 linecolor "#D55E00" title "after the joins, groups near" at screen 0.0792, screen 0.2429, \
  "" index 1 using 1:(low=($2>$3 ? $2-$3 : $2/1e9)):(0):($3>0 ? $2+$3-low : NaN) with vectors heads size screen 0.005,90 fixed linecolor "#D55E00" notitle, \
  "plot-time.dat" index 2 using 1:2 with linespoints linewidth 1.5 pointsize 0.7 pointtype 9 linecolor "#009E73" title "after a quarter have left, groups thesis" at screen 0.0792, screen 0.2071, \
  "" index 2 using 1:(low=($2>$3 ? $2-$3 : $2/1e9)):(0):($3>0 ? $2+$3-low : NaN) with vectors heads size screen 0.005,90 fixed linecolor "#009E73" notitle, \
  "plot-time.dat" index 3 using 1:2 with linespoints linewidth 1.5 pointsize 0.7 pointtype 13 linecolor "#CC79A7" title "after a quarter have left, groups near" at screen 0.0792, screen 0.1714, \
  "" index 3 using 1:(low=($2>$3 ? $2-$3 : $2/1e9)):(0):($3>0 ? $2+$3-low : NaN) with vectors heads size screen 0.005,90 fixed linecolor "#CC79A7" notitle

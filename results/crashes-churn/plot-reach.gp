# Redraw with: gnuplot plot-reach.gp
set encoding utf8
set terminal svg dynamic font "sans-serif,13" noenhanced background "white" size 760,504
set output "plot-reach.svg"
set lmargin at screen 0.0953
set rmargin at screen 0.9547
set bmargin at screen 0.3000
set tmargin at screen 0.9167
set border 3
set tics nomirror out scale 0.6,0.3
set style fill solid
set grid xtics ytics linetype 1 linecolor "#e4e4e4"
set key Left reverse samplen 3
set label "Reach of a broadcast under churn" at screen 0.5, screen 0.9667 center
set label "Arrivals a second, and as many crashes" at graph 0.5, screen 0.2125 center
set label "Members reached: broadcast (%)" at screen 0.0180, graph 0.5 center rotate by 90
set logscale x
set xrange [0.01739130435:0.69]
set xtics ("0.02" 0.02 0, "" 0.03 1, "" 0.04 1, "0.05" 0.05 0, "" 0.06 1, "" 0.07 1, "" 0.08 1, "" 0.09 1, "0.1" 0.1 0, "0.2" 0.2 0, "" 0.3 1, "" 0.4 1, "0.5" 0.5 0, "" 0.6 1)
set yrange [0:103.0012445]
set ytics ("0" 0 0, "20" 20 0, "40" 40 0, "60" 60 0, "80" 80 0, "100" 100 0)
set label "1.6% failed" at graph 0.9620, graph 0.8770 center front textcolor "#0072B2"
set label "1.6% failed" at graph 0.9620, graph 1.0119 center front textcolor "#D55E00"
set label "Left out, operations that failed (DST, broadcast plain): 1.6% at 0.6." at screen 0.01, screen 0.0750 left textcolor "#444444"
set label "Left out, operations that failed (DST, broadcast acknowledged): 1.6% at 0.6." at screen 0.01, screen 0.0333 left textcolor "#444444"
plot \
  "plot-reach.dat" index 0 using 1:2 with linespoints linewidth 4 pointsize 2.17 pointtype 7 linecolor "#0072B2" title "DST, broadcast plain" at screen 0.0792, screen 0.1583, \
  "" index 0 using 1:(low=($2>$3 ? $2-$3 : $2/1e9)):(0):($3>0 ? $2+$3-low : NaN) with vectors heads size screen 0.005,90 fixed linecolor "#0072B2" notitle, \
  "plot-reach.dat" index 1 using 1:2 with linespoints linewidth 4 pointsize 1.19 pointtype 5 linecolor "#D55E00" title "DST, broadcast acknowledged" at screen 0.0792, screen 0.1167, \
  "" index 1 using 1:(low=($2>$3 ? $2-$3 : $2/1e9)):(0):($3>0 ? $2+$3-low : NaN) with vectors heads size screen 0.005,90 fixed linecolor "#D55E00" notitle, \
  "plot-reach.dat" index 2 using 1:2 with linespoints linewidth 1.5 pointsize 0.7 pointtype 9 linecolor "#009E73" title "Chord, broadcast plain" at screen 0.5792, screen 0.1583, \
  "" index 2 using 1:(low=($2>$3 ? $2-$3 : $2/1e9)):(0):($3>0 ? $2+$3-low : NaN) with vectors heads size screen 0.005,90 fixed linecolor "#009E73" notitle, \
  "plot-reach.dat" index 3 using 1:2 with linespoints linewidth 1.5 pointsize 0.7 pointtype 13 linecolor "#CC79A7" title "Chord, broadcast acknowledged" at screen 0.5792, screen 0.1167, \
  "" index 3 using 1:(low=($2>$3 ? $2-$3 : $2/1e9)):(0):($3>0 ? $2+$3-low : NaN) with vectors heads size screen 0.005,90 fixed linecolor "#CC79A7" notitle

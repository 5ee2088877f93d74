# Redraw with: gnuplot plot-messages.gp
set encoding utf8
set terminal svg dynamic font "sans-serif,13" noenhanced background "white" size 760,546
set output "plot-messages.svg"
set lmargin at screen 0.0953
set rmargin at screen 0.9547
set bmargin at screen 0.3538
set tmargin at screen 0.9231
set border 3
set tics nomirror out scale 0.6,0.3
set style fill solid
set grid xtics ytics linetype 1 linecolor "#e4e4e4"
set key Left reverse samplen 3
set label "Messages charged to a join" at screen 0.5, screen 0.9692 center
set label "Overlay size N (nodes)" at graph 0.5, screen 0.2731 center
set label "Mean messages per join" at screen 0.0180, graph 0.5 center rotate by 90
set logscale x
set xrange [55.65217391:4710.4]
set xtics ("" 60 1, "" 70 1, "" 80 1, "" 90 1, "100" 100 0, "200" 200 0, "" 300 1, "" 400 1, "500" 500 0, "" 600 1, "" 700 1, "" 800 1, "" 900 1, "1,000" 1000 0, "2,000" 2000 0, "" 3000 1, "" 4000 1)
set yrange [0:158.5399373]
set ytics ("0" 0 0, "20" 20 0, "40" 40 0, "60" 60 0, "80" 80 0, "100" 100 0, "120" 120 0, "140" 140 0)
plot \
  "plot-messages.dat" index 0 using 1:2 with linespoints linewidth 1.5 pointsize 0.7 pointtype 7 linecolor "#0072B2" title "newcomer" at screen 0.0792, screen 0.2231, \
  "" index 0 using 1:(low=($2>$3 ? $2-$3 : $2/1e9)):(0):($3>0 ? $2+$3-low : NaN) with vectors heads size screen 0.005,90 fixed linecolor "#0072B2" notitle, \
  "plot-messages.dat" index 1 using 1:2 with linespoints linewidth 1.5 pointsize 0.7 pointtype 5 linecolor "#D55E00" title "successor" at screen 0.0792, screen 0.1846, \
  "" index 1 using 1:(low=($2>$3 ? $2-$3 : $2/1e9)):(0):($3>0 ? $2+$3-low : NaN) with vectors heads size screen 0.005,90 fixed linecolor "#D55E00" notitle, \
  "plot-messages.dat" index 2 using 1:2 with linespoints linewidth 1.5 pointsize 0.7 pointtype 9 linecolor "#009E73" title "stabilize" at screen 0.0792, screen 0.1462, \
  "" index 2 using 1:(low=($2>$3 ? $2-$3 : $2/1e9)):(0):($3>0 ? $2+$3-low : NaN) with vectors heads size screen 0.005,90 fixed linecolor "#009E73" notitle, \
  "plot-messages.dat" index 3 using 1:2 with lines dashtype 3 linewidth 1.5 linecolor "#0072B2" title "newcomer, fitted: 0.633 (log2 N)² + 41.7 (residual 1.0%)" at screen 0.0792, screen 0.1077, \
  "plot-messages.dat" index 4 using 1:2 with lines dashtype 3 linewidth 1.5 linecolor "#D55E00" title "successor, fitted: 0.739 (log2 N)² + 45.1 (residual 1.1%)" at screen 0.0792, screen 0.0692, \
  "plot-messages.dat" index 5 using 1:2 with lines dashtype 3 linewidth 1.5 linecolor "#009E73" title "stabilize, fitted: 0.498 log2 N + 5.50 (residual 0.7%)" at screen 0.0792, screen 0.0308

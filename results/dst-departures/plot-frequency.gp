# Redraw with: gnuplot plot-frequency.gp
set encoding utf8
set terminal svg dynamic font "sans-serif,13" noenhanced background "white" size 760,462
set output "plot-frequency.svg"
set lmargin at screen 0.0953
set rmargin at screen 0.9547
set bmargin at screen 0.2364
set tmargin at screen 0.9091
set border 3
set tics nomirror out scale 0.6,0.3
set style fill solid
set grid xtics ytics linetype 1 linecolor "#e4e4e4"
set key Left reverse samplen 3
set label "How many departures need each repair" at screen 0.5, screen 0.9636 center
set label "Overlay size N before half of the nodes leave (nodes)" at graph 0.5, screen 0.1409 center
set label "Departures" at screen 0.0180, graph 0.5 center rotate by 90
set logscale x
set xrange [108.6956522:2300]
set xtics ("200" 200 0, "" 300 1, "" 400 1, "500" 500 0, "" 600 1, "" 700 1, "" 800 1, "" 900 1, "1,000" 1000 0, "2,000" 2000 0)
set logscale y
set yrange [1.300119248:778.7655097]
set ytics ("" 2 1, "3" 3 0, "" 4 1, "" 5 1, "" 6 1, "" 7 1, "" 8 1, "" 9 1, "10" 10 0, "" 20 1, "30" 30 0, "" 40 1, "" 50 1, "" 60 1, "" 70 1, "" 80 1, "" 90 1, "100" 100 0, "" 200 1, "300" 300 0, "" 400 1, "" 500 1, "" 600 1, "" 700 1)
plot \
  "plot-frequency.dat" index 0 using 1:2 with linespoints linewidth 1.5 pointsize 0.7 pointtype 7 linecolor "#0072B2" title "Count: plain leave" at screen 0.0792, screen 0.0818, \
  "" index 0 using 1:(low=($2>$3 ? $2-$3 : $2/1e9)):(0):($3>0 ? $2+$3-low : NaN) with vectors heads size screen 0.005,90 fixed linecolor "#0072B2" notitle, \
  "plot-frequency.dat" index 1 using 1:2 with linespoints linewidth 1.5 pointsize 0.7 pointtype 5 linecolor "#D55E00" title "Count: leave with merges" at screen 0.0792, screen 0.0364, \
  "" index 1 using 1:(low=($2>$3 ? $2-$3 : $2/1e9)):(0):($3>0 ? $2+$3-low : NaN) with vectors heads size screen 0.005,90 fixed linecolor "#D55E00" notitle, \
  "plot-frequency.dat" index 2 using 1:2 with linespoints linewidth 1.5 pointsize 0.7 pointtype 9 linecolor "#009E73" title "Count: leave with a transfer" at screen 0.5792, screen 0.0818, \
  "" index 2 using 1:(low=($2>$3 ? $2-$3 : $2/1e9)):(0):($3>0 ? $2+$3-low : NaN) with vectors heads size screen 0.005,90 fixed linecolor "#009E73" notitle

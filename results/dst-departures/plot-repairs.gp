# Redraw with: gnuplot plot-repairs.gp
set encoding utf8
set terminal svg dynamic font "sans-serif,13" noenhanced background "white" size 760,630
set output "plot-repairs.svg"
set lmargin at screen 0.0953
set rmargin at screen 0.9547
set bmargin at screen 0.4400
set tmargin at screen 0.9333
set border 3
set tics nomirror out scale 0.6,0.3
set style fill solid
set grid xtics ytics linetype 1 linecolor "#e4e4e4"
set key Left reverse samplen 3
set label "Mean cost of a departure, by the repair that it needs" at screen 0.5, screen 0.9733 center
set label "Overlay size N before half of the nodes leave (nodes)" at graph 0.5, screen 0.3700 center
set label "Messages per operation" at screen 0.0180, graph 0.5 center rotate by 90
set logscale x
set xrange [108.6956522:2300]
set xtics ("200" 200 0, "" 300 1, "" 400 1, "500" 500 0, "" 600 1, "" 700 1, "" 800 1, "" 900 1, "1,000" 1000 0, "2,000" 2000 0)
set logscale y
set yrange [37.3950736:426.1654142]
set ytics ("" 40 1, "50" 50 0, "" 60 1, "" 70 1, "" 80 1, "" 90 1, "100" 100 0, "200" 200 0, "" 300 1, "" 400 1)
set label "1 of 10 left out" at graph 0.2729, graph 0.7799 center front textcolor "#009E73"
set label "1 of 10 left out" at graph 0.2729, graph 0.6391 center front textcolor "#56B4E9"
set label "Left out, runs that have no such figure (protocol dst-thesis, Mean messages per leave" at screen 0.01, screen 0.1267 left textcolor "#444444"
set label "with a transfer): 1 of 10 at 250." at screen 0.01, screen 0.0933 left textcolor "#444444"
set label "Left out, runs that have no such figure (protocol dst, Mean messages per leave with a" at screen 0.01, screen 0.0600 left textcolor "#444444"
set label "transfer): 1 of 10 at 250." at screen 0.01, screen 0.0267 left textcolor "#444444"
plot \
  "plot-repairs.dat" index 0 using 1:2 with linespoints linewidth 1.5 pointsize 0.7 pointtype 7 linecolor "#0072B2" title "protocol dst-thesis, Mean messages per plain leave" at screen 0.0792, screen 0.3267, \
  "" index 0 using 1:(low=($2>$3 ? $2-$3 : $2/1e9)):(0):($3>0 ? $2+$3-low : NaN) with vectors heads size screen 0.005,90 fixed linecolor "#0072B2" notitle, \
  "plot-repairs.dat" index 1 using 1:2 with linespoints linewidth 1.5 pointsize 0.7 pointtype 5 linecolor "#D55E00" title "protocol dst-thesis, Mean messages per leave with merges" at screen 0.0792, screen 0.2933, \
  "" index 1 using 1:(low=($2>$3 ? $2-$3 : $2/1e9)):(0):($3>0 ? $2+$3-low : NaN) with vectors heads size screen 0.005,90 fixed linecolor "#D55E00" notitle, \
  "plot-repairs.dat" index 2 using 1:2 with linespoints linewidth 1.5 pointsize 0.7 pointtype 9 linecolor "#009E73" title "protocol dst-thesis, Mean messages per leave with a transfer" at screen 0.0792, screen 0.2600, \
  "" index 2 using 1:(low=($2>$3 ? $2-$3 : $2/1e9)):(0):($3>0 ? $2+$3-low : NaN) with vectors heads size screen 0.005,90 fixed linecolor "#009E73" notitle, \
  "plot-repairs.dat" index 3 using 1:2 with linespoints linewidth 1.5 pointsize 0.7 pointtype 13 linecolor "#CC79A7" title "protocol dst, Mean messages per plain leave" at screen 0.0792, screen 0.2267, \
  "" index 3 using 1:(low=($2>$3 ? $2-$3 : $2/1e9)):(0):($3>0 ? $2+$3-low : NaN) with vectors heads size screen 0.005,90 fixed linecolor "#CC79A7" notitle, \
  "plot-repairs.dat" index 4 using 1:2 with linespoints linewidth 1.5 pointsize 0.7 pointtype 11 linecolor "#E69F00" title "protocol dst, Mean messages per leave with merges" at screen 0.0792, screen 0.1933, \
  "" index 4 using 1:(low=($2>$3 ? $2-$3 : $2/1e9)):(0):($3>0 ? $2+$3-low : NaN) with vectors heads size screen 0.005,90 fixed linecolor "#E69F00" notitle, \
  "plot-repairs.dat" index 5 using 1:2 with linespoints linewidth 1.5 pointsize 0.7 pointtype 15 linecolor "#56B4E9" title "protocol dst, Mean messages per leave with a transfer" at screen 0.0792, screen 0.1600, \
  "" index 5 using 1:(low=($2>$3 ? $2-$3 : $2/1e9)):(0):($3>0 ? $2+$3-low : NaN) with vectors heads size screen 0.005,90 fixed linecolor "#56B4E9" notitle

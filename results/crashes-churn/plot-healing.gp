# Redraw with: gnuplot plot-healing.gp
set encoding utf8
set terminal svg dynamic font "sans-serif,13" noenhanced background "white" size 760,441
set output "plot-healing.svg"
set lmargin at screen 0.0953
set rmargin at screen 0.9547
set bmargin at screen 0.2000
set tmargin at screen 0.9048
set border 3
set tics nomirror out scale 0.6,0.3
set style fill solid
set grid xtics ytics linetype 1 linecolor "#e4e4e4"
set key Left reverse samplen 3
set label "Time from the last crash to valid tables" at screen 0.5, screen 0.9619 center
set label "Arrivals a second, and as many crashes" at graph 0.5, screen 0.1000 center
set label "Last fault to valid tables (simulated s)" at screen 0.0180, graph 0.5 center rotate by 90
set logscale x
set xrange [0.01739130435:0.69]
set xtics ("0.02" 0.02 0, "" 0.03 1, "" 0.04 1, "0.05" 0.05 0, "" 0.06 1, "" 0.07 1, "" 0.08 1, "" 0.09 1, "0.1" 0.1 0, "0.2" 0.2 0, "" 0.3 1, "" 0.4 1, "0.5" 0.5 0, "" 0.6 1)
set yrange [0:453.4468402]
set ytics ("0" 0 0, "50" 50 0, "100" 100 0, "150" 150 0, "200" 200 0, "250" 250 0, "300" 300 0, "350" 350 0, "400" 400 0, "450" 450 0)
plot \
  "plot-healing.dat" index 0 using 1:2 with linespoints linewidth 1.5 pointsize 0.7 pointtype 7 linecolor "#0072B2" title "DST" at screen 0.0792, screen 0.0381, \
  "" index 0 using 1:(low=($2>$3 ? $2-$3 : $2/1e9)):(0):($3>0 ? $2+$3-low : NaN) with vectors heads size screen 0.005,90 fixed linecolor "#0072B2" notitle, \
  "plot-healing.dat" index 1 using 1:2 with linespoints linewidth 1.5 pointsize 0.7 pointtype 5 linecolor "#D55E00" title "Chord" at screen 0.2459, screen 0.0381, \
  "" index 1 using 1:(low=($2>$3 ? $2-$3 : $2/1e9)):(0):($3>0 ? $2+$3-low : NaN) with vectors heads size screen 0.005,90 fixed linecolor "#D55E00" notitle

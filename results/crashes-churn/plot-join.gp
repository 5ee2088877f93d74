# Redraw with: gnuplot plot-join.gp
set encoding utf8
set terminal svg dynamic font "sans-serif,13" noenhanced background "white" size 760,483
set output "plot-join.svg"
set lmargin at screen 0.1066
set rmargin at screen 0.9547
set bmargin at screen 0.2696
set tmargin at screen 0.9130
set border 3
set tics nomirror out scale 0.6,0.3
set style fill solid
set grid xtics ytics linetype 1 linecolor "#e4e4e4"
set key Left reverse samplen 3
set label "Time that a join takes" at screen 0.5, screen 0.9652 center
set label "Arrivals a second, and as many crashes" at graph 0.5, screen 0.1783 center
set label "Mean latency per join (simulated s)" at screen 0.0180, graph 0.5 center rotate by 90
set logscale x
set xrange [0.01739130435:0.69]
set xtics ("0.02" 0.02 0, "" 0.03 1, "" 0.04 1, "0.05" 0.05 0, "" 0.06 1, "" 0.07 1, "" 0.08 1, "" 0.09 1, "0.1" 0.1 0, "0.2" 0.2 0, "" 0.3 1, "" 0.4 1, "0.5" 0.5 0, "" 0.6 1)
set logscale y
set yrange [0.04455901565:25.32330396]
set ytics ("0.05" 0.05 0, "" 0.06 1, "" 0.07 1, "" 0.08 1, "" 0.09 1, "0.1" 0.1 0, "0.2" 0.2 0, "" 0.3 1, "" 0.4 1, "0.5" 0.5 0, "" 0.6 1, "" 0.7 1, "" 0.8 1, "" 0.9 1, "1" 1 0, "2" 2 0, "" 3 1, "" 4 1, "5" 5 0, "" 6 1, "" 7 1, "" 8 1, "" 9 1, "10" 10 0, "20" 20 0)
set label "0.3% failed" at graph 0.3364, graph 0.4313 center front textcolor "#0072B2"
set label "0.7% failed" at graph 0.6636, graph 0.7878 center front textcolor "#0072B2"
set label "3.3% failed" at graph 0.9620, graph 0.9735 center front textcolor "#0072B2"
set label "0.09% failed" at graph 0.6636, graph 0.4907 center front textcolor "#D55E00"
set label "0.3% failed" at graph 0.9620, graph 0.6337 center front textcolor "#D55E00"
set label "Left out, operations that failed (DST): 0.3% at 0.06; 0.7% at 0.2; 3.3% at 0.6." at screen 0.01, screen 0.0783 left textcolor "#444444"
set label "Left out, operations that failed (Chord): 0.09% at 0.2; 0.3% at 0.6." at screen 0.01, screen 0.0348 left textcolor "#444444"
plot \
  "plot-join.dat" index 0 using 1:2 with linespoints linewidth 1.5 pointsize 0.7 pointtype 7 linecolor "#0072B2" title "DST" at screen 0.0792, screen 0.1217, \
  "" index 0 using 1:(low=($2>$3 ? $2-$3 : $2/1e9)):(0):($3>0 ? $2+$3-low : NaN) with vectors heads size screen 0.005,90 fixed linecolor "#0072B2" notitle, \
  "plot-join.dat" index 1 using 1:2 with linespoints linewidth 1.5 pointsize 0.7 pointtype 5 linecolor "#D55E00" title "Chord" at screen 0.2459, screen 0.1217, \
  "" index 1 using 1:(low=($2>$3 ? $2-$3 : $2/1e9)):(0):($3>0 ? $2+$3-low : NaN) with vectors heads size screen 0.005,90 fixed linecolor "#D55E00" notitle

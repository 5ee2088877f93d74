# Redraw with: gnuplot plot-bytes.gp
set encoding utf8
set terminal svg dynamic font "sans-serif,13" noenhanced background "white" size 760,441
set output "plot-bytes.svg"
set lmargin at screen 0.1292
set rmargin at screen 0.9547
set bmargin at screen 0.2000
set tmargin at screen 0.9048
set border 3
set tics nomirror out scale 0.6,0.3
set style fill solid
set grid xtics ytics linetype 1 linecolor "#e4e4e4"
set key Left reverse samplen 3
set label "Bytes charged to a join" at screen 0.5, screen 0.9619 center
set label "Overlay size N (nodes)" at graph 0.5, screen 0.1000 center
set label "Mean bytes per join" at screen 0.0180, graph 0.5 center rotate by 90
set logscale x
set xrange [55.65217391:4710.4]
set xtics ("" 60 1, "" 70 1, "" 80 1, "" 90 1, "100" 100 0, "200" 200 0, "" 300 1, "" 400 1, "500" 500 0, "" 600 1, "" 700 1, "" 800 1, "" 900 1, "1,000" 1000 0, "2,000" 2000 0, "" 3000 1, "" 4000 1)
set yrange [0:10982.51862]
set ytics ("0" 0 0, "2,000" 2000 0, "4,000" 4000 0, "6,000" 6000 0, "8,000" 8000 0, "10,000" 10000 0)
plot \
  "plot-bytes.dat" index 0 using 1:2 with linespoints linewidth 1.5 pointsize 0.7 pointtype 7 linecolor "#0072B2" title "newcomer" at screen 0.0792, screen 0.0381, \
  "" index 0 using 1:(low=($2>$3 ? $2-$3 : $2/1e9)):(0):($3>0 ? $2+$3-low : NaN) with vectors heads size screen 0.005,90 fixed linecolor "#0072B2" notitle, \
  "plot-bytes.dat" index 1 using 1:2 with linespoints linewidth 1.5 pointsize 0.7 pointtype 5 linecolor "#D55E00" title "successor" at screen 0.3292, screen 0.0381, \
  "" index 1 using 1:(low=($2>$3 ? $2-$3 : $2/1e9)):(0):($3>0 ? $2+$3-low : NaN) with vectors heads size screen 0.005,90 fixed linecolor "#D55E00" notitle, \
  "plot-bytes.dat" index 2 using 1:2 with linespoints linewidth 1.5 pointsize 0.7 pointtype 9 linecolor "#009E73" title "stabilize" at screen 0.5792, screen 0.0381, \
  "" index 2 using 1:(low=($2>$3 ? $2-$3 : $2/1e9)):(0):($3>0 ? $2+$3-low : NaN) with vectors heads size screen 0.005,90 fixed linecolor "#009E73" notitle

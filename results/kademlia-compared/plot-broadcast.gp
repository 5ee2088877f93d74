# Redraw with: gnuplot plot-broadcast.gp
set encoding utf8
set terminal svg dynamic font "sans-serif,13" noenhanced background "white" size 760,483
set output "plot-broadcast.svg"
set lmargin at screen 0.1179
set rmargin at screen 0.9547
set bmargin at screen 0.2696
set tmargin at screen 0.9130
set border 3
set tics nomirror out scale 0.6,0.3
set style fill solid
set grid xtics ytics linetype 1 linecolor "#e4e4e4"
set key Left reverse samplen 3
set label "Messages of an acknowledged broadcast" at screen 0.5, screen 0.9652 center
set label "Overlay size N before a quarter leave (nodes)" at graph 0.5, screen 0.1783 center
set label "Mean messages per broadcast" at screen 0.0180, graph 0.5 center rotate by 90
set logscale x
set xrange [27.82608696:2355.2]
set xtics ("" 30 1, "" 40 1, "50" 50 0, "" 60 1, "" 70 1, "" 80 1, "" 90 1, "100" 100 0, "200" 200 0, "" 300 1, "" 400 1, "500" 500 0, "" 600 1, "" 700 1, "" 800 1, "" 900 1, "1,000" 1000 0, "2,000" 2000 0)
set logscale y
set yrange [39.76806914:3550.199771]
set ytics ("" 40 1, "50" 50 0, "" 60 1, "" 70 1, "" 80 1, "" 90 1, "100" 100 0, "200" 200 0, "" 300 1, "" 400 1, "500" 500 0, "" 600 1, "" 700 1, "" 800 1, "" 900 1, "1,000" 1000 0, "2,000" 2000 0, "" 3000 1)
set label "0.05% missed" at graph 0.6562, graph 0.7035 center front textcolor "#CC79A7"
set label "Members that the broadcasts missed (Kademlia, K = 4): 0.05% at 512." at screen 0.01, screen 0.0348 left textcolor "#444444"
plot \
  "plot-broadcast.dat" index 0 using 1:2 with linespoints linewidth 9 pointsize 2.17 pointtype 7 linecolor "#0072B2" title "DST" at screen 0.0792, screen 0.1217, \
  "plot-broadcast.dat" index 1 using 1:2 with linespoints linewidth 6.5 pointsize 1.68 pointtype 5 linecolor "#D55E00" title "Chord" at screen 0.0792, screen 0.0783, \
  "plot-broadcast.dat" index 2 using 1:2 with linespoints linewidth 4 pointsize 1.19 pointtype 9 linecolor "#009E73" title "Kademlia, K = 20" at screen 0.4125, screen 0.1217, \
  "" index 2 using 1:(low=($2>$3 ? $2-$3 : $2/1e9)):(0):($3>0 ? $2+$3-low : NaN) with vectors heads size screen 0.005,90 fixed linecolor "#009E73" notitle, \
  "plot-broadcast.dat" index 3 using 1:2 with linespoints linewidth 1.5 pointsize 0.7 pointtype 13 linecolor "#CC79A7" title "Kademlia, K = 4" at screen 0.4125, screen 0.0783, \
  "" index 3 using 1:(low=($2>$3 ? $2-$3 : $2/1e9)):(0):($3>0 ? $2+$3-low : NaN) with vectors heads size screen 0.005,90 fixed linecolor "#CC79A7" notitle

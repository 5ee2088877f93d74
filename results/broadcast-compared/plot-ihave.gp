# Redraw with: gnuplot plot-ihave.gp
set encoding utf8
set terminal svg dynamic font "sans-serif,13" noenhanced background "white" size 760,441
set output "plot-ihave.svg"
set lmargin at screen 0.0953
set rmargin at screen 0.9547
set bmargin at screen 0.2000
set tmargin at screen 0.9048
set border 3
set tics nomirror out scale 0.6,0.3
set style fill solid
set grid xtics ytics linetype 1 linecolor "#e4e4e4"
set key Left reverse samplen 3
set label "Members of 300 that GossipSub misses at heavy loss, with and without ihave" at screen 0.5, screen 0.9619 center
set label "Share of the messages lost" at graph 0.5, screen 0.1000 center
set label "Mean members missed per broadcast" at screen 0.0180, graph 0.5 center rotate by 90
set xrange [0:0.515]
set xtics ("0" 0 0, "0.05" 0.05 0, "0.1" 0.1 0, "0.15" 0.15 0, "0.2" 0.2 0, "0.25" 0.25 0, "0.3" 0.3 0, "0.35" 0.35 0, "0.4" 0.4 0, "0.45" 0.45 0, "0.5" 0.5 0)
set yrange [0:2.15186193]
set ytics ("0" 0 0, "0.5" 0.5 0, "1" 1 0, "1.5" 1.5 0, "2" 2 0)
plot \
  "plot-ihave.dat" index 0 using 1:2 with linespoints linewidth 1.5 pointsize 0.7 pointtype 7 linecolor "#0072B2" title "gossip 0" at screen 0.0792, screen 0.0381, \
  "" index 0 using 1:(low=($2>$3 ? $2-$3 : $2/1e9)):(0):($3>0 ? $2+$3-low : NaN) with vectors heads size screen 0.005,90 fixed linecolor "#0072B2" notitle, \
  "plot-ihave.dat" index 1 using 1:2 with linespoints linewidth 1.5 pointsize 0.7 pointtype 5 linecolor "#D55E00" title "gossip 6" at screen 0.2792, screen 0.0381, \
  "" index 1 using 1:(low=($2>$3 ? $2-$3 : $2/1e9)):(0):($3>0 ? $2+$3-low : NaN) with vectors heads size screen 0.005,90 fixed linecolor "#D55E00" notitle

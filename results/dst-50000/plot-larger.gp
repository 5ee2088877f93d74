# Redraw with: gnuplot plot-larger.gp
set encoding utf8
set terminal svg dynamic font "sans-serif,13" noenhanced background "white" size 760,236
set output "plot-larger.svg"
set lmargin at screen 0.0953
set rmargin at screen 0.9547
set bmargin at screen 0.4627
set tmargin at screen 0.8220
set border 3
set tics nomirror out scale 0.6,0.3
set style fill solid
set grid xtics linetype 1 linecolor "#e4e4e4"
set key Left reverse samplen 3
set label "Messages to build a DST of 100,000 nodes" at screen 0.5, screen 0.9288 center
set label "Messages in the window" at graph 0.5, screen 0.2758 center
set label "Bounds" at screen 0.0180, graph 0.5 center rotate by 90
set xrange [0:55812846.9]
set xtics ("0" 0 0, "10 M" 10000000 0, "20 M" 20000000 0, "30 M" 30000000 0, "40 M" 40000000 0, "50 M" 50000000 0)
set label "2,4" at graph 0, first 0 right offset -1,0
unset ytics
set yrange [0.5:-0.5]
plot \
  "plot-larger.dat" index 0 using ($2/2):($1-0.266667):($2/2):(0.12) with boxxyerror linecolor "#0072B2" title "dst-thesis, twice as large" at screen 0.0792, screen 0.1602, \
  "plot-larger.dat" index 1 using ($2/2):($1+0):($2/2):(0.12) with boxxyerror linecolor "#D55E00" title "dst, twice as large" at screen 0.0792, screen 0.0712, \
  "plot-larger.dat" index 2 using ($2/2):($1+0.266667):($2/2):(0.12) with boxxyerror fill empty linecolor "#009E73" title "published (Enderlin, later runs)" at screen 0.5792, screen 0.1602

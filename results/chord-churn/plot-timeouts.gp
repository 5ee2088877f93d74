# Redraw with: gnuplot plot-timeouts.gp
set encoding utf8
set terminal svg dynamic font "sans-serif,13" noenhanced background "white" size 760,567
set output "plot-timeouts.svg"
set lmargin at screen 0.0953
set rmargin at screen 0.9547
set bmargin at screen 0.3778
set tmargin at screen 0.9259
set border 3
set tics nomirror out scale 0.6,0.3
set style fill solid
set grid xtics ytics linetype 1 linecolor "#e4e4e4"
set key Left reverse samplen 3
set label "Time-outs of a lookup under churn, in a ring of about 1,000" at screen 0.5, screen 0.9704 center
set label "Joins, and departures, per second" at graph 0.5, screen 0.3000 center
set label "Mean time-outs per lookup" at screen 0.0180, graph 0.5 center rotate by 90
set xrange [0:0.412]
set xtics ("0" 0 0, "0.05" 0.05 0, "0.1" 0.1 0, "0.15" 0.15 0, "0.2" 0.2 0, "0.25" 0.25 0, "0.3" 0.3 0, "0.35" 0.35 0, "0.4" 0.4 0)
set yrange [0:0.4738]
set ytics ("0" 0 0, "0.1" 0.1 0, "0.2" 0.2 0, "0.3" 0.3 0, "0.4" 0.4 0)
set label "0.006% failed" at graph 0.3641, graph 0.4137 center front textcolor "#0072B2"
set label "0.01% failed" at graph 0.4854, graph 0.5333 center front textcolor "#0072B2"
set label "0.01% failed" at graph 0.6068, graph 0.6312 center front textcolor "#0072B2"
set label "0.008% failed" at graph 0.7282, graph 0.7422 center front textcolor "#0072B2"
set label "0.02% failed" at graph 0.8495, graph 0.8479 center front textcolor "#0072B2"
set label "0.02% failed" at graph 0.9671, graph 0.9556 center front textcolor "#0072B2"
set label "0.007% failed" at graph 0.1214, graph 0.1753 center front textcolor "#D55E00"
set label "0.007% failed" at graph 0.2427, graph 0.2871 center front textcolor "#D55E00"
set label "0.01% failed" at graph 0.4854, graph 0.3433 center front textcolor "#D55E00"
set label "0.02% failed" at graph 0.6068, graph 0.4510 center front textcolor "#D55E00"
set label "0.007% failed" at graph 0.7282, graph 0.6833 center front textcolor "#D55E00"
set label "0.007% failed" at graph 0.8495, graph 0.6180 center front textcolor "#D55E00"
set label "0.02% failed" at graph 0.9671, graph 0.7887 center front textcolor "#D55E00"
set label "Left out, operations that failed (paper): 0.006% at 0.15; 0.01% at 0.2; 0.01% at 0.25;" at screen 0.01, screen 0.1778 left textcolor "#444444"
set label "0.008% at 0.3; 0.02% at 0.35; 0.02% at 0.4." at screen 0.01, screen 0.1407 left textcolor "#444444"
set label "Left out, operations that failed (paper, with a cache): 0.007% at 0.05; 0.007% at 0.1;" at screen 0.01, screen 0.1037 left textcolor "#444444"
set label "0.007% at 0.15; 0.01% at 0.2; 0.02% at 0.25; 0.007% at 0.3; 0.007% at 0.35; 0.02% at" at screen 0.01, screen 0.0667 left textcolor "#444444"
set label "0.4." at screen 0.01, screen 0.0296 left textcolor "#444444"
plot \
  "plot-timeouts.dat" index 0 using 1:2 with linespoints linewidth 1.5 pointsize 1.68 pointtype 7 linecolor "#0072B2" title "paper" at screen 0.0792, screen 0.2519, \
  "" index 0 using 1:(low=($2>$3 ? $2-$3 : $2/1e9)):(0):($3>0 ? $2+$3-low : NaN) with vectors heads size screen 0.005,90 fixed linecolor "#0072B2" notitle, \
  "plot-timeouts.dat" index 1 using 1:2 with linespoints linewidth 1.5 pointsize 1.19 pointtype 5 linecolor "#D55E00" title "paper, with a cache" at screen 0.0792, screen 0.2148, \
  "" index 1 using 1:(low=($2>$3 ? $2-$3 : $2/1e9)):(0):($3>0 ? $2+$3-low : NaN) with vectors heads size screen 0.005,90 fixed linecolor "#D55E00" notitle, \
  "plot-timeouts.dat" index 2 using 1:2 with linespoints linewidth 1.5 pointsize 0.7 pointtype 9 linecolor "#009E73" title "full" at screen 0.5792, screen 0.2519, \
  "" index 2 using 1:(low=($2>$3 ? $2-$3 : $2/1e9)):(0):($3>0 ? $2+$3-low : NaN) with vectors heads size screen 0.005,90 fixed linecolor "#009E73" notitle, \
  "plot-timeouts.dat" index 3 using 1:2 with linespoints dashtype 2 linewidth 1 pointsize 1.05 pointtype 12 linecolor "#CC79A7" title "published (Stoica et al. 2003)" at screen 0.5792, screen 0.2148

# A link that slows down for ten seconds in every hundred.
PERIODICITY 100
0 1.25e8
50 1e6 # Congested.
% Back to normal.
60 1.25e8

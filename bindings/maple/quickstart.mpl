read "Eliminant.mpl":

Eliminant:-Resultant(x^2 + y^2 - 1, x*y - 2, y);                  # x^4 - x^2 + 4
Eliminant:-JanetBasis([x^2 - 1, y^2 - a], tdeg(x, y));            # [y^2 - a, x^2 - 1, x*y^2 - a*x]
Eliminant:-FFLU(Matrix([[x, 1], [1, x]])):-upper;
Eliminant:-Factor(x^2 + 1, characteristic = 5, timeout = 10):-factors;
Eliminant:-FermatHilbertSeries(6, "canonical", t, label = "0,1,triv");

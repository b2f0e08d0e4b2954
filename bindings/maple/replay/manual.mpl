# The fragments that docs/maple.md shows. test.mpl checks the values of such calls.

Eliminant:-Gcd(x^2 - 2, x^2 + sqrt(2)*x);                      # x + sqrt(2)
Eliminant:-Factor(x^2 + 1, names = [I]):-factors;              # x - I and x + I
Eliminant:-Pow(RootOf(_Z^2 + _Z + 1), 3, characteristic = 2);  # 1

with(Eliminant):
Gcd(x^2 + 1, x + 1);                         # 1, by the package
Gcd(x^2 + 1, x + 1) mod 2;                   # x + 1, by Maple
Gcd(x^2 + 1, x + 1, characteristic = 2);     # x + 1, by the package

\\ Test vectors from PARI/GP:  gp -q ring_vectors.gp < /dev/null > ring_vectors.json
\\ For each degree: the Teichmueller lift of the least primitive binary polynomial, and rows
\\ [a, b, a + b, a * b, Frobenius(a), the Teichmueller element congruent to a], constant term first.
setrand(2023);
primitive(g) = polisirreducible(g * Mod(1, 2)) && fforder(ffgen(g * Mod(1, 2))) == 2^poldegree(g) - 1;
least(d) = my(k = 2^d + 1); while(!primitive(Pol(binary(k))), k += 2); Pol(binary(k));
digits4(a, d) = Vecrev(liftall(a), d);
{
print("[");
for(d = 2, 31,
  h = polteichmuller(least(d), 2, 2) * Mod(1, 4);
  h /= pollead(h);
  rows = vector(4, i,
    p = Pol(vector(d, j, random(4))) * Mod(1, 4);
    a = Mod(p, h);
    b = Mod(Pol(vector(d, j, random(4))) * Mod(1, 4), h);
    apply(e -> digits4(e, d), [a, b, a + b, a * b, Mod(subst(p, x, x^2), h), a^(2^d)]));
  print("{\"polynomial\": ", digits4(h, d + 1), ", \"rows\": ", rows, "}", if(d < 31, ",", "")));
print("]");
}

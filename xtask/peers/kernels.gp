\\ Products of elements run inside vecprod, so that the interpreter is not timed.
{
foreach([[64, 189], [256, 189], [512, 569]], pair,
  my(bits = pair[1], p = 2^bits - pair[2], v = vector(10^4, k, Mod(random(p), p)));
  my(draw = n -> Pol(concat(1, vector(n, k, random(p)))) * Mod(1, p), f = draw(10^4), g = draw(10^4), h = draw(1000));
  print("Product in F_p, ", bits, " bits ", per_call(() -> vecprod(v)) / #v);
  print("Polynomial product, degree 10^4, ", bits, " bits ", per_call(() -> f * g));
  print("Roots, degree 1000, ", bits, " bits ", per_call(() -> polrootsmod(h))));
foreach([[64, 189], [256, 189]], pair,
  my(D = pair[2] - 2^pair[1], l = 2, forms);
  while (kronecker(D, l) != 1, l = nextprime(l + 1));
  forms = vector(1000, k, qfbprimeform(D, l)^(10^9 + 1001 * k));
  print("Form composition, ", pair[1], " bits ", per_call(() -> vecprod(forms)) / #forms));
}

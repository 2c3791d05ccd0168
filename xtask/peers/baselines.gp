\\ What a user of PARI/GP would write for twendo's jobs. The benchmarks time these, and the cross-check trusts them.

roots_in(f, p) = Vec(lift(polrootsmod(f, p)));

\\ Algorithm 1 of Arpin, Miret, Pujolas and Valera, on the whole modular polynomial.
by_algorithm1(p, l) = {
  my(is_principal = [qfbsolve(Qfb(1, D % 2, (D % 2 - D) / 4), l) != [] | D <- [-4 * p, -p]]);
  my(found = if (vecmax(is_principal), [1728 % p], []));
  if (vecmin(is_principal), return(found));
  my(phi = Mod(polmodular(l), p), diagonal = factormod(subst(phi, 'y, 'x)));
  foreach(diagonal~, pair,
    if (poldegree(pair[1]) == 1 && pair[2] % 2,
      my(rho = -polcoef(pair[1], 0), keep);
      keep = if (rho == 1728, 0, rho == 0, p % 3 == 2,
        my(pattern = factormod(subst(phi, 'y, rho), , 1)[, 1]); #pattern <= l && vecmax(pattern) != l);
      if (keep, found = concat(found, lift(rho)))));
  Set(found);
}

\\ The discriminants -4n/f^2.
discriminants(n) = [-4 * n / f^2 | f <- divisors(core(4 * n, 1)[2]), (-4 * n / f^2) % 4 < 2];
roots_of_all(polynomials, p) = Set(concat([roots_in(H, p) | H <- polynomials]));

\\ Exact for p > 4n.
by_class_polynomials(p, n) = if (kronecker(-n, p) == -1, roots_of_all(apply(polclass, discriminants(n)), p), []);

\\ One of the two curves, for a prime l = 7 mod 8.
by_weber(p, l) = my(t = Mod(roots_in(polclass(-l, 1), p)[1], p)^24); lift((t - 16)^3 / t);

\\ The number of j-invariants over all primes from a to b, given H[n] for each degree n.
sweep_count(a, b, H) = {
  my(count = 0);
  forprime(p = a, b, for (n = 1, #H, if (kronecker(-n, p) == -1, count += #roots_of_all(H[n], p))));
  count;
}

\\ The generator i of F_p^2, and an element from twendo's JSON.
generator(p) = my(r = -1); if (p % 4 == 1, r = 2; while (kronecker(r, p) == 1, r++)); ffgen(Mod('t^2 - r, p), 'i);
in_field(v, i) = if (type(v) == "t_VEC", v[1] + v[2] * i, v * i^0);

\\ The number of vertices of the 2-isogeny graph over F_p^2, breadth first, for p = 3 mod 4.
two_isogeny_graph(p) = {
  my(phi = polmodular(2), start = 1728 * generator(p)^0, seen = Map(), queue = List(), k = 0);
  listput(queue, [start, polrootsmod(subst(phi, 'y, start))[1]]); mapput(seen, start, 1);
  while (k < #queue, k++;
    my([j, back] = queue[k]);
    foreach(concat([back]~, polrootsmod(subst(phi, 'y, j) \ ('x - back))), r,
      if (!mapisdefined(seen, r), mapput(seen, r, 1); listput(queue, [r, j]))));
  #queue;
}

\\ The reduced form, with b >= 0, on the elements of an order that are orthogonal to 1 and omega.
twisting_form(algebra, basis, omega) = {
  my(M = matconcat(basis~), N = matdiagonal([1, -algebra[1], -algebra[2], algebra[1] * algebra[2]]));
  my(C = matconcat([[1, 0, 0, 0]; omega]) * N * M~, K = matkerint(C * denominator(C)), G = K~ * M * N * M~ * K);
  my(f = Vec(qfbred(Qfb(G[1, 1], 2 * G[1, 2], G[2, 2]))));
  [f[1], abs(f[2]), f[3]];
}

\\ Prints the seconds that f takes, and then its value.
timed(f) = my(start = getwalltime(), value = f()); print((getwalltime() - start) / 1000.); print(value);

\\ The seconds for one call of f, over a third of a second.
per_call(f) = my(start = getwalltime(), count = 0); until (getwalltime() - start > 300, f(); count++); (getwalltime() - start) / 1000. / count;

\\ Written by twendo-cli for PARI/GP. Run it with: gp -q -D parisizemax=1G FILE
\\ `find` defines the vectors curves and maps. `endring` defines E, the order End and basis_maps.
\\ [a, b] stands for a + b*i in F_p^2. The curves live over an extension that has fit test points.

check(holds, claim) = if (!holds, error("false: ", claim));
rational(a, b) = a / b;
set_field(prime_, i2, degree) = p = prime_; one = ffgen([p, degree], 'w)^0; root_i = sqrt(one * i2);
element(v) = v[1] * one + v[2] * root_i;
curve(a, b, j) = my(E = ellinit([element(a), element(b)])); check(E.j == element(j), "the j-invariant"); E;

\\ A point other than 0 whose order divides n.
test_point(E, n, cofactor) = {
  my(P = [0]);
  while (P == [0], P = ellmul(E, random(E), cofactor));
  check(ellmul(E, P, n) == [0], "the order of a point"); P;
}

scaled(P, u) = if (P == [0], P, [u^2 * P[1], u^3 * P[2]]);
frobenius_of(P) = if (P == [0], P, my(q = P[1].p); [P[1]^q, P[2]^q]);

\\ The codomain and the map of a list of steps.
chain(E, steps) = {
  my(parts = List());
  foreach(steps, s,
    if (s[1] == "scale",
        my(u = element(s[2])); listput(parts, P -> scaled(P, u)); E = ellinit([u^4 * E.a4, u^6 * E.a6]),
      s[1] == "frobenius",
        listput(parts, frobenius_of); E = ellinit([E.a4^p, E.a6^p]),
      #s[2] > 1,
        my(v = ellisogeny(E, Polrev(apply(element, s[2]))), phi = v[2]);
        listput(parts, P -> ellisogenyapply(phi, P)); E = ellinit(v[1])));
  [E, P -> my(Q = P); foreach(parts, f, Q = f(Q)); Q];
}

endomorphism(E, steps) = my(v = chain(E, steps)); check(v[1][1..5] == E[1..5], "the map returns to its curve"); v[2];

\\ Two endomorphisms of E that generate its algebra. They are built on the twist of E by 1/d.
generators(E, d, backward, cycle, affine, forward, frobenius) = {
  my(s = sqrt(element(d)), F = ellinit([E.a4 / s^4, E.a6 / s^6]), there = chain(F, backward), C = there[1], down = there[2]);
  my(turn = endomorphism(C, cycle), up = chain(C, forward)[2], B = endomorphism(F, frobenius));
  my(alpha = Q -> ellsub(C, ellmul(C, turn(Q), affine[1]), ellmul(C, Q, affine[2])));
  [P -> scaled(up(alpha(down(scaled(P, 1 / s)))), s), P -> scaled(B(scaled(P, 1 / s)), s)];
}

point_sum(E, points, weights) = my(S = [0]); for (k = 1, 4, S = elladd(E, S, ellmul(E, points[k], weights[k]))); S;
combination(E, maps, weights) = P -> point_sum(E, [f(P) | f <- maps], weights);

quaternion_product(u, v, a, b) = {
  [u[1]*v[1] + a*u[2]*v[2] + b*u[3]*v[3] - a*b*u[4]*v[4], u[1]*v[2] + u[2]*v[1] + b*(u[4]*v[3] - u[3]*v[4]),
   u[1]*v[3] + u[3]*v[1] + a*(u[2]*v[4] - u[4]*v[2]), u[1]*v[4] + u[4]*v[1] + u[2]*v[3] - u[3]*v[2]];
}

\\ The matrix whose rows are the basis, on 1, i, j, ij with i^2 = a and j^2 = b.
maximal_order(a, b, basis, table) = {
  my(M = matconcat(basis~));
  for (k = 1, 4, for (m = 1, 4, check(quaternion_product(basis[k], basis[m], a, b) == table[k][m] * M, "the table")));
  check(abs(4 * a * b * matdet(M)) == p, "the order has reduced discriminant p"); M;
}

\\ The basis as maps on the points whose order divides n, from its coordinates on 1, A, B, AB.
ring_maps(E, AB, squares, basis, table, P, n) = {
  my(A = AB[1], B = AB[2], weights = [lift(Mod(1, n) * row) | row <- basis], orbit = Q -> [Q, A(Q), B(Q), A(B(Q))]);
  my(images = Q -> my(v = orbit(Q)); [point_sum(E, v, row) | row <- weights]);
  check(A(A(P)) == ellmul(E, P, squares[1]) && B(B(P)) == ellmul(E, P, squares[2]), "the squares of the generators");
  check(A(B(P)) == ellneg(E, B(A(P))), "the generators anticommute");
  maximal_order(squares[1], squares[2], basis, table);
  my(first = images(P));
  for (m = 1, 4, my(second = images(first[m]));
    for (k = 1, 4, check(second[k] == point_sum(E, first, table[k][m]), "the maps multiply as the table says")));
  vector(4, k, Q -> point_sum(E, orbit(Q), weights[k]));
}

check_twisting(E, alpha, n, P) = {
  my(Q = alpha(P));
  check(ellisoncurve(E, Q) && alpha(Q) == ellmul(E, P, -n), "the square is minus the degree");
  check(alpha(frobenius_of(P)) == ellneg(E, frobenius_of(Q)), "the map anticommutes with Frobenius");
}

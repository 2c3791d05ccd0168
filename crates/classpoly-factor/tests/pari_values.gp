\\ Prints pari_values.txt: gp -q -D parisizemax=2G pari_values.gp > pari_values.txt
print("# Phi_l(x, 3) and H_D(x) modulo p, from polmodular and polclass in PARI/GP; see pari_values.gp.");
{
foreach([2, 3, 13, 31, 37, 41, 67], l, my(P = polmodular(l));
  foreach([3, 5, 7, 37, 43, 79, 2^60 + 91], p,
    print("modular ", l, " ", p, " 2 ", substvec(P, [x, y], [2, 3]) % p)));
foreach(concat([-3, -4, -7, -12, -16, -27, -163, -99995, -100003, -110879, -120120], vector(24, k, -4 * (20000 + k))), D,
  print("class ", D, " ", 2^60 + 91, " 2 ", subst(polclass(D), x, 2) % (2^60 + 91)));
}
quit

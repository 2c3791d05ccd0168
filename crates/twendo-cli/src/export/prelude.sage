# Written by twendo-cli for SageMath. Run it with sage, or with a Python that has Sage's libraries.
# `find` defines the lists curves and maps. `endring` defines E, the order End and basis_maps.
# [a, b] stands for a + b*i in F_p^2. The curves live over an extension that has fit test points.
try:
    from sage.all import GF, QQ, ZZ, EllipticCurve, PolynomialRing, QuaternionAlgebra
except ImportError:
    import sage.all__sagemath_schemes
    from sage.algebras.quatalg.quaternion_algebra import QuaternionAlgebra
    from sage.all__sagemath_schemes import GF, QQ, ZZ, EllipticCurve, PolynomialRing


def rational(a, b):
    return QQ(a) / b


def set_field(prime, i2, degree):
    global p, K, root_i
    p = ZZ(prime)
    modulus = PolynomialRing(GF(p, proof=False), "x").irreducible_element(degree, algorithm="random")
    K = GF((p, degree), "w", modulus=modulus, impl="pari_ffelt", proof=False)
    root_i = K(i2).sqrt()


def element(v):
    return K(v[0]) + K(v[1]) * root_i


def curve(a, b, j):
    E = EllipticCurve(K, [element(a), element(b)])
    assert E.j_invariant() == element(j), "the j-invariant"
    return E


def test_point(E, n, cofactor):
    """A point other than 0 whose order divides n."""
    P = E(0)
    while P.is_zero():
        P = ZZ(cofactor) * E.random_point()
    assert (ZZ(n) * P).is_zero(), "the order of a point"
    return P


def pointwise(F, convert):
    return F, lambda P: F(0) if P.is_zero() else F(convert(*P.xy()))


def scaling(E, u):
    return pointwise(EllipticCurve([u**4 * E.a4(), u**6 * E.a6()]), lambda x, y: (u**2 * x, u**3 * y))


def frobenius_map(E):
    q = E.base_field().characteristic()
    return pointwise(EllipticCurve([E.a4()**q, E.a6()**q]), lambda x, y: (x**q, y**q))


def isogeny(E, kernel):
    """Sage takes kernels of odd order or inside E[2], so the 2-torsion goes first and the rest is pushed through."""
    two = kernel.gcd(E.two_division_polynomial())
    if two.degree() in (0, kernel.degree()):
        phi = E.isogeny(kernel, check=False)
        return phi.codomain(), phi
    phi, rest = E.isogeny(two, check=False), kernel // two
    X = phi.x_rational_map()
    image = X.numerator() * X.denominator().xgcd(rest)[1] % rest
    pushed = kernel.parent()(image.__pari__().Mod(rest.__pari__()).charpoly().Vecrev().python_list())
    F, psi = isogeny(phi.codomain(), pushed.radical())
    return F, lambda P: psi(phi(P))


def chain(E, steps):
    """The codomain and the map of a list of steps."""
    parts = []
    for kind, data in steps:
        if kind == "scale":
            E, part = scaling(E, element(data))
        elif kind == "frobenius":
            E, part = frobenius_map(E)
        else:
            E, part = isogeny(E, PolynomialRing(K, "x")([element(c) for c in data]))
        parts.append(part)

    def apply(P):
        for part in parts:
            P = part(P)
        return P
    return E, apply


def endomorphism(E, steps):
    F, apply = chain(E, steps)
    assert F == E, "the map returns to its curve"
    return apply


def generators(E, d, backward, cycle, affine, forward, frobenius):
    """Two endomorphisms of E that generate its algebra. They are built on the twist of E by 1/d."""
    s = element(d).sqrt()
    F, there = scaling(E, 1 / s)
    back, (C, down) = scaling(F, s)[1], chain(F, backward)
    turn, up, B = endomorphism(C, cycle), chain(C, forward)[1], endomorphism(F, frobenius)

    def A(P):
        Q = down(there(P))
        return back(up(affine[0] * turn(Q) - affine[1] * Q))
    return A, lambda P: back(B(there(P)))


def point_sum(E, points, weights):
    return sum((ZZ(k) * P for P, k in zip(points, weights)), E(0))


def combination(E, maps, weights):
    return lambda P: point_sum(E, [f(P) for f in maps], weights)


def maximal_order(a, b, basis, table):
    algebra = QuaternionAlgebra(QQ, a, b)
    basis = [algebra(row) for row in basis]
    for x, row in zip(basis, table):
        for y, entry in zip(basis, row):
            assert x * y == sum(c * z for c, z in zip(entry, basis)), "the table"
    order = algebra.quaternion_order(basis)
    assert order.discriminant() == p, "the order has reduced discriminant p"
    return order


def ring_maps(E, AB, squares, basis, table, P, n):
    """The basis as maps on the points whose order divides n, from its coordinates on 1, A, B, AB."""
    (A, B), weights = AB, [[c % ZZ(n) for c in row] for row in basis]

    def images(Q):
        orbit = [Q, A(Q), B(Q), A(B(Q))]
        return [point_sum(E, orbit, row) for row in weights]
    assert A(A(P)) == ZZ(squares[0]) * P and B(B(P)) == ZZ(squares[1]) * P, "the squares of the generators"
    assert A(B(P)) == -B(A(P)), "the generators anticommute"
    maximal_order(squares[0], squares[1], basis, table)
    first = images(P)
    for m in range(4):
        assert images(first[m]) == [point_sum(E, first, row[m]) for row in table], "the maps multiply as the table says"
    return [lambda Q, k=k: images(Q)[k] for k in range(4)]


def check_twisting(E, alpha, n, P):
    pi, Q = frobenius_map(E)[1], alpha(P)
    assert alpha(Q) == -ZZ(n) * P, "the square is minus the degree"
    assert alpha(pi(P)) == -pi(Q), "the map anticommutes with Frobenius"

//! Curves and isogenies, against point counts and published examples.

use ec_velu::{Curve, Error, Isogeny, Point};
use ff_small::{Field, Fp, Fp2, Prime, Ring, Rng, integer::primes};
use num_bigint::BigUint;

fn curve(p: u64, a: i64, b: i64) -> Curve<Fp<1>> {
    let f = Fp::new(&Prime::new(p).unwrap()).unwrap();
    Curve::new(&f, f.integer(a), f.integer(b)).unwrap()
}

fn count(curve: &Curve<Fp<1>>) -> u64 {
    let (f, p) = (curve.field(), curve.field().characteristic().residue(0));
    let above = |x| match curve.y_squared(&f.integer(x as i64)) {
        value if f.is_zero(&value) => 1,
        value => 2 * u64::from(f.is_square(&value)),
    };
    1 + (0..p).map(above).sum::<u64>()
}

#[test]
fn supersingular_curves_are_those_with_p_plus_one_points() {
    for p in primes().skip(2).take_while(|&p| p < 260) {
        let f = curve(p, 1, 0).field().clone();
        let mut classes = 0;
        for j in 0..p as i64 {
            let twists = Curve::from_j(&f, &f.integer(j)).unwrap().twists();
            for (k, twist) in twists.iter().enumerate() {
                assert_eq!(
                    (twist.j(), twist.is_supersingular()),
                    (f.integer(j), count(twist) == p + 1),
                    "{p} {j}"
                );
                assert!(twists[..k].iter().all(|other| !other.is_isomorphic(twist)));
                classes += 1;
            }
        }
        assert_eq!(classes, 2 * p + [6, 2, 4, 0][[1, 5, 7, 11].iter().position(|&r| r == p % 12).unwrap()]);
    }
    assert_eq!((count(&curve(127, 0, 1)), curve(127, 0, 1).is_supersingular()), (108, false));
}

#[test]
fn supersingular_invariants_over_fp2_have_eichlers_count() {
    for p in [37, 71, 101, 103] {
        let f = Fp2::new(curve(p, 1, 0).field());
        let all = (0..p * p).map(|k| [k / p, k % p].map(|c| f.base().integer(c as i64)));
        let found =
            all.filter(|j| ec_velu::Supersingular::new(Curve::from_j(&f, j).unwrap()).is_ok()).count() as u64;
        assert_eq!(found, p / 12 + u64::from(p % 4 == 3) + u64::from(p % 3 == 2));
    }
}

#[test]
fn the_quadratic_twist_of_1728_is_itself() {
    let e = curve(7, 1, 0);
    assert!(e.twist(&e.field().integer(3)).unwrap().is_isomorphic(&e));
    assert!(e.twists()[1].is_isomorphic(&curve(7, -1, 0)) && !e.is_isomorphic(&curve(7, -1, 0)));
}

#[test]
fn the_group_law_holds_at_every_width() {
    fn check<F: Field>(f: &F) {
        let (mut rng, p) = (Rng::with_seed(3), f.characteristic().to_bigint());
        let e = Curve::new(f, f.one(), f.zero()).unwrap();
        let [a, b, c] = [(); 3].map(|()| e.random_point(&mut rng));
        assert_eq!(e.add(&e.add(&a, &b), &c), e.add(&a, &e.add(&b, &c)));
        assert_eq!(e.multiply(&a, &p), e.neg(&a));
        assert_eq!(e.multiply(&a, &(-3).into()), e.neg(&e.add(&a, &e.add(&a, &a))));
    }
    let prime = |bits: u32, offset: u32| Prime::new((BigUint::from(1u8) << bits) - offset).unwrap();
    check(&Fp::<1>::new(&prime(64, 189)).unwrap());
    check(&Fp::<2>::new(&prime(127, 1)).unwrap());
    check(&Fp::<16>::new(&prime(1024, 105)).unwrap());
}

#[test]
fn dual_after_isogeny_is_multiplication_by_degree() {
    let (mut rng, e) = (Rng::with_seed(1), curve(419, 1, 0));
    let example = Isogeny::from_point(&e, &e.lift_x(&e.field().integer(215)).unwrap()).unwrap();
    assert_eq!((example.degree(), example.codomain()), (14, &curve(419, 70, 6)));
    let random =
        (0..40).map(|_| Isogeny::from_point(&e, &e.random_point(&mut rng)).unwrap()).collect::<Vec<_>>();
    for isogeny in random.iter().chain([&example]) {
        let ((dual, u), point) = (isogeny.dual().unwrap(), e.random_point(&mut rng));
        let back = e.scale_point(&dual.evaluate(&isogeny.evaluate(&point)), &u);
        assert_eq!(back, e.multiply(&point, &isogeny.degree().into()));
    }
    let (dual, _) = example.dual().unwrap();
    let (both, point) = (example.then(&dual).unwrap(), e.random_point(&mut rng));
    assert_eq!((both.degree(), both.evaluate(&point)), (196, dual.evaluate(&example.evaluate(&point))));
}

#[test]
fn a_normalised_isogeny_follows_from_its_codomain() {
    let isogeny = Isogeny::between(&curve(67, 0, 11), &curve(67, 0, 7), 7).unwrap().unwrap();
    assert_eq!(isogeny.kernel_polynomial(), [65, 0, 0, 1].map(|c| isogeny.domain().field().integer(c)));
    assert!(Isogeny::between(&curve(67, 0, 11), &curve(67, 0, 7), 5).unwrap().is_none());
}

#[test]
fn six_isogenies_to_one_j_have_six_duals() {
    let f = Fp2::new(curve(13, 1, 0).field());
    let e = Curve::from_j(&f, &f.integer(5)).unwrap();
    let isogenies: Vec<_> =
        e.rational_kernels(5).unwrap().iter().map(|kernel| Isogeny::new(&e, kernel).unwrap()).collect();
    let mut duals = std::collections::HashSet::new();
    for isogeny in &isogenies {
        let (dual, back) = (isogeny.dual().unwrap().0, isogeny.codomain().twists_onto(&e)[0]);
        let [c0, c1, _] = dual.kernel_polynomial() else {
            panic!("a 5-isogeny has a quadratic kernel polynomial")
        };
        duals.insert([f.mul(c0, &f.square(&back)), f.mul(c1, &back)]);
    }
    assert_eq!((isogenies.len(), duals.len()), (6, 6));
}

#[test]
fn rational_kernels_are_the_eigenspaces_of_frobenius() {
    let e = curve(439, 169, 307);
    for (ell, eigenvalue) in [(5, 1), (7, 3), (11, 1), (13, 4), (19, 6)] {
        let spaces = [eigenvalue, ell - eigenvalue].map(|value| e.eigenspace(ell, value).unwrap());
        let kernels = e.rational_kernels(ell).unwrap();
        assert!(kernels.len() == 2 && spaces.iter().all(|space| kernels.contains(space)));
        assert_eq!(spaces.map(|space| e.has_eigenvalue(&space, ell, eigenvalue).unwrap()), [true, false]);
    }
    assert!(e.rational_kernels(3).unwrap().is_empty());
    assert!(
        e.field().is_zero(
            &e.field().polynomials().evaluate(&e.eigenspace(5, 1).unwrap(), &e.field().integer(121))
        )
    );
}

#[test]
fn bad_input_is_refused() {
    let e = curve(439, 169, 307);
    let f = e.field();
    assert_eq!(Curve::new(f, f.integer(-3), f.integer(2)), Err(Error::Singular));
    assert_eq!(Isogeny::new(&e, &[f.one(), f.one()]).unwrap_err(), Error::NotKernel);
    assert_eq!(Isogeny::from_point(&e, &Point::Affine(f.one(), f.one())).unwrap_err(), Error::NotOnCurve);
    assert_eq!(e.rational_kernels(439), Err(Error::BadOrder));
    assert_eq!(
        serde_json::from_str::<Point<u8>>(&serde_json::to_string(&Point::Affine(1, 2)).unwrap()).unwrap(),
        Point::Affine(1, 2)
    );
}

use crate::{Group, power_of_two_plus, prime, ring_of};
use ec_velu::Morphism;
use ff_small::{Fp, Rng};
use imag_quad::Discriminant;
use num_bigint::BigInt;
use quat_order::{Algebra, Lattice, MaximalOrder, Order, Quaternion};
use twendo_core::{
    Element, EndomorphismRing, FieldKind, Method, Model, Options, Orientation, OrientedCurve, find,
};

fn quarters(coordinates: [i32; 4]) -> Quaternion {
    Quaternion::integral(coordinates).half().half()
}

#[test]
fn the_papers_example_from_the_order() {
    let (algebra, omega) = (Algebra::new(-2, -29).unwrap(), Quaternion::integral([0, 1, 1, 0]));
    let lattice =
        Lattice::new(&[[4, 0, 0, 0], [0, 4, 0, 0], [2, -1, 0, 1], [-2, 2, -2, 0]].map(quarters)).unwrap();
    let order = MaximalOrder::new(Order::new(&algebra, lattice).unwrap()).unwrap();
    let orientation = Orientation::new(&order, &omega).unwrap();
    assert_eq!(
        (orientation.discriminant.value(), &orientation.form),
        (&(-31).into(), &[58, 29, 116].map(BigInt::from))
    );
    let with_omega = |basis: &[Quaternion]| {
        Lattice::new(&[basis, &[omega.clone(), quarters([4, 0, 0, 0])]].concat()).unwrap()
    };
    assert_eq!(with_omega(&orientation.basis), with_omega(&[[0, 0, 0, 4], [0, 29, -2, -27]].map(quarters)));
    assert_eq!(
        orientation.elements_of_degree(&58u8.into()).unwrap(),
        [[0, 0, 0, 1], [0, 0, 0, -1]].map(Quaternion::integral)
    );
    assert!(
        Orientation::new(&order, &quarters([8, 0, 0, 0])).is_err()
            && Orientation::new(&order, &quarters([0, 1, 0, 0])).is_err()
    );
}

#[test]
fn the_papers_example_from_the_curve() {
    let orientations =
        Orientation::all(ring_of(29, 9, 19).order(), &Discriminant::new(-31).unwrap()).unwrap();
    assert!(
        !orientations.is_empty()
            && orientations.iter().all(|orientation| orientation.form == [58, 29, 116].map(BigInt::from))
    );
}

/// Eichler: over all curves, an inert p gives 2·h(D) orientations, and a split p none.
#[test]
fn orientations_over_all_curves_have_eichlers_count() {
    let p = prime(107u32);
    let graph = twendo_core::Graph::new(&p, FieldKind::Fp2, &[2], &Options::default()).unwrap();
    let rings: Vec<_> = graph
        .invariants()
        .map(|j| EndomorphismRing::new(&p, &Model::from_j(&p, &j), None, &Options::default()).unwrap())
        .collect();
    for d in (3..100).filter_map(|size| Discriminant::new(-size).ok()) {
        let count: usize = rings.iter().map(|ring| Orientation::all(ring.order(), &d).unwrap().len()).sum();
        let factor = (1 - ff_small::integer::kronecker(d.value(), p.value())) as usize;
        assert_eq!(count, factor * d.reduced_forms().unwrap().len(), "{d}");
    }
}

#[test]
fn frobenius_gives_the_form_that_find_gives() {
    for (p, n) in [(prime(439u32), 5u32), (prime(101u32), 15), (power_of_two_plus(255, -19), 631)] {
        for curve in find(&p, &n.into(), Method::Auto, &Options::default()).unwrap().curves {
            let ring = EndomorphismRing::new(
                &p,
                &Model { a: curve.a.into(), b: curve.b.into() },
                Some(&n.into()),
                &Options::default(),
            )
            .unwrap();
            let orientation = Orientation::new(ring.order(), &Quaternion::integral([0, 0, 1, 0])).unwrap();
            assert_eq!(orientation.form, [curve.form.a(), curve.form.b(), curve.form.c()].map(Clone::clone));
            assert!(
                Orientation::all(ring.order(), &curve.form.discriminant()).unwrap().contains(&orientation)
            );
        }
    }
}

#[test]
fn section_2_holds_on_quaternions_and_on_points() {
    for (seed, p) in [29u32, 103, 439, 1009].into_iter().enumerate() {
        let (ring, _) =
            EndomorphismRing::random(&prime(p), FieldKind::Fp2, seed as u64, &Options::default()).unwrap();
        let (lattice, algebra, mut rng) =
            (ring.order().lattice(), ring.order().algebra(), Rng::with_seed(seed as u64));
        let short = algebra.reduce(&lattice.basis()).unwrap();
        let oriented = OrientedCurve::new(
            &ring,
            &Quaternion::combination(&[(); 4].map(|()| rng.i8(1..4).into()), &short),
        )
        .unwrap();
        let Orientation { omega, basis: [first, second], .. } = oriented.orientation();
        let mut group = Group::new(ring.p(), &ring.model());
        let (apply, point) = (
            |x: &_, point: &_| ring.evaluate(&lattice.coordinates(x).unwrap(), point).unwrap(),
            group.random(),
        );
        // Existence, and closure under sums and under ω on either side.
        let sum = Quaternion::combination(&[2.into(), (-3).into()], &[first.clone(), second.clone()]);
        for beta in [first.clone(), sum, algebra.mul(first, omega), algebra.mul(omega, second)] {
            assert_eq!(algebra.mul(&omega.conjugate(), &beta), algebra.mul(&beta, omega));
            let image = apply(&beta, &point);
            assert_eq!(apply(&omega.conjugate(), &image), apply(&beta, &apply(omega, &point)));
            // Trace 0, and an oriented isogeny to the twist.
            assert_eq!(apply(&beta, &image), group.times(&point, -algebra.norm(&beta).to_integer()));
            assert_eq!(
                oriented.induced_by_endomorphism(&beta).unwrap().orientation().omega,
                oriented.twist().orientation().omega
            );
        }
        assert_ne!(
            oriented.induced_by_endomorphism(&(first + omega)).unwrap().orientation().omega,
            omega.conjugate()
        );
        // The grading: a product of two commutes with ω. The corollary: the trace-zero part of ω twists them back.
        let product = algebra.mul(first, second);
        assert_eq!(apply(&product, &apply(omega, &point)), apply(omega, &apply(&product, &point)));
        let pure = omega - &omega.conjugate();
        assert_eq!(
            apply(&pure, &apply(first, &point)),
            group.times(&apply(first, &apply(&pure, &point)), -1)
        );
    }
}

#[test]
fn an_inseparable_twisting_endomorphism_factors_through_frobenius() {
    let ring = ring_of(29, 9, 19);
    let beta = &Orientation::all(ring.order(), &Discriminant::new(-31).unwrap()).unwrap()[0].basis[0];
    let map = ring.maps(&Fp::<1>::new(ring.p()).unwrap()).unwrap().morphism(beta).unwrap();
    let (separable, power) = map.separable_part().unwrap();
    assert_eq!((separable.degree().unwrap(), power), (2u8.into(), 1));
    let point = map.domain().curve().random_point(&mut Rng::with_seed(1));
    assert_eq!(
        Morphism::frobenius(map.domain()).then(&separable).unwrap().evaluate(&point),
        map.evaluate(&point)
    );
}

#[test]
fn an_isogeny_carries_the_orientation_along() {
    let ring = ring_of(439, 169, 307);
    let (oriented, mut group) = (
        OrientedCurve::new(&ring, &Quaternion::integral([0, 1, 0, 0])).unwrap(),
        Group::new(ring.p(), &ring.model()),
    );
    let mut discriminants = Vec::new();
    for kernel in group.0.rational_kernels(3).unwrap() {
        let f = group.0.field().base().clone();
        let image = oriented
            .induced_by_isogeny(&kernel.iter().map(|c| Element::of(&f, c)).collect::<Vec<_>>())
            .unwrap();
        let (isogeny, point) = (ec_velu::Isogeny::new(&group.0, &kernel).unwrap(), group.random());
        let (push, triple) = (
            |point: &_| group.plain(isogeny.evaluate(&group.inside(point))),
            Quaternion::integral([0, 3, 0, 0]),
        );
        let apply = |ring: &EndomorphismRing, point: &_| {
            ring.evaluate(&ring.order().lattice().coordinates(&triple).unwrap(), point).unwrap()
        };
        assert_eq!(apply(image.ring(), &push(&point)), push(&apply(&ring, &point)));
        discriminants.push(image.orientation().discriminant.to_string());
    }
    // 3 splits in Q(√−5): two isogenies are horizontal, and two descend.
    discriminants.sort();
    assert_eq!(discriminants, ["-180", "-180", "-20", "-20"]);
}

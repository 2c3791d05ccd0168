//! Forms and class groups, against brute force and PARI/GP.

use ff_small::Rng;
use imag_quad::{ClassGroup, Discriminant, Error, Form, Splitting};
use num_bigint::BigInt;

fn small_discriminants(bound: i64) -> impl Iterator<Item = (i64, Discriminant)> {
    (3..bound).filter_map(|size| Some((-size, Discriminant::new(-size).ok()?)))
}

#[test]
fn invariants_are_those_of_quadclassunit() {
    let cases: &[(&str, &[u128])] = &[
        ("-3", &[]),
        ("-4", &[]),
        ("-23", &[3]),
        ("-84", &[2, 2]),
        ("-3299", &[9, 3]),
        ("-4027", &[3, 3]),
        ("-9748", &[6, 3]),
        ("-1048576", &[256]),
        ("-2125764", &[486]),
        ("-8589934588", &[19865]),
        ("-1099511627776", &[262144]),
        ("-21815993132904243", &[1260, 36, 6, 6, 6, 2]),
        ("-608500527054420", &[3648, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2]),
        ("-3999888000376005712010404", &[249996999984, 2]),
        ("-2305843009213693951", &[740609005]),
        ("-2475880078570760549798248444", &[4391379741531, 3]),
        ("-6299859767", &[59889]),
        ("-29170213615", &[43602, 2]),
        ("-54766244151", &[145524]),
        ("-663834054732", &[56346, 2, 2]),
        ("-169181126166543", &[3869610, 2]),
        ("-43326406857689348", &[10626294, 2, 2, 2]),
        ("-9416122264855165968", &[28645336, 4, 2, 2, 2]),
        ("-17206130493086602799", &[5931413815]),
        ("-2886333710884167216768", &[287668920, 4, 2, 2, 2, 2]),
        ("-1036779486234165389797160", &[23918200348, 2, 2, 2, 2]),
        ("-70222028246609061367074597311", &[48852594971048, 2, 2, 2]),
    ];
    let mut rng = Rng::with_seed(1);
    for (value, invariants) in cases {
        let group = ClassGroup::new(&Discriminant::new(value.parse::<BigInt>().unwrap()).unwrap()).unwrap();
        assert_eq!(group.invariants(), *invariants, "D = {value}");
        let exponents: Vec<u128> = invariants.iter().map(|&order| rng.u128(..order)).collect();
        let class = group.element(&exponents);
        assert_eq!(group.log(&class).unwrap(), exponents);
        let roots = group.square_roots(&class.pow(&2.into())).unwrap();
        assert!(roots.contains(&class));
        assert_eq!(roots.len(), 1 << invariants.iter().filter(|&order| order % 2 == 0).count());
    }
}

#[test]
fn the_sieve_lists_the_forms_that_a_search_finds() {
    for (d, discriminant) in small_discriminants(1500) {
        let pairs = (1..25i64).flat_map(|a| (1 - a..=a).map(move |b| (a, b, (b * b - d) / (4 * a))));
        let reduced = pairs.filter(|&(a, b, c)| b * b - 4 * a * c == d && (a < c || (a == c && b >= 0)));
        let expected: Vec<_> = reduced.filter_map(|(a, b, c)| Form::new(a, b, c).ok()).collect();
        assert_eq!(
            discriminant.reduced_forms().unwrap().into_iter().map(Form::from).collect::<Vec<_>>(),
            expected
        );
        let group = ClassGroup::new(&discriminant).unwrap();
        assert_eq!(group.order(), expected.len() as u128);
        assert!(
            expected.iter().all(|form| group.element(&group.log(&form.class()).unwrap()) == form.class())
        );
    }
}

#[test]
fn representations_are_those_that_a_search_finds() {
    for (_, discriminant) in small_discriminants(150) {
        for form in discriminant.reduced_forms().unwrap() {
            let grid: Vec<_> =
                (-12..=12).flat_map(|x| (-12..=12).map(move |y| [x, y].map(BigInt::from))).collect();
            let mut values = Vec::new();
            for n in 0..=64u32 {
                let expected: Vec<_> =
                    grid.iter().filter(|[x, y]| form.evaluate(x, y) == n.into()).cloned().collect();
                assert_eq!(form.representations(&n.into()).unwrap(), expected, "{form} = {n}");
                values.extend((n > 0 && !expected.is_empty()).then(|| BigInt::from(n)));
            }
            assert_eq!(form.values().take_while(|n| *n <= 64.into()).collect::<Vec<_>>(), values);
        }
    }
}

#[test]
fn a_zero_coordinate_counts() {
    let solutions = Form::new(1, 0, 5).unwrap().representations(&4u8.into()).unwrap();
    assert_eq!(solutions, [[-2, 0], [2, 0]].map(|pair| pair.map(BigInt::from)));
}

#[test]
fn composition_is_a_group_law_on_both_sides_of_the_machine_range() {
    let mut rng = Rng::with_seed(2);
    for bits in [20u32, 61, 64, 80, 83, 86, 120, 124, 128, 300] {
        let discriminant =
            Discriminant::new(1 - (BigInt::from(rng.u32(1 << 15..1 << 16)) << (bits - 16))).unwrap();
        let primes: Vec<_> = discriminant.prime_ideals().take(3).map(|ideal| ideal.class()).collect();
        for _ in 0..10 {
            let (m, n) = (BigInt::from(rng.i32(..)), BigInt::from(rng.i32(..)));
            let (f, g, h) = (primes[0].pow(&m), primes[1].pow(&n), &primes[2]);
            assert_eq!(f.compose(&g).unwrap().compose(h), f.compose(&g.compose(h).unwrap()));
            assert_eq!(f.compose(&primes[0].pow(&n)).unwrap(), primes[0].pow(&(m + n)));
            assert!(f.compose(&f.inverse()).unwrap().is_principal() && f.discriminant() == discriminant);
        }
    }
}

#[test]
fn primes_split_by_their_symbol_and_bad_values_are_refused() {
    let order = Discriminant::new(-4 * 439).unwrap();
    assert_eq!(order.splitting(2), Ok(Splitting::DividesConductor));
    assert_eq!(order.splitting(3), Ok(Splitting::Inert));
    assert_eq!(order.splitting(5), Ok(Splitting::Split(Form::new(5, 2, 88).unwrap())));
    assert_eq!(order.splitting(439), Ok(Splitting::Ramified(Form::new(439, 0, 1).unwrap())));
    assert!(order.splitting(9).is_err() && Discriminant::new(-5).is_err() && Discriminant::new(0).is_err());
    assert_eq!(Form::new(2, 2, 2), Err(Error::NotForm));
    assert_eq!(serde_json::to_string(&order.principal_form()).unwrap(), r#"["1","0","439"]"#);
}

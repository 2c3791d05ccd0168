//! The product against live PARI/GP, on seeded random inputs.

use crate::tools::{Product, column, gp, invariants, output, to_gp};
use anyhow::{Context, Result, ensure};
use ff_small::{Rng, integer::is_prime};
use num_bigint::BigUint;
use serde_json::Value;

/// Draws inputs, and collects the claims about them for one run of PARI/GP.
struct Round<'a> {
    product: &'a Product,
    rng: Rng,
    /// A command, and a GP expression that is true when its answer is right.
    claims: Vec<(String, String)>,
}

impl Round<'_> {
    /// A prime of one of these sizes, from either side of that power of 2.
    fn prime(&mut self, sizes: &[u32]) -> BigUint {
        let bits = sizes[self.rng.usize(..sizes.len())];
        let (power, offset) = (BigUint::from(1u8) << bits, self.rng.u64(..1 << (bits - 1).min(20)));
        let start = if self.rng.bool() { power + offset } else { power - offset };
        (0u32..).map(|k| &start + k).find(is_prime).expect("the primes never end")
    }

    fn check(&mut self, arguments: String, claim: impl FnOnce(&Value) -> String) -> Result<Value> {
        let answer = self.product.json(&arguments)?;
        self.claims.push((arguments, claim(&answer)));
        Ok(answer)
    }

    fn find(&mut self) -> Result<()> {
        let (p, ell) = (self.prime(&[16, 32, 64, 128, 256]), [3, 5, 7, 11, 13, 37, 41][self.rng.usize(..7)]);
        for n in [self.rng.u64(1..100), self.rng.u64(100..5000), ell] {
            let methods = ["auto", if p.bits() < 80 { "action" } else { "cm" }];
            let is_modular = n == ell && p.bit(1) && (1..ell).any(|x| (&p + x * x) % ell == BigUint::ZERO);
            for method in methods.into_iter().chain(is_modular.then_some("modular")) {
                self.check(format!("find -p {p} -n {n} --method {method}"), |answer| {
                    let forms = to_gp(&column(&answer["curves"], "form"));
                    format!("by_class_polynomials({p}, {n}) == {} && ![f | f <- {forms}, !qfbsolve(Qfb(f[1], f[2], f[3]), {n}, 3)]", invariants(answer))
                })?;
            }
        }
        let (first, n) = (self.rng.u64(1000..1_000_000), self.rng.u64(1..200));
        let arguments = format!("sweep --primes {first}..{} --degrees {n}", first + 200);
        let rows = self
            .product
            .text(&arguments)?
            .lines()
            .map(|line| Ok(invariants(&serde_json::from_str(line)?)))
            .collect::<Result<Vec<_>>>()?;
        self.claims.push((
            arguments,
            format!(
                "[by_class_polynomials(p, {n}) | p <- primes([{first}, {first} + 200])] == [{}]",
                rows.join(",")
            ),
        ));
        Ok(())
    }

    fn polynomials(&mut self) -> Result<()> {
        let (p, ell, j) =
            (self.prime(&[3, 6, 64, 128, 512]), [2, 3, 7, 23, 37, 43][self.rng.usize(..6)], self.rng.u32(..));
        self.check(format!("modpoly -l {ell} -p {p}"), |answer| {
            format!(
                "Polrev([Polrev(row, 'y) | row <- {}]) == lift(Mod(polmodular({ell}), {p}))",
                to_gp(&answer["coefficients"])
            )
        })?;
        self.check(format!("modpoly -l {ell} -p {p} --at {j}"), |answer| {
            format!(
                "Polrev({}) == lift(Mod(subst(polmodular({ell}), 'y, {j}), {p}))",
                to_gp(&answer["coefficients"])
            )
        })?;
        let d = -4 * self.rng.i64(1..5000) + self.rng.i64(0..2);
        self.check(format!("classpoly -D {d}"), |answer| {
            format!("Polrev({}) == polclass({d})", to_gp(&answer["coefficients"]))
        })?;
        self.check(format!("classpoly -D {d} -p {p}"), |answer| {
            format!(
                "Polrev({}) == lift(Mod(polclass({d}), {p})) && Set(roots_in(polclass({d}), {p})) == {}",
                to_gp(&answer["coefficients"]),
                to_gp(&answer["roots"])
            )
        })?;
        let bits = self.rng.u32(4..70);
        let d = (-4 * self.rng.i128(1..1 << bits) + self.rng.i128(0..2)) * self.rng.i128(1..7).pow(2);
        self.check(format!("classgroup -D {d}"), |answer| {
            format!("quadclassunit({d}).cyc == {}", to_gp(&answer["invariants"]))
        })?;
        Ok(())
    }

    fn graphs(&mut self) -> Result<()> {
        let (p, ell) = (self.prime(&[5, 8, 10]), [2, 3, 5, 7][self.rng.usize(..4)]);
        for field in ["fp", "fp2"] {
            self.check(format!("graph -p {p} -l {ell} --field {field}"), |answer| {
                let [j, from, to] = [("vertices", "j"), ("edges", "from"), ("edges", "to")].map(|(list, key)| to_gp(&column(&answer[list], key)));
                let start = format!("my(i = generator({p}), J = [in_field(v, i) | v <- {j}], S = {from}, T = {to}, phi = polmodular({ell}));");
                let ends = "prod(e = 1, #S, if (S[e] == k - 1, 'x - J[T[e] + 1], 1))";
                let (count, rest) = match field {
                    "fp" => (format!("qfbclassno(-4 * {p}) + if ({p} % 4 == 3, qfbclassno(-{p}))"), format!("subst(phi, 'y, J[k]) % ({ends} * i^0)")),
                    _ => (format!("{p} \\ 12 + ({p} % 4 == 3) + ({p} % 3 == 2)"), format!("subst(phi, 'y, J[k]) - {ends}")),
                };
                format!("{start} #J == {count} && prod(k = 1, #J, ellissupersingular(J[k]) && {rest} == 0)")
            })?;
        }
        Ok(())
    }

    fn rings(&mut self) -> Result<()> {
        let (p, field, folder) =
            (self.prime(&[4, 8, 14, 20]), ["fp", "fp2"][self.rng.usize(..2)], tempfile::tempdir()?);
        let j =
            self.product.json(&format!("random -p {p} --field {field} --seed {}", self.rng.u32(..)))?["j"]
                .clone();
        let curve = format!("-p {p} --j {}", typed(&j));
        // A Gross vector of norm m is complex multiplication by the discriminant −m.
        let ring = self.check(format!("endring {curve}"), |answer| {
            format!(
                "subst(polclass(-{}), 'x, in_field({}, generator({p}))) == 0",
                to_gp(&answer["gross_minima"][0]),
                to_gp(&j)
            )
        })?;
        let ([algebra, basis, a, b], minimum) =
            (["algebra", "basis", "a", "b"].map(|key| to_gp(&ring[key])), to_gp(&ring["gross_minima"][1]));
        self.check(format!("otwist {curve} --disc -{minimum}"), |answer| {
            let [omegas, forms] = ["omega", "form"].map(|key| to_gp(&column(&answer["orientations"], key)));
            format!("#{omegas} && [twisting_form({algebra}, {basis}, w) | w <- {omegas}] == {forms}")
        })?;
        if j.is_string() {
            self.check(format!("degrees {curve} --max 3000"), |answer| {
                let gram = format!("my(f = twisting_form({algebra}, {basis}, [0, 0, 1, 0]), R = qfrep([2 * f[1], f[2]; f[2], 2 * f[3]], 3000, 1));");
                format!("{gram} [n | n <- [1..3000], R[n]] == {}", to_gp(&answer["degrees"]))
            })?;
        }
        // An element satisfies its minimal polynomial on a point that PARI/GP draws.
        let (file, element) =
            (folder.path().join("ring.json"), [(); 4].map(|()| self.rng.i8(..).to_string()).join(","));
        output(self.product.command(&format!("endring {curve} --certificate")).arg(&file))?;
        let setup = format!("my(i = generator({p}), E = ellinit([in_field({a}, i), in_field({b}, i)]));");
        let start = gp(
            &format!("{setup} setrand({}); P = random(E); print(P[1], \",\", P[2])", self.rng.u32(1..)),
            1,
        )?
        .replace(' ', "");
        let (mut point, mut orbit) = (start.clone(), vec![format!("[{start}] * i^0")]);
        for _ in 0..2 {
            let answer: Value = serde_json::from_str(&output(
                self.product.command(&format!("eval --json --element {element} --point {point}")).arg(&file),
            )?)?;
            point = answer["point"]
                .as_array()
                .map_or("infinity".into(), |pair| format!("{},{}", typed(&pair[0]), typed(&pair[1])));
            orbit.push(if answer["point"].is_null() { "[0]".into() } else { format!("[{point}] * i^0") });
        }
        let norm = format!(
            "my(q = [{element}] * matconcat({basis}~), A = {algebra}, n = q[1]^2 - A[1] * q[2]^2 - A[2] * q[3]^2 + A[1] * A[2] * q[4]^2);"
        );
        let claim = format!(
            "{setup} {norm} elladd(E, {}, ellmul(E, {}, n)) == ellmul(E, {}, 2 * q[1])",
            orbit[2], orbit[0], orbit[1]
        );
        self.claims.push((format!("eval of {element} at {start} for endring {curve}"), claim));
        Ok(())
    }
}

/// An element from JSON, as a user types it.
pub(crate) fn typed(element: &Value) -> String {
    element.as_str().map_or_else(|| format!("{}+{}*i", to_gp(&element[0]), to_gp(&element[1])), String::from)
}

pub(crate) fn run(seed: u64, rounds: u64) -> Result<()> {
    let (product, mut count) = (Product::checked()?, 0);
    for seed in (0..rounds).map(|k| seed.wrapping_add(k)) {
        let mut round = Round { product: &product, rng: Rng::with_seed(seed), claims: Vec::new() };
        [Round::find, Round::polynomials, Round::graphs, Round::rings]
            .iter()
            .try_for_each(|part| part(&mut round))
            .with_context(|| format!("seed {seed}"))?;
        let verdicts = gp(
            &round.claims.iter().map(|(_, claim)| format!("print((() -> {claim})());\n")).collect::<String>(),
            1,
        )?;
        ensure!(
            verdicts.lines().count() == round.claims.len(),
            "seed {seed}: PARI/GP left claims unanswered"
        );
        for (verdict, (arguments, _)) in verdicts.lines().zip(&round.claims) {
            ensure!(verdict == "1", "seed {seed}: PARI/GP disagrees with `{arguments}`");
        }
        count += round.claims.len();
    }
    println!("crosscheck: PARI/GP confirms all {count} answers");
    Ok(())
}

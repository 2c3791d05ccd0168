//! Small class groups, by listing every class.

use crate::{Discriminant, Error, triple::Triple};
use rustc_hash::FxHashMap;

/// Each class, numbered in the mixed radix of the generators' relative orders.
#[derive(Debug)]
pub(super) struct Table {
    /// Each generator with its order modulo those before it.
    pub(super) generators: Vec<(Triple<i64>, usize)>,
    numbers: FxHashMap<(i64, i64), usize>,
}

impl Table {
    /// The table, and a full set of relations between its generators. |D| < 2^34 keeps composition in a word.
    pub(super) fn new(discriminant: &Discriminant) -> Result<(Self, Vec<Vec<i64>>), Error> {
        let forms = discriminant.reduced_triples()?;
        let mut classes = vec![forms[0]];
        let mut table =
            Self { generators: Vec::new(), numbers: FxHashMap::from_iter([((forms[0].a, forms[0].b), 0)]) };
        let mut relations: Vec<Vec<i64>> = Vec::new();
        for form in &forms {
            let size = classes.len();
            if size == forms.len() {
                break;
            }
            // Add cosets of the subgroup so far until a power of the form falls back into it.
            let mut power = *form;
            while !table.numbers.contains_key(&(power.a, power.b)) {
                for index in classes.len() - size..classes.len() {
                    let class = classes[index].compose(form);
                    table.numbers.insert((class.a, class.b), classes.len());
                    classes.push(class);
                }
                power = power.compose(form);
            }
            if classes.len() > size {
                let mut relation = table.digits(table.numbers[&(power.a, power.b)]);
                relation.push(-((classes.len() / size) as i64));
                table.generators.push((*form, classes.len() / size));
                relations.push(relation);
            }
        }
        relations.iter_mut().for_each(|relation| relation.resize(table.generators.len(), 0));
        Ok((table, relations))
    }

    fn digits(&self, mut number: usize) -> Vec<i64> {
        let digit = |&(_, radix): &(Triple<i64>, usize)| {
            let digit = number % radix;
            number /= radix;
            digit as i64
        };
        self.generators.iter().map(digit).collect()
    }

    /// The exponents of the generators whose product is `class`.
    pub(super) fn word(&self, class: &Triple<i128>) -> Option<Vec<i64>> {
        Some(self.digits(*self.numbers.get(&(class.a as i64, class.b as i64))?))
    }
}
